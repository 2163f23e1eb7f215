#pragma once

#include <QWidget>

namespace stabscope::ui {

enum class Wheel { Never, WithFocus };

/// Passes the wheel on to whatever scrolls around the widget, so that scrolling past it changes nothing.
void guardFromWheel(QWidget& widget, Wheel accepted);

} // namespace stabscope::ui

#pragma once

#include "ui/plot/theme.h"

#include <QLabel>

namespace stabscope::ui {

/// Sets the whole application's palette and font.
void applyAppearance(bool dark, bool presentation);

/// The theme that goes with a widget's palette and font.
[[nodiscard]] Theme themeOf(const QWidget& widget);

/// A wrapping label of plain text in one of the theme's inks. It takes no room while it is empty.
class InkLabel : public QLabel {
public:
    explicit InkLabel(Ink ink = Ink::Plain, double scale = 1, bool bold = false);

    void say(const std::string& text);
    void setInk(Ink ink);
    /// Takes up the application's present font and theme.
    void restyle();

private:
    Ink ink_;
    double scale_;
    bool bold_;
};

/// A tooltip that shows the text as it is, and wraps.
[[nodiscard]] QString plainTip(const std::string& text);

[[nodiscard]] inline QString qt(const std::string& text) {
    return QString::fromStdString(text);
}

} // namespace stabscope::ui

#pragma once

#include <QWidget>

/// How the parts of a page share its room.
namespace stabscope::ui {

/// A widget with its share of the room; with 0 it takes what it needs.
struct Part {
    QWidget* widget = nullptr;
    int share = 1;
};

[[nodiscard]] QWidget* beside(Part left, Part right);
[[nodiscard]] QWidget* stacked(Part top, Part bottom);

enum class WhenNarrow { Stack, KeepLeft };
/// Side by side while they have this width, in multiples of minorFontSize().
[[nodiscard]] QWidget* beside(Part left, Part right, double leastWidth, WhenNarrow otherwise);

} // namespace stabscope::ui

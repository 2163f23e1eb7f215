#pragma once

#include <QString>

namespace stabscope::ui {

constexpr const char* usualFont = "DejaVu Sans";

/// The installed family for a name in any letter case, for "serif", or for empty text. Throws InputError if there is
/// none.
[[nodiscard]] QString installedFont(const std::string& name);

/// An SVG's font-family: the family, and what a viewer that lacks it should take.
[[nodiscard]] QString withFallbacks(const QString& family);

} // namespace stabscope::ui

#pragma once

#include <QString>

#include <string>

/// Typed formulas, set as mathematics.
namespace stabscope::ui {

/// The letter for a name such as beta or tau1, and otherwise the name.
[[nodiscard]] QString symbolOf(const std::string& name);

/// Rich text with italic variables, primes, indices and powers. Nothing of the formula is taken for markup.
[[nodiscard]] QString typeset(const std::string& formula);

} // namespace stabscope::ui

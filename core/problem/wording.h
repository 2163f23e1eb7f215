#pragma once

#include "core/problem/problem.h"

/// A problem in plain text, as a formula would be typed.
namespace stabscope {

/// A model's own equations, a PDE's with its coefficients, or else the form of the system.
[[nodiscard]] std::vector<std::string> equationLines(const Problem& problem);

/// What the scheme takes implicitly, as a formula; empty if nothing.
[[nodiscard]] std::string implicitFormula(const Problem& problem);

/// y1, u_17 or a model's own name.
[[nodiscard]] std::string nameOfComponent(const Problem& problem, Index index);

} // namespace stabscope

#pragma once

#include "core/problem/problem.h"

namespace stabscope {

/// The text of `problem`, with equilibrium_near in place of linearize_at. A short system gets the numbers of
/// `equilibrium`; any other starts Newton's method from the state at which it is linearised now.
[[nodiscard]] std::string withEquilibriumNear(std::string text, const Problem& problem,
                                              const Vector<Complex>& equilibrium);

} // namespace stabscope

#pragma once

#include "core/problem/problem.h"

namespace stabscope {

/// Whether abs, sign, max or the like switches at this constant state, so that the Jacobian there does not describe
/// small disturbances. It compares the Jacobian with secants on both sides, so x abs(x) has no corner.
[[nodiscard]] bool hasCornerAt(const Problem& problem, const Vector<Complex>& state);

} // namespace stabscope

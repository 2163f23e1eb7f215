#pragma once

#include "core/linalg/matrix.h"

#include <vector>

namespace stabscope {

/// The same matrices in the units D^-1 C D that make the sum of all their entries' moduli least. That gives
/// |c_ij| = |c_ji| where any scaling can, which LAPACK's balancing misses for a convection matrix, and it is the same
/// whatever the units were. D holds powers of two and is never formed, so nothing is rounded and nothing overflows.
[[nodiscard]] std::vector<Matrix> balanced(std::vector<Matrix> matrices);

} // namespace stabscope

#pragma once

#include "core/linalg/types.h"

#include <vector>

namespace stabscope {

/// The finite lambda with det(a - lambda b) = 0. Throws std::runtime_error if the QZ iteration fails.
[[nodiscard]] std::vector<Complex> pencilEigenvalues(Dense<Complex> a, Dense<Complex> b);

} // namespace stabscope

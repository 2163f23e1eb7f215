#pragma once

#include "core/fov/field_of_values.h"

namespace stabscope {

/// Angles in (0, 2 pi), one in each arc on which the field of values may reach beyond `level`. If it does so at none
/// of them, nor at 0, it does nowhere. (Mengi and Overton, IMA J. Numer. Anal. 25, 2005.) It takes dense matrices.
[[nodiscard]] std::vector<double> anglesBetweenCrossings(const HermitianParts& x, double level);

} // namespace stabscope

#pragma once

#include "core/region/curve.h"

#include <vector>

namespace stabscope {

/// D_z, the mu for which every root lies inside the unit circle, as closed polygons that do not cross: outlines run
/// counter-clockwise and holes clockwise. There are none when no mu is stable.
[[nodiscard]] std::vector<Polyline> stableRegion(const Method& method, Delay delay, double z,
                                                 const Sampling& sampling = {});

/// How often a closed polygon winds counter-clockwise about a point.
[[nodiscard]] int windingNumber(const Polyline& polygon, Complex point);

} // namespace stabscope

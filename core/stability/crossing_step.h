#pragma once

#include "core/roots/characteristic.h"

namespace stabscope {

using StepWeighting = std::function<Weighting(double h)>;

/// The step in `range` at which the rightmost root at the step `h` crosses the circle, by the secant method. No count
/// checks it. Nothing if the search leaves the range, and for several blocks or a small one, whose counts cost as
/// little.
[[nodiscard]] std::optional<double> crossingStepNear(const Blocks& blocks, const StepWeighting& weightingAt, double h,
                                                     Interval range, double accuracy);

/// Narrows the bracket of a stable and an unstable step to this relative accuracy, and only `fails` moves its ends. For
/// a large block it tries where the unstable root crosses, which spares most of the counts of a bisection.
[[nodiscard]] Interval narrowedToCrossing(const Blocks& blocks, const StepWeighting& weightingAt,
                                          const Predicate& fails, Interval bracket, double accuracy);

} // namespace stabscope

#pragma once

#include "core/region/roots.h"
#include "core/stability/transfer.h"

namespace stabscope {

enum class Stability { Stable, Marginal, Unstable };

/// Marginal when `value` is within `error` of `threshold`.
[[nodiscard]] Stability stabilityOf(double value, double error, double threshold);

/// The dominant roots of det(zeta^m (rho I + h sigma A) - h sigmaStar sum L_i zeta^i B). Errors grow by the factor
/// `radius` each step. With `wanted` above 1 it looks for that many roots, to draw them.
/// Throws InputError if the delay's stencil does not fit.
[[nodiscard]] Answer<Roots> schemeRoots(const Transfer& transfer, const Method& method, double h, Delay delay,
                                        std::size_t wanted = 1);

} // namespace stabscope

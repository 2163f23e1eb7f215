#pragma once

#include "core/region/roots.h"
#include "core/stability/transfer.h"

namespace stabscope {

enum class Stability { Stable, Marginal, Unstable };

/// The roots on the unstable side, by a count. One that lies on the boundary to within its error is not among them.
struct RootCount {
    std::optional<Stability> stability;
    Answer<std::int64_t> unstable; ///< with multiplicity, and with both of a conjugate pair
    bool onBoundary = false;       ///< whether there is such a root
};

/// Marginal when `value` is within `error` of `threshold`.
[[nodiscard]] Stability stabilityOf(double value, double error, double threshold);

/// The dominant roots of det(zeta^m (rho I + h sigma A) - h sigmaStar sum L_i zeta^i B). Errors grow by the factor
/// `radius` each step. With `wanted` above 1 it looks for that many roots, to draw them.
/// There is an answer only if a count finds no larger root. Throws InputError if the delay's stencil does not fit.
[[nodiscard]] Answer<Roots> schemeRoots(const Transfer& transfer, const Method& method, double h, Delay delay,
                                        std::size_t wanted = 1);

} // namespace stabscope

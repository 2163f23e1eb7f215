#pragma once

#include "core/method/delay.h"
#include "core/region/roots.h"
#include "core/roots/blocks.h"
#include "core/roots/root.h"

namespace stabscope {

/// The root that decides stability. There is an answer only if a count finds none beyond it. `blocks` are the pair's,
/// and there is a delay for each of its delayed terms. An `estimate` of s, or of ln(zeta), shortens the search.

/// The rightmost s of the equation. For a real pair Im s >= 0.
[[nodiscard]] Answer<Root> rightmostRootOf(const Pair& pair, const Blocks& blocks, const std::vector<double>& taus,
                                           std::optional<Complex> estimate);

/// The largest zeta of the scheme. With `wanted` above 1 it looks for that many roots, to draw them. Throws InputError
/// if a delay's stencil does not fit.
[[nodiscard]] Answer<Roots> largestRootsOf(const Pair& pair, const Blocks& blocks, const Method& method, double h,
                                           const std::vector<Delay>& delays, std::size_t wanted,
                                           std::optional<Complex> estimate);

} // namespace stabscope

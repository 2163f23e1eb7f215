#pragma once

#include "core/stability/guarantees.h"
#include "core/stability/root_search.h"
#include "core/stability/spectral_radius.h"

/// What equation.h, spectral_radius.h and root_search.h do for one delay, with a delay for each of the pair's terms.
namespace stabscope {

/// Throws InputError unless the pair has this many delayed terms.
void requireDelayCount(const Pair& pair, std::size_t count);
/// The same unless it has one, and no undelayed term.
void requireOneTerm(const Pair& pair);

/// The guarantees that do not depend on p.
[[nodiscard]] Guarantees limitsByMode(const Pair& pair, const Method& method);

[[nodiscard]] Answer<Root> rightmostRootFor(const Transfer& transfer, const std::vector<double>& taus);
[[nodiscard]] Answer<Roots> schemeRootsFor(const Transfer& transfer, const Method& method, double h,
                                           const std::vector<Delay>& delays, std::size_t wanted);

[[nodiscard]] std::vector<Complex> equationSeedsFor(const Pair& pair, const std::vector<double>& taus,
                                                    std::size_t count);
/// A recurrence for each term, B_0 included. They differ in their delayed polynomial and their lag only.
[[nodiscard]] std::vector<Complex> dominantSeedsFor(const Pair& pair, const std::vector<Recurrence>& terms,
                                                    std::size_t count);

} // namespace stabscope

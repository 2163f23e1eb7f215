#pragma once

#include "core/roots/characteristic.h"
#include "core/roots/root.h"

namespace stabscope {

struct FoundRoots {
    /// Rightmost first; for a real system only those with Im x >= 0.
    std::vector<Root> roots;
    /// Whether a count found no root further right than the first, by more than its error or a relative 1e-9.
    bool counted = false;
    /// How far right of the first root the count's line lay, if it had to move beyond that margin, and otherwise 0.
    double slack = 0;
};

/// The distinct roots that Newton's method reaches from these starts, rightmost first.
[[nodiscard]] std::vector<Root> polishedRoots(const CharacteristicMatrix& f, const std::vector<Complex>& starts);

/// The roots that Newton's method reaches from a count's first few seeds, rightmost first. No count checks them.
[[nodiscard]] std::vector<Root> rootsFromFirstSeeds(const CharacteristicMatrix& f, std::vector<Complex> seeds);

/// The rightmost of the roots around an estimate. No count checks it.
[[nodiscard]] std::optional<Root> rightmostNear(const Blocks& blocks, const Weighting& weighting, Complex estimate);

/// Newton's method finds the roots, from `seeds` and from the counts' own seeds, and a count confirms the rightmost.
/// A scheme whose roots are all 0 to working precision has the root -infinity, and one whose implicit matrix is
/// singular has the root infinity.
[[nodiscard]] FoundRoots findRightmost(const Blocks& blocks, const Weighting& weighting,
                                       const std::vector<Complex>& seeds = {});

} // namespace stabscope

#pragma once

#include "core/roots/characteristic.h"
#include "core/roots/root.h"

#include <cstdint>

namespace stabscope {

struct LineCount {
    /// The roots with Re x > line, with multiplicity and with both of a conjugate pair. Nothing if the numbers
    /// overflow, or if there are more turns to follow than the effort allows.
    std::optional<std::int64_t> beyond;
    /// The contour passes to the right of roots that lie on the line to within their errors, and does not count them.
    /// This is its largest distance from the line, and 0 if there are no such roots.
    double indentation = 0;
    /// The least distance from the line to a root, over |Im x|, where det F was followed. 0 if it was followed nowhere.
    double damping = 0;
    /// Starting points for Newton's method near the line, the likeliest to give the rightmost root first.
    std::vector<Complex> seeds;
    /// With Seeds::Nearest, an estimate of the root nearest to the line: its distance from the line, plus i |Im x|.
    Complex nearest = infinity;
    /// With Seeds::Nearest, estimates of the few roots that are nearest to the line, in that order.
    std::vector<Complex> nearRoots;
};

constexpr std::size_t mostNearRoots = 3;

enum class Effort {
    Quick, ///< gives up when the delay turns the phase more than about 160 times
    Full,
};

enum class Seeds { None, IfUncounted, UnlessRootFree, Always, Nearest };

/// Counts by the argument principle. The phase of det F = det P det(I - G) must be followed through every turn of the
/// delay only where the loop gain may reach 1. Elsewhere det(I - G) cannot wind, and following det P is enough.
[[nodiscard]] LineCount countRoots(const CharacteristicMatrix& f, double line, Effort effort = Effort::Full,
                                   Seeds seeds = Seeds::None);

/// Whether more roots lie on the line Re x = 0 than the weighting leaves out. `counts` has each block's count there.
[[nodiscard]] bool hasMarginalRoots(const Blocks& blocks, const Weighting& weighting,
                                    const std::vector<LineCount>& counts);

/// Counts the unstable roots of every block. Roots whose errors reach the boundary make it marginal, or leave it
/// undecided if those errors are large.
[[nodiscard]] RootCount countUnstable(const Blocks& blocks, const Weighting& weighting);

/// As above, with the stability that the confirmed rightmost root gives. That decides when there are too many unstable
/// roots to count.
[[nodiscard]] RootCount countUnstable(const Blocks& blocks, const Weighting& weighting,
                                      std::optional<Stability> byRightmost);

} // namespace stabscope

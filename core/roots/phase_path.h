#pragma once

#include "core/roots/determinant.h"

namespace stabscope {

struct PathNode {
    Complex x;
    DeterminantSample sample; ///< with the phase of the determinant continued from the first node
};

/// A segment of the line Re x = `line`, traversed upwards.
struct Contour {
    double line = 0;
    Interval frequencies;
    double longestStep = infinity;
    bool followsPhase = true; ///< otherwise the steps only resolve the roots, and are fewer
};

struct PhasePath {
    std::vector<PathNode> nodes;
    /// The path passes to the right of each root that lies on the line to within its error. This is its largest
    /// distance from the line, and 0 if it met no such root.
    double indentation = 0;
    bool finished = false; ///< false if F overflowed, or the budget of samples ran out

    [[nodiscard]] double phaseChange() const {
        return nodes.back().sample.logDeterminant.imag() - nodes.front().sample.logDeterminant.imag();
    }
};

/// Follows the phase of det F along the contour. A step skips no turn, because it must pass two independent tests. At
/// both ends, the nearest root must be too far away to lie beside the step. And ln det F must be within 1 of its
/// extrapolation from the last few nodes, which a root beside the step or a cluster of roots prevents.
[[nodiscard]] PhasePath tracePhase(DeterminantSampler& sampler, const Contour& contour, std::size_t budget);

} // namespace stabscope

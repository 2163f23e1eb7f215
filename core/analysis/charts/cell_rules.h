#pragma once

#include "core/analysis/charts/curve_set.h"

/// When a cell of a chart must be halved.
namespace stabscope {

/// An island of stability lies beside parameter points with at most this many unstable roots.
constexpr std::int64_t fewRoots = 2;
/// A count this near to a traced curve may be of either side.
constexpr double onCurve = 6e-4;

/// The largest change of omega tau along a side of the cell; 0 where too many roots are unstable for a stable gap.
[[nodiscard]] double lobePhaseOf(const Lattice& lattice, const Cell& cell);
[[nodiscard]] bool hasUnresolvedLobes(const Lattice& lattice, const Cell& cell);

using SpikeLine = std::pair<ParameterPoint, ParameterPoint>;
/// Where a delay is a multiple of h, in the cells that touch stability and have a high gain at a frequency that
/// interpolation damps. An unstable spike along such a line may be far narrower than a cell.
[[nodiscard]] std::vector<SpikeLine> linesOfSpikes(const Lattice& lattice);

/// Where the cells themselves give the boundary.
[[nodiscard]] bool needsHalving(const Lattice& lattice, const Cell& cell);

enum class CurveFit {
    Explains,  ///< the curves account for the counts around the cell
    NeedsMore, ///< more counts may lead to a missing curve
    Fails,     ///< the cells must give the boundary here
};
[[nodiscard]] CurveFit fitOf(const CurveSet& curves, const Lattice& lattice, const Cell& cell);

} // namespace stabscope

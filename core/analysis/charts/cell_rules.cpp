#include "core/analysis/charts/cell_rules.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Cell sizes in lattice units: the largest that is left without curves, and the smallest in which one is sought.
constexpr int largestCell = latticeSize / 32;
constexpr int smallestSeedCell = latticeSize / 128;
/// In a cell of this size a smooth stability boundary is straight to far below the chart's accuracy of 0.2%.
constexpr int boundaryCell = latticeSize / 128;
/// The midpoint of a cell of this size is within 0.1% of a boundary that has no stability margin to interpolate.
constexpr int midpointCell = latticeSize / 512;
/// The signed stability margin m is planar in a cell if |m00 - m10 + m11 - m01| is below this fraction of its range.
constexpr double largestTwist = 0.12;
/// Frequencies with a larger relative difference belong to different roots.
constexpr double otherFrequency = 0.2;
/// Stability lobes repeat with omega tau. Four points a lobe show a dip of the margin, which is refined to eight.
constexpr double widestLobePhase = pi / 2;
constexpr double resolvedLobePhase = pi / 4;
/// A scheme's boundary ripples as a delay passes each multiple of h, and a cell on it spans at most this share of one.
constexpr double widestRipple = 0.06;
/// Crossing curves find a lobe from three points in it.
constexpr double widestTracedPhase = 2 * pi / 3;
/// Interpolation damps a root notably from this angle omega h on. Past so many ripples in a span, a
/// spike is narrower than the chart's accuracy.
constexpr double dampedAngle = 1;
constexpr double mostSpikes = 250;
/// A curve may end this far short of the frame.
constexpr double shortOfFrame = 5e-5;

struct PerimeterSummary {
    int stable = 0;
    int changes = 0; ///< between stable and not stable, around the perimeter
    bool allCounted = true;
    bool sameKind = true;
    Interval unstable{infinity, 0};
    Interval margin{infinity, 0};
    Interval frequency{infinity, 0};
};

PerimeterSummary summaryOf(const Lattice& lattice, const std::vector<LatticePoint>& perimeter) {
    PerimeterSummary summary;
    const PointCount* before = &lattice.at(perimeter.back());
    const auto widen = [](Interval& range, double value) {
        range = {std::min(range.from, value), std::max(range.to, value)};
    };
    for (const LatticePoint point : perimeter) {
        const PointCount& count = lattice.at(point);
        summary.stable += count.isStable() ? 1 : 0;
        summary.changes += count.isStable() != before->isStable() ? 1 : 0;
        summary.allCounted = summary.allCounted && count.hasCount();
        summary.sameKind = summary.sameKind && count.kind == before->kind;
        widen(summary.unstable, static_cast<double>(count.unstable));
        widen(summary.margin, count.margin);
        widen(summary.frequency, count.frequency);
        before = &count;
    }
    return summary;
}

bool hasPlanarMargin(const Lattice& lattice, const Cell& cell) {
    std::array<double, 4> margins{};
    const std::array<LatticePoint, 4> corners = cell.corners();
    std::transform(corners.begin(), corners.end(), margins.begin(), [&](LatticePoint point) {
        return lattice.at(point).isStable() ? -lattice.at(point).margin : lattice.at(point).margin;
    });
    const auto ends = std::minmax_element(margins.begin(), margins.end());
    return std::isfinite(*ends.second - *ends.first) &&
           std::abs(margins[0] - margins[1] + margins[2] - margins[3]) <= largestTwist * (*ends.second - *ends.first);
}

/// A stability margin that is small against its own variation may reach 0 inside: a thin lobe, or an island.
bool mayHideBoundary(const PerimeterSummary& seen) {
    const bool hasDip = 3 * seen.margin.from < seen.margin.to && std::isfinite(seen.margin.to);
    return seen.unstable.from <= fewRoots && (hasDip || (seen.stable == 0 && seen.unstable.length() > 0));
}

/// Of a linear function that is negative at some corners and not at others.
SpikeLine zeroLineOf(const Cell& cell, const std::function<double(LatticePoint)>& function) {
    Polyline ends;
    LatticePoint before = cell.corners().back();
    for (const LatticePoint corner : cell.corners()) {
        if (const double a = function(before), b = function(corner); (a < 0) != (b < 0))
            ends.push_back((b * before.placeInside(shortOfFrame) - a * corner.placeInside(shortOfFrame)) / (b - a));
        before = corner;
    }
    return {ends.front(), ends.back()};
}

} // namespace

double lobePhaseOf(const Lattice& lattice, const Cell& cell) {
    const std::array<LatticePoint, 4> corners = cell.corners();
    const auto rootsAt = [&](LatticePoint corner) {
        return lattice.at(corner).hasCount() ? lattice.at(corner).unstable : PointCount::many;
    };
    // Beside a stable corner every lobe matters. Otherwise only a side that may have a stable gap does.
    const bool touchesStability = std::ranges::count(corners, 0, rootsAt) > 0;
    double largest = 0;
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const LatticePoint next = corners[(k + 1) % corners.size()];
        const double phase = lobePhaseBetween(lattice.at(corners[k]), lattice.at(next));
        if (touchesStability ||
            static_cast<double>(std::min(rootsAt(corners[k]), rootsAt(next))) <= fewRoots + phase / 2)
            largest = std::max(largest, phase);
    }
    return largest;
}

bool hasUnresolvedLobes(const Lattice& lattice, const Cell& cell) {
    return lobePhaseOf(lattice, cell) > widestTracedPhase;
}

std::vector<SpikeLine> linesOfSpikes(const Lattice& lattice) {
    std::vector<SpikeLine> lines;
    for (const Cell& cell : lattice.cells) {
        const std::array<LatticePoint, 4> corners = cell.corners();
        const auto anyCorner = [&](const auto& holds) {
            return std::ranges::any_of(corners, holds,
                                       [&](LatticePoint corner) -> const PointCount& { return lattice.at(corner); });
        };
        const std::size_t delays = lattice.at(cell.origin).delays.size();
        if (!anyCorner(&PointCount::isStable) ||
            !anyCorner([](const PointCount& count) { return count.resonance.highest * count.h > dampedAngle; }) ||
            anyCorner([&](const PointCount& count) { return count.h == 0 || count.delays.size() != delays; }))
            continue;
        for (std::size_t k = 0; k < delays; ++k) {
            const auto stepsAt = [&](LatticePoint corner) {
                return lattice.at(corner).delays[k] / lattice.at(corner).h;
            };
            const double most = stepsAt(std::ranges::max(corners, {}, stepsAt));
            const double fewest = stepsAt(std::ranges::min(corners, {}, stepsAt));
            if ((most - fewest) * latticeSize > mostSpikes * cell.size)
                continue;
            for (double m = std::floor(fewest) + 1; m <= most; ++m)
                lines.push_back(zeroLineOf(
                    cell, [&](LatticePoint corner) { return (stepsAt(corner) - m) * lattice.at(corner).h; }));
        }
    }
    return lines;
}

bool needsHalving(const Lattice& lattice, const Cell& cell) {
    if (cell.size > largestCell || cell.size == 1)
        return cell.size > 1;
    const double lobePhase = lobePhaseOf(lattice, cell);
    if (lobePhase > widestLobePhase)
        return true;
    const std::vector<LatticePoint> perimeter = lattice.perimeterOf(cell);
    const PerimeterSummary seen = summaryOf(lattice, perimeter);
    const bool twoRoots = seen.frequency.length() > otherFrequency * seen.frequency.to + seen.margin.to;
    if (!seen.allCounted)
        return !seen.sameKind && cell.size > (seen.stable > 0 ? midpointCell : boundaryCell);
    const std::array<LatticePoint, 4> corners = cell.corners();
    const double ripples = std::max(ripplesBetween(lattice.at(corners[0]), lattice.at(corners[2])),
                                    ripplesBetween(lattice.at(corners[1]), lattice.at(corners[3])));
    if (seen.changes > 0 && ripples > widestRipple && cell.size > midpointCell)
        return true;
    // Dozens of lobes make a long boundary, which is refined only to the chart's accuracy.
    const bool hasManyLobes = lobePhase * boundaryCell > widestLobePhase * cell.size;
    if (seen.changes > 0 && hasManyLobes)
        return cell.size > midpointCell && (seen.changes > 2 || !hasPlanarMargin(lattice, cell));
    if (seen.changes > 0)
        return cell.size > boundaryCell || seen.changes > 2 || twoRoots || !hasPlanarMargin(lattice, cell);
    const bool isCoarse =
        lobePhase > resolvedLobePhase || (cell.size > boundaryCell && (twoRoots || cell.size == largestCell));
    return isCoarse && mayHideBoundary(seen);
}

CurveFit fitOf(const CurveSet& curves, const Lattice& lattice, const Cell& cell) {
    const std::vector<LatticePoint> perimeter = lattice.perimeterOf(cell);
    const PerimeterSummary seen = summaryOf(lattice, perimeter);
    if (!seen.allCounted)
        return CurveFit::Fails;
    if (hasUnresolvedLobes(lattice, cell))
        return cell.size > 1 ? CurveFit::NeedsMore : CurveFit::Fails;
    LatticePoint before = perimeter.back();
    for (const LatticePoint point : perimeter) {
        if (lattice.at(point).isStable() != lattice.at(before).isStable() &&
            !curves.crosses(before.placeInside(shortOfFrame), point.placeInside(shortOfFrame)) &&
            !curves.nearest(point.place(), onCurve) && !curves.nearest(before.place(), onCurve))
            return cell.size > smallestSeedCell ? CurveFit::NeedsMore : CurveFit::Fails;
        before = point;
    }
    const ParameterPoint centre = cell.origin.halfwayTo(cell.corners()[2]).place();
    const bool isSuspect = seen.changes == 0 && cell.size > 2 * smallestSeedCell && mayHideBoundary(seen);
    return isSuspect && !curves.nearest(centre, 1.5 * cell.size / latticeSize) ? CurveFit::NeedsMore
                                                                               : CurveFit::Explains;
}

} // namespace stabscope

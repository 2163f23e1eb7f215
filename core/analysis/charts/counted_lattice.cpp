#include "core/analysis/charts/counted_lattice.h"

#include "core/analysis/charts/cell_rules.h"
#include "core/method/delays.h"
#include "core/support/parallel.h"

#include <unordered_set>

namespace stabscope {
namespace {

/// The lobes' frequencies are computed at the corners of cells of this size, and inherited by the points between.
constexpr int resonanceCell = latticeSize / 8;
/// A chart by cells alone needs a tenth of this many root counts.
constexpr std::size_t mostCounts = 120'000;
/// Inherited frequencies are computed afresh if they may be too high by this share, and make several lobes.
constexpr double resonanceDoubt = 0.4;
/// A parameter of 0 often has no count, or a marginal one. So the frame takes the count from this far inside, which is
/// an eighth of the chart's accuracy.
constexpr double insideFrame = 2.5e-4;

PointCount countAt(const SystemGrid& grid, LatticePoint point, const std::optional<SystemAtPoint>& system, Side side) {
    const ParameterPoint inside = point.placeInside(insideFrame);
    PointCount count = countAt(system, side);
    if (count.kind == PointCount::Kind::Counted || inside == point.place())
        return count;
    PointCount other = countAt(grid.near(inside), side);
    return other.kind == PointCount::Kind::Counted ? other : count;
}

/// For the parameter point halfway between two others.
Resonance resonanceBetween(const PointCount& a, const PointCount& b, const std::optional<SystemAtPoint>& system,
                           Side side) {
    const Resonance inherited = resonanceBetween(a.resonance, b.resonance);
    const bool isSure =
        inherited.doubt <= resonanceDoubt * inherited.highest || inherited.highest * longestDelay(a.delays) <= 2 * pi;
    // The peak stays interpolated: where it jumps to another resonance, no cell would be fine enough.
    return isSure ? inherited : Resonance{resonanceAt(system, side).highest, inherited.peak};
}

} // namespace

CountedLattice::CountedLattice(const SystemGrid& grid, Side side)
    : grid_(grid), continuation_(grid.continuation()), side_(side), points_(grid.points()) {
    const auto hasOwnResonance = [](LatticePoint point) {
        return point.x % resonanceCell == 0 && point.y % resonanceCell == 0;
    };
    std::vector<PointCount> counts = parallelMap(points_, [&](LatticePoint point) {
        PointCount count = countAt(grid, point, grid.at(point), side);
        count.resonance = hasOwnResonance(point) ? resonanceAt(grid.at(point), side) : Resonance{};
        return count;
    });
    for (std::size_t k = 0; k < points_.size(); ++k) {
        const LatticePoint point = points_[k];
        lattice_.counts[point.key()] = std::move(counts[k]);
        if (grid.at(point) && grid.at(point)->branchPoint.state)
            branchPoints_[point.key()] = grid.at(point)->branchPoint;
        if (std::max(point.x, point.y) < latticeSize)
            lattice_.cells.push_back({point, grid.cellSize()});
    }
    parallelFor(points_.size(), [&](std::size_t k) {
        const LatticePoint point = points_[k];
        if (hasOwnResonance(point))
            return;
        const auto at = [&](int x, int y) -> const PointCount& {
            return lattice_.at({point.x + x * (point.x % resonanceCell), point.y + y * (point.y % resonanceCell)});
        };
        const auto diagonal = [&](int slant) {
            PointCount end = at(1, slant);
            end.resonance = resonanceBetween(end.resonance, at(-1, -slant).resonance);
            return end;
        };
        lattice_.counts.at(point.key()).resonance = resonanceBetween(diagonal(1), diagonal(-1), grid.at(point), side);
    });
}

bool CountedLattice::isFull() const {
    return lattice_.counts.size() > mostCounts;
}

const BranchPoint* CountedLattice::branchPointAt(LatticePoint point) const {
    const auto found = branchPoints_.find(point.key());
    return found == branchPoints_.end() ? nullptr : &found->second;
}

bool CountedLattice::halve(const std::function<bool(const Cell&)>& isPicked) {
    using Ends = std::pair<LatticePoint, LatticePoint>;
    std::vector<Cell> cells;
    std::vector<Ends> wanted;
    std::unordered_set<int> asked;
    const auto want = [&](LatticePoint a, LatticePoint b) {
        if (const int key = a.halfwayTo(b).key(); !lattice_.counts.contains(key) && asked.insert(key).second)
            wanted.emplace_back(a, b);
    };
    for (const Cell& cell : lattice_.cells) {
        if (!isPicked(cell) || isFull() || cell.size == 1) {
            cells.push_back(cell);
            continue;
        }
        const std::array<LatticePoint, 4> corners = cell.corners();
        const std::size_t diagonal =
            branchPointAt(corners[0]) != nullptr || branchPointAt(corners[2]) != nullptr ? 0 : 1;
        want(corners[diagonal], corners[diagonal + 2]);
        for (std::size_t k = 0; k < corners.size(); ++k) {
            want(corners[k], corners[(k + 1) % corners.size()]);
            cells.push_back({cell.origin.halfwayTo(corners[k]), cell.size / 2});
        }
    }
    auto found = parallelMap(wanted, [&](const Ends& ends) {
        const LatticePoint middle = ends.first.halfwayTo(ends.second);
        const std::optional<SystemAtPoint> system =
            grid_.between(branchPointAt(ends.first), branchPointAt(ends.second), middle);
        PointCount count = countAt(grid_, middle, system, side_);
        count.resonance = resonanceBetween(lattice_.at(ends.first), lattice_.at(ends.second), system, side_);
        return std::pair(count, system ? system->branchPoint : BranchPoint{});
    });
    for (std::size_t k = 0; k < wanted.size(); ++k) {
        const LatticePoint point = points_.emplace_back(wanted[k].first.halfwayTo(wanted[k].second));
        lattice_.counts[point.key()] = std::move(found[k].first);
        if (found[k].second.state)
            branchPoints_[point.key()] = std::move(found[k].second);
    }
    return std::exchange(lattice_.cells, std::move(cells)).size() < lattice_.cells.size();
}

std::vector<Cell> CountedLattice::giveUpUnresolvedLobes() {
    std::vector<Cell> cells = lattice_.cells;
    std::erase_if(cells, [&](const Cell& cell) { return !hasUnresolvedLobes(lattice_, cell); });
    for (const Cell& cell : cells)
        for (const LatticePoint point : lattice_.perimeterOf(cell))
            if (PointCount& count = lattice_.counts.at(point.key()); count.isStable())
                count.kind = PointCount::Kind::Undecided;
    hasUnresolvedLobes_ = hasUnresolvedLobes_ || !cells.empty();
    return cells;
}

/// How the branch ends, in the first cell that has one corner on it and one without an equilibrium.
std::string CountedLattice::describeBranchEnd() const {
    for (const Cell& cell : lattice_.cells)
        for (const LatticePoint corner : cell.corners())
            for (const LatticePoint other : cell.corners())
                if (branchPointAt(corner) != nullptr && lattice_.at(other).kind == PointCount::Kind::Absent)
                    return continuation_.describeBranchEnd(*branchPointAt(corner), other.place());
    return continuation_.describeBranchEnd(continuation_.start(), continuation_.start().place + ParameterPoint(1, 1));
}

StableSet CountedLattice::placesWithoutCount() const {
    using Kind = PointCount::Kind;
    std::set<Kind> kinds;
    for (const auto& entry : lattice_.counts)
        kinds.insert(entry.second.kind);
    const auto around = [&](const std::set<Kind>& wanted) {
        const bool occurs = std::ranges::any_of(wanted, [&](Kind kind) { return kinds.contains(kind); });
        return occurs ? outlinesOf(lattice_, [&](const PointCount& count) { return wanted.contains(count.kind); })
                      : std::vector<Outline>{};
    };
    StableSet set{
        {}, around({Kind::Unusable}), around({Kind::Undecided, Kind::Absent}), notesOnKinds(continuation_, kinds)};
    if (kinds.contains(Kind::Absent) && continuation_.start().state && continuation_.firstInputError().empty())
        set.notes.push_back("The chart ends as the equilibrium does, " + describeBranchEnd() + ".");
    if (hasUnresolvedLobes_)
        set.notes.emplace_back("In places the lobes are too narrow for this range, and nothing is listed as stable "
                               "there; narrow the range.");
    else if (isFull())
        set.notes.emplace_back(
            "The boundary is too intricate for this range, and is less precise than usual; narrow the range.");
    return set;
}

} // namespace stabscope

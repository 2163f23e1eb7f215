#include "core/analysis/charts/chart.h"

#include "core/analysis/charts/cell_rules.h"
#include "core/analysis/charts/counted_lattice.h"
#include "core/analysis/charts/probes.h"
#include "core/analysis/charts/tracing.h"
#include "core/roots/count.h"
#include "core/support/parallel.h"

namespace stabscope {
namespace {

// Lengths are shares of the spans.

/// A face is unstable if this length of its edges, or this share of them, lies on the unstable side of their curves.
constexpr double tellingLength = 2e-3;
constexpr double tellingShare = 0.25;
/// Each round traces the curves that the last one's probes have found. After so many, the cells take over.
constexpr int mostProbeRounds = 16;
/// More counts than this that contradict a face mean that it has leaked through a gap between curves.
constexpr std::size_t fewContradictions = 8;
constexpr std::size_t mostCurvePoints = 100'000;
/// Around a probe that contradicts the curves, cells are halved to this size.
constexpr int cellAtContradiction = latticeSize / 512;

class ChartBuilder {
public:
    ChartBuilder(const SystemGrid& grid, Side side)
        : grid_(grid), side_(side), system_(grid), counts_(grid, side),
          probes_(grid, side, curves_, [this](ParameterPoint place) { return isLeftToCells(place); }) {
        std::vector<LocalRoot> roots;
        for (const LatticePoint point : counts_.points())
            if (const PointCount& count = counts_.lattice().at(point);
                count.unstable <= mostRootsAtSeed() && !count.nearRoots.empty())
                roots.push_back({point.place(), count.nearRoots.front()});
        system_.projectOn(roots, side);
    }

    StableSet build() {
        for (int round = 0; refineLattice(), checkFaces(); ++round) {
            checkpoint(1 - std::exp2(-round - 1));
            for (const Cell& cell : round == mostProbeRounds ? counts_.lattice().cells : std::vector<Cell>{})
                leaveToCells(cell.origin.place());
        }
        StableSet set = counts_.placesWithoutCount();
        const std::vector<Outline> byCells =
            byCells_.empty() ? std::vector<Outline>{} : outlinesOf(counts_.lattice(), &PointCount::isStable);
        const std::vector<Polyline> polygons = unionOf(stableFaces_, byCells, cellsLeft());
        CurveSet ofCells;
        for (const Outline& outline : byCells)
            ofCells.add(outline);
        for (const Polyline& polygon : polygons) {
            Outline& outline = set.stable.emplace_back(Outline{polygon});
            for (const ParameterPoint point : polygon)
                outline.frequencies.push_back((isLeftToCells(point) ? ofCells : curves_)
                                                  .nearest(point, 10 * cutWidth)
                                                  .value_or(CurveSet::Foot{})
                                                  .frequency);
        }
        const std::vector<ParameterSpan>& spans = grid_.continuation().spans();
        for (std::vector<Outline>* outlines : {&set.stable, &set.unusable, &set.unknown})
            for (Outline& outline : *outlines)
                for (Complex& point : outline.points)
                    point = {spans[0].at(point.real()), spans[1].at(point.imag())};
        return set;
    }

private:
    [[nodiscard]] std::int64_t mostRootsAtSeed() const { return grid_.isCostly() ? fewRoots : 2 * fewRoots; }
    [[nodiscard]] int gridCellOf(ParameterPoint place) const {
        return cellAround(place, grid_.cellSize()).origin.key();
    }
    [[nodiscard]] bool isLeftToCells(ParameterPoint place) const { return byCells_.contains(gridCellOf(place)); }
    bool leaveToCells(ParameterPoint place) {
        return byCells_.try_emplace(gridCellOf(place), cellAround(place, grid_.cellSize())).second;
    }

    void markCellsFarFromStability() {
        for (const Cell& cell : counts_.lattice().cells) {
            const auto isFar = [&](LatticePoint corner) {
                return counts_.lattice().at(corner).unstable > mostRootsAtSeed();
            };
            if (std::ranges::all_of(cell.corners(), isFar) && lobePhaseOf(counts_.lattice(), cell) == 0)
                farFromStability_.emplace(cell.origin.key(), cell.size);
        }
    }

    [[nodiscard]] bool isFarFromStability(ParameterPoint place) const {
        for (int size = grid_.cellSize(); size > 0; size /= 2)
            if (farFromStability_.contains({cellAround(place, size).origin.key(), size}))
                return true;
        return false;
    }

    [[nodiscard]] std::vector<Cell> cellsLeft() const {
        std::vector<Cell> cells;
        for (const auto& entry : byCells_)
            cells.push_back(entry.second);
        return cells;
    }

    /// Follows the roots that are near the boundary at these points, and traces the curves that they lead to. This
    /// also finds a closed curve that lies between the points.
    void traceFrom(const std::vector<Probe>& starts, double reach, std::size_t rootsEach) {
        const std::vector<std::vector<LocalRoot>> seeds = parallelMap(starts, [&](const Probe& start) {
            std::vector<LocalRoot> found;
            for (std::size_t k = 0; k < std::min(rootsEach, start.count.nearRoots.size()); ++k)
                if (std::optional<LocalRoot> seed =
                        crossingNear(system_, side_, start.place, start.count.nearRoots[k], reach))
                    found.push_back(std::move(*seed));
            return found;
        });
        const auto isWanted = [&](ParameterPoint place) { return !isFarFromStability(place); };
        for (const std::vector<LocalRoot>& own : seeds)
            for (const LocalRoot& seed : own)
                if (curvePoints_ < mostCurvePoints && traceCurve(system_, side_, seed, isWanted, curves_))
                    curvePoints_ += curves_.curves().back().points.size();
    }

    void refineLattice() {
        const Lattice& lattice = counts_.lattice();
        const auto isPicked = [&](const Cell& cell) {
            const ParameterPoint place = cell.origin.place();
            if (!isLeftToCells(place)) {
                const CurveFit fit = fitOf(curves_, lattice, cell);
                if (fit != CurveFit::Fails)
                    return fit == CurveFit::NeedsMore;
                leaveToCells(place);
            }
            return needsHalving(lattice, cell) ||
                   (cell.size > cellAtContradiction && std::ranges::any_of(contradictions_, [&](ParameterPoint own) {
                        return cellAround(own, cell.size).origin.key() == cell.origin.key();
                    }));
        };
        for (bool goesOn = true; goesOn;) {
            std::vector<Probe> starts;
            for (; seeded_ < counts_.points().size(); ++seeded_)
                if (const LatticePoint point = counts_.points()[seeded_];
                    lattice.at(point).unstable <= mostRootsAtSeed() && !isLeftToCells(point.place()))
                    starts.push_back({point.place(), true, lattice.at(point)});
            markCellsFarFromStability();
            traceFrom(starts, seedReach_, grid_.isCostly() ? 1 : 2);
            seedReach_ = std::max(seedReach_ / 2, 4 * probeOffset);
            const std::size_t before = byCells_.size();
            goesOn = counts_.halve(isPicked) || byCells_.size() > before;
        }
        // Only the budget of counts leaves such cells.
        for (const Cell& cell : lattice.cells)
            if (!isLeftToCells(cell.origin.place()) && fitOf(curves_, lattice, cell) != CurveFit::Explains)
                leaveToCells(cell.origin.place());
        for (const Cell& cell : counts_.giveUpUnresolvedLobes())
            leaveToCells(cell.origin.place());
    }

    /// The middles of the face's edges that have the unstable side of their curve towards it, if they are enough to
    /// tell.
    [[nodiscard]] Polyline unstableEdgesOf(const Face& face) const {
        Polyline middles;
        double length = 0;
        double perimeter = 0;
        for (const Polyline& polygon : face.polygons) {
            Complex before = polygon.back();
            for (const Complex corner : polygon) {
                const Complex edge = corner - std::exchange(before, corner);
                perimeter += std::abs(edge);
                if (const auto foot = curves_.nearest(corner - edge / 2.0, 2 * cutWidth);
                    foot && foot->hasPointOnRight && (edge * std::conj(foot->direction)).real() < 0) {
                    middles.push_back(corner - edge / 2.0);
                    length += std::abs(edge);
                }
            }
        }
        return length > std::min(tellingLength, tellingShare * perimeter) ? middles : Polyline{};
    }

    /// Leaves the places of these counts to the cells, or first the loose ends of curves if there are many.
    void giveUpAt(const Polyline& places) {
        bool hasLooseEnd = false;
        for (const Outline& curve : places.size() > fewContradictions ? curves_.curves() : std::vector<Outline>{})
            for (const ParameterPoint end : {curve.points.front(), curve.points.back()})
                if (std::max(std::abs(end.real() - 0.5), std::abs(end.imag() - 0.5)) < 0.5 - 10 * cutWidth &&
                    !isFarFromStability(end))
                    hasLooseEnd = leaveToCells(end) || hasLooseEnd;
        for (const ParameterPoint place : hasLooseEnd ? Polyline{} : places)
            if (leaveToCells(place) && places.size() <= fewContradictions)
                contradictions_.push_back(place);
    }

    /// Finds the stable faces. True if that has led to more counts, or to more work for the cells.
    bool checkFaces() {
        std::vector<std::pair<ParameterPoint, bool>> witnesses; // each with whether it is stable
        for (const LatticePoint point : counts_.points()) {
            // A point on the frame, or on the edge of a cell that is left out, belongs to the face beside it.
            for (const Complex aside : {Complex(1, 1), Complex(-1, 1), Complex(-1, -1), Complex(1, -1)}) {
                const ParameterPoint place = point.placeInside(2 * cutWidth) + cutWidth * aside;
                if (isLeftToCells(place))
                    continue;
                if (!curves_.nearest(place, onCurve))
                    witnesses.emplace_back(place, counts_.lattice().at(point).isStable());
                break;
            }
        }
        for (const Probe& probe : probes_.counted())
            witnesses.emplace_back(probe.place, probe.count.isStable());

        stableFaces_.clear();
        const std::vector<SpikeLine> spikeLines = linesOfSpikes(counts_.lattice());
        const std::size_t cellsBefore = byCells_.size();
        for (Face& face : facesOf(curves_, cellsLeft())) {
            const Polyline unstableEdges = unstableEdgesOf(face);
            Polyline stable;
            Polyline unstable;
            for (const auto& [place, isStable] : witnesses)
                // A face beyond a crossing need only be searched for a stable point.
                if ((isStable || unstableEdges.empty()) && face.holds(place))
                    (isStable ? stable : unstable).push_back(place);
            const auto isClear = [&](ParameterPoint place) { return !curves_.nearest(place, onCurve); };
            // Counts at the very curves yield to the others.
            if (std::ranges::any_of(stable, isClear) || !unstableEdges.empty())
                std::erase_if(unstable, std::not_fn(isClear));
            if (!unstable.empty() || !unstableEdges.empty())
                std::erase_if(stable, std::not_fn(isClear));
            if (stable.empty()) {
                if (unstable.empty() && unstableEdges.empty())
                    probes_.wantAt(face.innerPoint());
            } else if (!unstable.empty() || !unstableEdges.empty()) {
                unstable.insert(unstable.end(), unstableEdges.begin(), unstableEdges.end());
                giveUpAt(stable.size() <= fewContradictions && stable.size() < unstable.size() ? stable : unstable);
            } else {
                probes_.wantAround(face);
                probes_.wantAlong(spikeLines, face);
                stableFaces_.push_back(std::move(face));
            }
        }
        std::vector<Probe> counted = probes_.countWanted();
        const bool hasCounted = !counted.empty();
        std::erase_if(counted, [](const Probe& probe) { return probe.count.isStable() == probe.expectsStable; });
        traceFrom(counted, static_cast<double>(grid_.cellSize()) / latticeSize, mostNearRoots);
        return hasCounted || byCells_.size() > cellsBefore;
    }

    const SystemGrid& grid_;
    Side side_;
    InterpolatedSystem system_;
    CountedLattice counts_;
    CurveSet curves_;
    std::size_t curvePoints_ = 0;
    std::size_t seeded_ = 0; ///< how many of the counted points have been searched for curves
    double seedReach_ = static_cast<double>(grid_.cellSize()) / latticeSize;
    std::set<std::pair<int, int>> farFromStability_; ///< the cells in which no curve is traced, by key and size
    std::map<int, Cell> byCells_;                    ///< the grid's cells in which the curves are not trusted
    Probes probes_;
    Polyline contradictions_;
    std::vector<Face> stableFaces_;
};

} // namespace

StableSet stableSetOf(const SystemGrid& grid, Side side) {
    return ChartBuilder(grid, side).build();
}

} // namespace stabscope

#pragma once

#include "core/analysis/charts/lattice.h"
#include <mutex>

namespace stabscope {

/// The linearised systems at an even grid of parameter points, all on one branch of equilibria. The equation's chart
/// and the scheme's share it. The continuation must outlive it.
class SystemGrid {
public:
    explicit SystemGrid(const Continuation& continuation);
    /// Takes over the systems of a grid whose continuation differed only in the step. Needs servesEveryStep.
    SystemGrid(const Continuation& continuation, const SystemGrid& atOtherStep);
    /// The blocks of a large system may be those of a subspace, which holds for one step alone.
    [[nodiscard]] static bool servesEveryStep(const Model& model);

    [[nodiscard]] const Continuation& continuation() const { return continuation_; }
    /// In lattice units. A system whose counts are costly gets a coarser grid.
    [[nodiscard]] int cellSize() const { return cellSize_; }
    [[nodiscard]] bool isCostly() const { return cellSize_ == coarseCell; }
    /// Row after row.
    [[nodiscard]] std::vector<LatticePoint> points() const;
    /// Nothing where the branch has ended, or the model is invalid.
    [[nodiscard]] const std::optional<SystemAtPoint>& at(LatticePoint point) const { return systems_.at(point.key()); }
    /// The system at any parameter point, continued from the corners of its cell.
    [[nodiscard]] std::optional<SystemAtPoint> near(ParameterPoint place) const;
    /// Its matrices and delays alone, which is quicker. `offset` is how far the equilibrium lay from the interpolated
    /// one at a parameter point close by, or is empty. It is set for this one.
    [[nodiscard]] std::optional<SystemAtPoint> matricesNear(ParameterPoint place, Vector<Complex>& offset) const;
    /// The system at a finer point, halfway between two others. Either or both may be beyond the end of the branch.
    /// Some thousand are kept, as both charts refine much the same cells.
    [[nodiscard]] std::optional<SystemAtPoint> between(const BranchPoint* a, const BranchPoint* b,
                                                       LatticePoint middle) const;

private:
    static constexpr int coarseCell = latticeSize / 8;
    void continueOverCoarseGrid();
    void halveCells();
    [[nodiscard]] std::optional<SystemAtPoint> withOwnStep(std::optional<SystemAtPoint> system) const;
    /// By bilinear interpolation. Nothing unless the branch reaches all four corners.
    [[nodiscard]] std::optional<Vector<Complex>> stateNear(ParameterPoint place) const;

    const Continuation& continuation_;
    int cellSize_ = coarseCell;
    std::unordered_map<int, std::optional<SystemAtPoint>> systems_; ///< by the point's key
    struct FinerSystems {
        std::unordered_map<int, std::optional<SystemAtPoint>> byKey;
        std::mutex mutex;
    };
    std::shared_ptr<FinerSystems> finer_ = std::make_shared<FinerSystems>();
};

} // namespace stabscope

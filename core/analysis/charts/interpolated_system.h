#pragma once

#include "core/analysis/charts/system_grid.h"
#include "core/linalg/graph.h"

namespace stabscope {

/// A root s, per unit time, as a linear function of the parameter point.
struct LocalRoot {
    ParameterPoint place;
    Complex s;
    Complex byX, byY;
    Vector<Complex> vector;      ///< its eigenvector; empty if there is no estimate yet
    std::vector<double> delays;  ///< at that point
    Vector<Complex> stateOffset; ///< see SystemGrid::matricesNear

    /// Of Re s.
    [[nodiscard]] ParameterPoint gradient() const { return {byX.real(), byY.real()}; }
    [[nodiscard]] LocalRoot movedBy(ParameterPoint shift) const {
        LocalRoot moved = *this;
        moved.place += shift;
        moved.s += byX * shift.real() + byY * shift.imag();
        return moved;
    }
};

/// The matrices and delays between the points of a grid, by bicubic interpolation. Reading the model takes twenty
/// times as long. It is read all the same where the fourth differences show that a cubic does not fit.
class InterpolatedSystem {
public:
    explicit InterpolatedSystem(const SystemGrid& grid);

    [[nodiscard]] const Continuation& continuation() const { return continuation_; }
    /// One step of Newton's method for a root at its parameter point, by inverse iteration. Nothing where grid points
    /// are missing, the step cannot be used or the numbers overflow.
    [[nodiscard]] std::optional<LocalRoot> improved(LocalRoot root, Side side) const;
    /// Replaces a large system by its projection on the eigenvectors of these roots, which serves the whole plane.
    void projectOn(const std::vector<LocalRoot>& roots, Side side);

private:
    /// The entries of M, A, B_1, ..., B_K, B_0 in the pattern's order, with a column for each, and the delays.
    struct Sample {
        Dense<Complex> entries;
        Vector<double> delays;
    };
    using SampleJet = std::array<Sample, 3>; ///< the value, and its derivatives by x and by y

    /// Nothing if the system has no matrices, or entries outside the pattern.
    [[nodiscard]] std::optional<Sample> sampleOf(const std::optional<SystemAtPoint>& system) const;
    [[nodiscard]] const std::optional<Sample>& sampleAt(int x, int y) const { return samples_[y * (cells_ + 1) + x]; }
    [[nodiscard]] bool isSmoothAt(int x, int y) const;
    [[nodiscard]] std::optional<SampleJet> interpolatedJet(ParameterPoint place) const;
    [[nodiscard]] std::optional<SampleJet> jetFromModel(LocalRoot& root) const;
    [[nodiscard]] Sample projected(Sample sample) const;

    const SystemGrid& grid_;
    const Continuation& continuation_;
    int cells_; ///< along a side
    Sparse<Complex> wholePattern_;
    Dense<Complex> basis_;                       ///< of the projection; empty for none
    Sparse<Complex> pattern_;                    ///< of the samples
    IndexSet rank_;                              ///< of each unknown in the whole pattern
    std::vector<bool> isSmooth_;                 ///< at the grid's points
    std::vector<std::optional<Sample>> samples_; ///< at the grid's points; empty if they would take too much memory
};

} // namespace stabscope

#pragma once

#include "core/linalg/matrix_sum.h"
#include "core/pair/modes.h"

namespace stabscope {

/// The order of a loop's eigenvalues: the largest first.
[[nodiscard]] inline bool byModulus(Complex a, Complex b) {
    return std::abs(a) > std::abs(b);
}

/// The characteristic matrix is sum_j w_j C_j over C = I, A, B_1, B_2, ... The delayed terms start here.
constexpr std::size_t firstDelayedTerm = 2;

/// The feedback loop G of a characteristic matrix P (I - G), where P = w_0 I + w_1 A holds no delay.
class Loop {
public:
    /// From I, A and the B_k, and their sum.
    Loop(const std::vector<Matrix>& matrices, MatrixSum whole);
    explicit Loop(const Mode& mode);

    /// P, perhaps in another basis. Its roots are the poles of G.
    [[nodiscard]] const MatrixSum& undelayed() const { return undelayed_; }
    /// Whether poles may pile up to a peak that is narrower than the distance to the nearest of them.
    [[nodiscard]] bool mayHaveSteepPeaks() const { return steep_; }

    /// Whether it is so small that `gain` has all its digits near 1, whatever the tolerance.
    [[nodiscard]] bool isExact() const;

    struct Eigenvalues {
        std::vector<Complex> values; ///< by descending modulus; at a pole, one infinite value
        double doubt = 0;            ///< how wrong they may be if the iteration ran out of room, and otherwise 0
    };
    /// The largest, and every other of modulus above `floor`, to a relative `tolerance`.
    [[nodiscard]] Eigenvalues eigenvalues(const Weights& weights, double floor, double tolerance) const;

    /// The spectral radius of G, whatever the phases of the delayed terms. With several of them it is an upper bound,
    /// and so it may be where it is far below 1, unless the tolerance asks for many digits.
    [[nodiscard]] double gain(const Weights& weights, double tolerance) const;

private:
    [[nodiscard]] Eigenvalues allEigenvalues(const Weights& weights, const Lu<Complex>& p, double floor) const;
    [[nodiscard]] Eigenvalues ritzValues(const Weights& weights, const Lu<Complex>& p, double floor,
                                         double tolerance) const;
    [[nodiscard]] double modalBound(const Weights& weights) const;

    MatrixSum undelayed_;
    MatrixSum whole_; ///< in the same basis
    bool steep_ = false;
    std::vector<Dense<double>> modalModuli_; ///< of the B_k, when that basis makes A diagonal
};

/// Enough to tell a gain that is clearly below 1, and what a limit's 1e-8 needs.
constexpr double roughGain = 1e-2;
constexpr double fineGain = 1e-10;

} // namespace stabscope

#pragma once

#include "core/linalg/types.h"
#include "core/support/vectorised.h"

#include <functional>

namespace stabscope {

/// An LU factorisation with partial pivoting.
template <class Scalar>
struct Lu {
    std::function<void(Vector<Scalar>&)> solveInPlace;        ///< empty when a pivot was exactly zero
    Complex logDeterminant;                                   ///< its imaginary part is known up to whole turns
    std::function<void(Vector<Scalar>&)> solveAdjointInPlace; ///< only of a dense LU that was asked for it
};

/// How far the entries lie from the diagonal.
struct Bandwidth {
    Index lower = 0;
    Index upper = 0;

    [[nodiscard]] Index diagonals() const { return lower + 1 + upper; }
};
template <class Scalar>
[[nodiscard]] Bandwidth bandwidth(const Sparse<Scalar>& a);

template <class Scalar>
[[nodiscard]] Lu<Scalar> denseLu(Dense<Scalar> a, bool withAdjoint = false);
/// `diagonals` has a column for each, from the lowest: entry (i, j) of the matrix is at (i, lower + j - i).
template <class Scalar>
[[nodiscard]] Lu<Scalar> bandLu(const Dense<Scalar>& diagonals, Bandwidth width);
/// Picks a banded, dense or sparse LU from the pattern.
template <class Scalar>
[[nodiscard]] Lu<Scalar> sparseLu(const Sparse<Scalar>& a);

/// Whether so small or so full a matrix is better factorised as a dense one.
[[nodiscard]] bool suitsDenseLu(Index size, Index entries, Bandwidth width);

/// The logarithm of a product of many factors. It cannot overflow, and takes few logarithms.
class LogProduct {
public:
    void multiply(Complex factor) {
        if (!isModerate(factor))
            logarithm_ += std::log(factor);
        else if (!isModerate(pending_ = plainProduct(pending_, factor)))
            logarithm_ += std::log(std::exchange(pending_, 1));
    }
    [[nodiscard]] Complex value() const {
        return logarithm_ + Complex(std::log(std::norm(pending_)) / 2, std::arg(pending_));
    }

private:
    /// The product of two moderate numbers can be squared without overflow or underflow.
    static bool isModerate(Complex z) { return std::norm(z) > 1e-140 && std::norm(z) < 1e140; }

    Complex logarithm_ = 0;
    Complex pending_ = 1;
};

} // namespace stabscope

#pragma once

#include "core/linalg/factors/lu.h"
#include "core/linalg/solver.h"

// GCC takes the move of a small_vector for a read past its inline storage, on a path that cannot be reached.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
#include <boost/container/small_vector.hpp>
#pragma GCC diagnostic pop

#include <memory>

namespace stabscope {

/// A weight for each matrix of a sum. Any further weights are ignored.
using Weights = boost::container::small_vector<Complex, 4>;
using WeightSizes = boost::container::small_vector<double, 4>;

/// The relative error that every entry is assumed to have: a few roundings in the user's arithmetic, and a few in ours.
constexpr double entryRoundOff = 8 * epsilon;

/// A diagonal similarity for a tridiagonal matrix: entry (i, i + 1) is multiplied by ratio i, and entry (i + 1, i)
/// divided by it. The scales themselves, the ratios' products, may overflow. Empty for none.
struct Similarity {
    Vector<double> ratios;
};

/// The approximate number of multiplications in a factorisation and a few solves, for this many diagonals beside the
/// main one.
[[nodiscard]] inline double sampleCost(Index size, Index diagonals) {
    const auto band = static_cast<double>(std::min(diagonals, size));
    return static_cast<double>(size) * (1 + band * (8 + band / 8));
}

/// sum_j w_j C_j for fixed square matrices, with one set of weights after another.
class MatrixSum {
public:
    /// `absoluteErrors` are those of each matrix's diagonal, beyond its round-off.
    explicit MatrixSum(const std::vector<Matrix>& matrices, const std::vector<double>& absoluteErrors = {});
    /// A sum of 1 x 1 matrices.
    MatrixSum(const Weights& entries, const WeightSizes& absoluteErrors);

    [[nodiscard]] Index size() const { return diagonals_.rows(); }
    [[nodiscard]] Index terms() const { return diagonals_.cols(); }
    /// The determinant of a triangular sum depends on the diagonals alone.
    [[nodiscard]] bool isTriangular() const { return triangular_; }
    [[nodiscard]] bool isDiagonal() const { return diagonal_; }
    /// See sampleCost.
    [[nodiscard]] double cost() const { return cost_; }

    /// Diagonal entry i of one matrix.
    [[nodiscard]] Complex entry(std::size_t term, Index i) const { return diagonals_(i, static_cast<Index>(term)); }
    [[nodiscard]] Complex diagonal(const Weights& weights, Index i) const;
    /// A bound on the error of diagonal(weights, i), for weights of these moduli.
    [[nodiscard]] double diagonalError(const WeightSizes& sizes, Index i) const;
    /// A bound on the error of each entry of a product with x, for weights of these moduli.
    [[nodiscard]] Vector<double> productError(const WeightSizes& sizes, const Vector<Complex>& x,
                                              const Similarity& basis) const;

    [[nodiscard]] bool isTridiagonal() const { return tridiagonal_; }
    /// Gives the two neighbouring diagonals equal moduli, if the sum is long and tridiagonal. Convection makes it so
    /// far from normal otherwise that iterations take its pseudospectrum for eigenvalues.
    /// It changes `entries` to that basis.
    [[nodiscard]] Similarity symmetrise(Vector<Complex>& entries) const;
    /// The sum's stored entries, which serve for a factorisation and for any number of products.
    [[nodiscard]] Vector<Complex> entriesAt(const Weights& weights, const Similarity& basis = {}) const;
    [[nodiscard]] Vector<Complex> times(const Vector<Complex>& entries, const Vector<Complex>& x) const;
    /// X^-1 times the sum, as a dense matrix, where `inverse` is the LU of X.
    [[nodiscard]] Dense<Complex> dividedBy(const Lu<Complex>& inverse, const Weights& weights) const;
    /// sqrt(sum_j |w_j| |C_j(i, i)|) for each row i. In these units stiff and soft unknowns weigh alike.
    [[nodiscard]] Vector<double> diagonalScaling(const Weights& weights) const;
    /// The rows are equilibrated first, so that a stiff row does not take the pivots of the soft rows.
    [[nodiscard]] Lu<Complex> factorise(const Weights& weights, const Vector<Complex>& entries) const;
    [[nodiscard]] Lu<Complex> factorise(const Weights& weights) const { return factorise(weights, entriesAt(weights)); }

private:
    struct Storage;

    Dense<Complex> diagonals_; ///< a column for each matrix
    WeightSizes absoluteErrors_;
    bool triangular_ = true;
    bool diagonal_ = true;
    bool tridiagonal_ = true;
    double cost_ = 1;
    std::shared_ptr<const Storage> storage_; ///< none when all are diagonal
};

/// |z|. It calls the slow std::abs only where the square would overflow or underflow.
[[nodiscard]] inline double modulus(Complex z) {
    const double squared = std::norm(z);
    return std::isnormal(squared) ? std::sqrt(squared) : std::abs(z);
}

/// Within a factor of sqrt 2 above the modulus, and many times cheaper.
[[nodiscard]] inline double roughModulus(Complex z) {
    return std::abs(z.real()) + std::abs(z.imag());
}

} // namespace stabscope

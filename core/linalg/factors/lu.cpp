#include "core/linalg/factors/lu.h"

#include "core/linalg/lapack.h"

#include <Eigen/SparseLU>

#include <memory>
#include <vector>

namespace stabscope {
namespace {

/// Below this size, or above this density, a dense LU beats the sparse one's bookkeeping.
constexpr Index smallestSparseLu = 64;
constexpr double densestSparseLu = 0.1;
/// A band that stores this many times fewer numbers than the whole matrix is faster even below that size.
constexpr Index bandSaving = 4;
/// A band that stores this many numbers for each entry is still faster than the sparse LU.
constexpr Index widestBandFill = 30;

using Pivots = std::vector<lapack_int>;

template <class Scalar>
constexpr auto routineFor(auto real, auto complex) {
    if constexpr (isComplex<Scalar>)
        return complex;
    else
        return real;
}

/// ln det, from the diagonal of U and LAPACK's row swaps.
template <class Diagonal>
Complex logDeterminantOf(const Diagonal& diagonal, const Pivots& pivots) {
    LogProduct product;
    for (Index i = 0; i < diagonal.size(); ++i)
        product.multiply(pivots[i] == i + 1 ? diagonal[i] : -diagonal[i]);
    return product.value();
}

/// A complex division is a call that guards against overflow, which few numbers need.
template <class Scalar>
Scalar reciprocalOf(Scalar z) {
    const double scale = 1 / std::norm(z);
    return isComplex<Scalar> && std::isnormal(scale) ? Eigen::numext::conj(z) * scale : Scalar(1) / z;
}

// LAPACK factorises, and the substitutions are written out. For one vector, xGTTRS divides in its inner loop, xGBTRS
// calls BLAS for each row, and xGETRS copies the factors. Each takes several times as long.

/// y -= factor x
template <class Scalar>
void subtractMultiple(Scalar* __restrict y, Scalar factor, const Scalar* __restrict x, Index count) {
    for (Index i = 0; i < count; ++i)
        y[i] -= plainProduct(factor, x[i]);
}

/// Solves with an upper triangle of this bandwidth. `pivotOf` points to a column's entry on the diagonal.
template <class Scalar, class Column>
void substituteBack(Vector<Scalar>& x, const Vector<Scalar>& inversePivots, Index upper, const Column& pivotOf) {
    for (Index j = x.size() - 1; j >= 0; --j) {
        const Index count = std::min(upper, j);
        x[j] = plainProduct(x[j], inversePivots[j]);
        subtractMultiple(&x[j] - count, x[j], pivotOf(j) - count, count);
    }
}

template <class Scalar>
struct TridiagonalLu {
    Vector<Scalar> lower, diagonal, upper, secondUpper;
    Pivots pivots;

    void operator()(Vector<Scalar>& x) const {
        const Index n = x.size();
        Scalar carried = x[0];
        for (Index i = 0; i + 1 < n; ++i) {
            Scalar next = x[i + 1];
            if (pivots[i] != i + 1)
                std::swap(carried, next);
            x[i] = carried;
            carried = next - plainProduct(lower[i + 1], carried);
        }
        x[n - 1] = carried;
        Scalar after = 0;
        Scalar afterNext = 0;
        for (Index i = n - 1; i >= 0; --i) {
            x[i] = (plainProduct(x[i], diagonal[i]) - plainProduct(secondUpper[i], afterNext)) -
                   plainProduct(upper[i], after);
            afterNext = std::exchange(after, x[i]);
        }
    }
};

template <class Scalar>
Lu<Scalar> tridiagonalLu(const Dense<Scalar>& diagonals, Bandwidth width) {
    const Index n = diagonals.rows();
    const Vector<Scalar> zero = Vector<Scalar>::Zero(n);
    TridiagonalLu<Scalar> lu{width.lower > 0 ? diagonals.col(0) : zero, diagonals.col(width.lower),
                             width.upper > 0 ? diagonals.col(width.lower + 1) : zero, zero, Pivots(n)};
    const auto gttrf = routineFor<Scalar>(LAPACKE_dgttrf_work, LAPACKE_zgttrf_work);
    if (gttrf(n, lu.lower.data() + 1, lu.diagonal.data(), lu.upper.data(), lu.secondUpper.data(), lu.pivots.data()) !=
        0)
        return {};
    const Complex logDeterminant = logDeterminantOf(lu.diagonal, lu.pivots);
    lu.diagonal = lu.diagonal.unaryExpr(&reciprocalOf<Scalar>);
    lu.upper.array() *= lu.diagonal.array();
    lu.secondUpper.array() *= lu.diagonal.array();
    return {std::move(lu), logDeterminant};
}

template <class Scalar>
Lu<Scalar> supernodalLu(const Sparse<Scalar>& a) {
    using Factors = Eigen::SparseLU<Sparse<Scalar>>;
    const auto lu = std::make_shared<Factors>(a);
    if (lu->info() != Eigen::Success)
        return {};
    // Eigen's own determinant overflows, and its logarithm has no phase. The diagonal of U is stored with L.
    LogProduct product;
    product.multiply(static_cast<double>(lu->rowsPermutation().determinant() * lu->colsPermutation().determinant()));
    for (Index j = 0; j < a.cols(); ++j) {
        typename Factors::SCMatrix::InnerIterator entry(lu->matrixL().m_mapL, j);
        while (entry.row() != j)
            ++entry;
        product.multiply(entry.value());
    }
    return {[lu](Vector<Scalar>& x) { x = lu->solve(x).eval(); }, product.value()};
}

} // namespace

template <class Scalar>
Bandwidth bandwidth(const Sparse<Scalar>& a) {
    Bandwidth width;
    for (Index j = 0; j < a.cols(); ++j) {
        for (typename Sparse<Scalar>::InnerIterator entry(a, j); entry; ++entry) {
            width.lower = std::max(width.lower, entry.row() - j);
            width.upper = std::max(width.upper, j - entry.row());
        }
    }
    return width;
}

bool suitsDenseLu(Index size, Index entries, Bandwidth width) {
    return (size < smallestSparseLu && size < bandSaving * (2 * width.lower + width.upper + 1)) ||
           static_cast<double>(entries) > densestSparseLu * static_cast<double>(size) * static_cast<double>(size);
}

template <class Scalar>
Lu<Scalar> denseLu(Dense<Scalar> a, bool withAdjoint) {
    const Index n = a.rows();
    Pivots pivots(n);
    const auto getrf = routineFor<Scalar>(LAPACKE_dgetrf_work, LAPACKE_zgetrf_work);
    if (getrf(LAPACK_COL_MAJOR, n, n, a.data(), n, pivots.data()) != 0)
        return {};
    const Complex logDeterminant = logDeterminantOf(a.diagonal(), pivots);
    const auto factors = std::make_shared<const Dense<Scalar>>(std::move(a));
    const auto solve = [factors, pivots, n,
                        inversePivots =
                            factors->diagonal().unaryExpr(&reciprocalOf<Scalar>).eval()](Vector<Scalar>& x) {
        for (Index i = 0; i < n; ++i)
            std::swap(x[i], x[pivots[i] - 1]);
        const auto pivotOf = [&](Index j) { return &(*factors)(j, j); };
        vectorised([&] {
            for (Index j = 0; j < n; ++j)
                subtractMultiple(&x[j] + 1, x[j], pivotOf(j) + 1, n - 1 - j);
            substituteBack(x, inversePivots, n, pivotOf);
        });
    };
    if (!withAdjoint)
        return {solve, logDeterminant};
    return {solve, logDeterminant, [factors, pivots, n](Vector<Scalar>& x) {
                factors->template triangularView<Eigen::Upper>().adjoint().solveInPlace(x);
                factors->template triangularView<Eigen::UnitLower>().adjoint().solveInPlace(x);
                for (Index i = n - 1; i >= 0; --i)
                    std::swap(x[i], x[pivots[i] - 1]);
            }};
}

template <class Scalar>
Lu<Scalar> bandLu(const Dense<Scalar>& diagonals, Bandwidth width) {
    if (width.lower <= 1 && width.upper <= 1)
        return tridiagonalLu(diagonals, width);
    const Index n = diagonals.rows();
    const Index middle = width.lower + width.upper; // pivoting widens U by the lower width
    Dense<Scalar> band = Dense<Scalar>::Zero(middle + width.lower + 1, n);
    for (Index offset = -width.lower; offset <= width.upper; ++offset)
        band.row(middle - offset).segment(std::max<Index>(offset, 0), n - std::abs(offset)) =
            diagonals.col(width.lower + offset).segment(std::max<Index>(-offset, 0), n - std::abs(offset));
    Pivots pivots(n);
    const auto gbtrf = routineFor<Scalar>(LAPACKE_dgbtrf_work, LAPACKE_zgbtrf_work);
    if (gbtrf(LAPACK_COL_MAJOR, n, n, width.lower, width.upper, band.data(), band.rows(), pivots.data()) != 0)
        return {};
    const Complex logDeterminant = logDeterminantOf(band.row(middle), pivots);
    Vector<Scalar> inversePivots = band.row(middle).unaryExpr(&reciprocalOf<Scalar>);
    Index upper = width.upper;
    for (Index j = 0; j < n; ++j)
        upper = std::max(upper, width.upper + pivots[j] - 1 - j);
    return {[band = std::move(band), pivots = std::move(pivots), inversePivots = std::move(inversePivots),
             lower = width.lower, upper, middle, n](Vector<Scalar>& x) {
                const auto pivotOf = [&](Index j) { return &band(middle, j); };
                vectorised([&] {
                    for (Index j = 0; j < n; ++j) {
                        std::swap(x[j], x[pivots[j] - 1]);
                        subtractMultiple(&x[j] + 1, x[j], pivotOf(j) + 1, std::min(lower, n - 1 - j));
                    }
                    substituteBack(x, inversePivots, upper, pivotOf);
                });
            },
            logDeterminant};
}

template <class Scalar>
Lu<Scalar> sparseLu(const Sparse<Scalar>& a) {
    const Bandwidth width = bandwidth(a);
    const bool isTridiagonal = width.lower <= 1 && width.upper <= 1;
    if (!isTridiagonal && suitsDenseLu(a.rows(), a.nonZeros(), width))
        return denseLu<Scalar>(a.toDense());
    if (!isTridiagonal && (width.lower + width.diagonals()) * a.rows() > widestBandFill * a.nonZeros())
        return supernodalLu(a);
    Dense<Scalar> diagonals = Dense<Scalar>::Zero(a.rows(), width.diagonals());
    for (Index j = 0; j < a.cols(); ++j)
        for (typename Sparse<Scalar>::InnerIterator entry(a, j); entry; ++entry)
            diagonals(entry.row(), width.lower + j - entry.row()) = entry.value();
    return bandLu(diagonals, width);
}

template Bandwidth bandwidth(const Sparse<double>&);
template Bandwidth bandwidth(const Sparse<Complex>&);
template Lu<double> denseLu(Dense<double>, bool);
template Lu<Complex> denseLu(Dense<Complex>, bool);
template Lu<Complex> bandLu(const Dense<Complex>&, Bandwidth);
template Lu<double> sparseLu(const Sparse<double>&);
template Lu<Complex> sparseLu(const Sparse<Complex>&);

} // namespace stabscope

#include "core/linalg/solver.h"

#include "core/linalg/dense.h"
#include "core/linalg/lapack.h"

#include <Eigen/SparseLU>

#include <memory>
#include <vector>

namespace stabscope {
namespace {

template <class Scalar>
using Solve = std::function<void(Vector<Scalar>&)>;

/// Below this size, or above this density, a dense LU beats the sparse one's bookkeeping.
constexpr Index smallestSparseLu = 64;
constexpr double densestSparseLu = 0.1;
/// Below this size a BLAS call costs more than the product itself.
constexpr Index smallestBlasProduct = 12;

struct Bandwidth {
    Index lower = 0;
    Index upper = 0;
};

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

/// LAPACK factorises; the substitution is written out because xGTTRS divides in its inner loop, which triples the
/// time of a step of a one-dimensional PDE.
template <class Scalar>
struct TridiagonalLu {
    Vector<Scalar> lower, diagonal, upper, secondUpper;
    std::vector<lapack_int> pivots;

    void operator()(Vector<Scalar>& x) const {
        const Index n = x.size();
        Scalar carried = x[0];
        for (Index i = 0; i + 1 < n; ++i) {
            Scalar next = x[i + 1];
            if (pivots[i] != i + 1)
                std::swap(carried, next);
            x[i] = carried;
            carried = next - lower[i] * carried;
        }
        x[n - 1] = carried;
        Scalar after = 0;
        Scalar afterNext = 0;
        for (Index i = n - 1; i >= 0; --i) {
            x[i] = (x[i] * diagonal[i] - secondUpper[i] * afterNext) - upper[i] * after;
            afterNext = std::exchange(after, x[i]);
        }
    }
};

template <class Scalar>
Solve<Scalar> tridiagonalLu(const Sparse<Scalar>& a) {
    const Index n = a.rows();
    const Vector<Scalar> zero = Vector<Scalar>::Zero(n);
    TridiagonalLu<Scalar> lu{zero, zero, zero, zero, std::vector<lapack_int>(n)};
    for (Index j = 0; j < n; ++j)
        for (typename Sparse<Scalar>::InnerIterator e(a, j); e; ++e)
            (e.row() == j ? lu.diagonal[j] : e.row() > j ? lu.lower[j] : lu.upper[e.row()]) = e.value();
    const auto factorise = [&](auto gttrf) {
        return gttrf(n, lu.lower.data(), lu.diagonal.data(), lu.upper.data(), lu.secondUpper.data(), lu.pivots.data());
    };
    lapack_int info = 0;
    if constexpr (isComplex<Scalar>)
        info = factorise(LAPACKE_zgttrf_work);
    else
        info = factorise(LAPACKE_dgttrf_work);
    if (info != 0)
        return {};
    for (Index i = 0; i < n; ++i) {
        lu.diagonal[i] = Scalar(1) / lu.diagonal[i];
        lu.upper[i] *= lu.diagonal[i];
        lu.secondUpper[i] *= lu.diagonal[i];
    }
    return lu;
}

template <class Scalar>
Solve<Scalar> denseLu(Dense<Scalar> a, bool upperTriangular) {
    const Index n = a.rows();
    std::vector<lapack_int> pivots(upperTriangular ? 0 : n);
    if constexpr (isComplex<Scalar>) {
        if (!upperTriangular)
            LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, a.data(), n, pivots.data());
    } else {
        if (!upperTriangular)
            LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, a.data(), n, pivots.data());
    }
    if ((a.diagonal().array() == Scalar(0)).any())
        return {};
    return [lu = std::move(a), pivots = std::move(pivots)](Vector<Scalar>& x) {
        for (std::size_t i = 0; i < pivots.size(); ++i)
            std::swap(x[static_cast<Index>(i)], x[pivots[i] - 1]);
        if (!pivots.empty())
            lu.template triangularView<Eigen::UnitLower>().solveInPlace(x);
        lu.template triangularView<Eigen::Upper>().solveInPlace(x);
    };
}

template <class Scalar>
Solve<Scalar> sparseLu(const Sparse<Scalar>& a) {
    const auto lu = std::make_shared<Eigen::SparseLU<Sparse<Scalar>>>(a);
    if (lu->info() != Eigen::Success)
        return {};
    return [lu](Vector<Scalar>& x) { x = lu->solve(x).eval(); };
}

} // namespace

template <class Scalar>
Solver<Scalar>::Solver(const Sparse<Scalar>& matrix) {
    const Bandwidth width = bandwidth(matrix);
    const double density = static_cast<double>(matrix.nonZeros()) / static_cast<double>(matrix.size());
    if (width.lower <= 1 && width.upper <= 1)
        solve_ = tridiagonalLu(matrix);
    else if (matrix.rows() < smallestSparseLu || density > densestSparseLu)
        solve_ = denseLu<Scalar>(matrix.toDense(), width.lower == 0);
    else
        solve_ = sparseLu(matrix);
}

template <class Scalar>
Multiplier<Scalar>::Multiplier(const Matrix& matrix) {
    if (matrix.isSparse() || matrix.rows() < smallestBlasProduct)
        sparse_ = matrix.sparse<Scalar>();
    else
        dense_ = matrix.dense<Scalar>();
}

template <class Scalar>
void Multiplier<Scalar>::apply(const Vector<Scalar>& x, Vector<Scalar>& y) const {
    if (dense_.size() == 0) {
        y.noalias() = sparse_ * x;
    } else {
        y.setZero(dense_.rows());
        addProduct<Scalar>(y, 1, dense_, x);
    }
}

template <class Scalar>
Vector<Scalar> Multiplier<Scalar>::operator()(const Vector<Scalar>& x) const {
    Vector<Scalar> y;
    apply(x, y);
    return y;
}

template <class Scalar>
Sparse<Scalar> shifted(const Sparse<Scalar>& a, Scalar shift, Scalar factor) {
    Sparse<Scalar> identity(a.rows(), a.cols());
    identity.setIdentity();
    return shift * identity + factor * a;
}

template class Solver<double>;
template class Solver<Complex>;
template class Multiplier<double>;
template class Multiplier<Complex>;
template Sparse<double> shifted(const Sparse<double>&, double, double);
template Sparse<Complex> shifted(const Sparse<Complex>&, Complex, Complex);

} // namespace stabscope

#include "core/linalg/cholesky.h"

#include <Eigen/SparseCholesky>

namespace stabscope {
namespace {

/// With a block's rows contiguous, one pass over the factor serves all its columns. Eigen makes a pass for each.
template <class Scalar>
using Rows = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <class Scalar>
void subtractRow(Scalar* __restrict to, Scalar factor, const Scalar* __restrict from, Index width) {
    for (Index k = 0; k < width; ++k)
        to[k] -= factor * from[k];
}

} // namespace

template <class Scalar>
Cholesky<Scalar>::Cholesky(const Sparse<Scalar>& matrix) {
    const Eigen::SimplicialLLT<Sparse<Scalar>> factors(matrix);
    exists_ = factors.info() == Eigen::Success;
    if (exists_) {
        lower_ = factors.matrixL();
        order_ = factors.permutationP();
    }
}

template <class Scalar>
Dense<Scalar> Cholesky<Scalar>::forward(const Dense<Scalar>& x) const {
    Rows<Scalar> y = order_ * x;
    for (Index j = 0; j < y.rows(); ++j) {
        typename Sparse<Scalar>::InnerIterator entry(lower_, j); // the diagonal comes first
        y.row(j) *= 1 / std::real(entry.value());
        for (++entry; entry; ++entry)
            subtractRow(&y(entry.row(), 0), entry.value(), &y(j, 0), y.cols());
    }
    return y;
}

template <class Scalar>
Dense<Scalar> Cholesky<Scalar>::backward(const Dense<Scalar>& x) const {
    Rows<Scalar> y = x;
    for (Index j = y.rows() - 1; j >= 0; --j) {
        typename Sparse<Scalar>::InnerIterator entry(lower_, j);
        const double pivot = std::real(entry.value());
        for (++entry; entry; ++entry)
            subtractRow(&y(j, 0), Eigen::numext::conj(entry.value()), &y(entry.row(), 0), y.cols());
        y.row(j) *= 1 / pivot;
    }
    return order_.transpose() * y;
}

template class Cholesky<double>;
template class Cholesky<Complex>;

} // namespace stabscope

#pragma once

#include "core/linalg/matrix.h"

#include <functional>
#include <optional>

namespace stabscope {

/// Solves with one matrix many times. It picks a tridiagonal, banded, dense or sparse LU from the pattern.
template <class Scalar>
class Solver {
public:
    explicit Solver(const Sparse<Scalar>& matrix);

    /// Whether a pivot was exactly zero. A singular solver must not be asked to solve.
    [[nodiscard]] bool isSingular() const { return !solve_; }
    void solveInPlace(Vector<Scalar>& x) const { solve_(x); }

private:
    std::function<void(Vector<Scalar>&)> solve_;
};

/// Multiplies by one matrix many times, stored in whichever form is faster.
template <class Scalar>
class Multiplier {
public:
    explicit Multiplier(const Matrix& matrix);

    /// y = M x. The two must not be the same vector.
    void apply(const Vector<Scalar>& x, Vector<Scalar>& y) const;
    [[nodiscard]] Vector<Scalar> operator()(const Vector<Scalar>& x) const;

private:
    Eigen::SparseMatrix<Scalar, Eigen::RowMajor> sparse_;
    Dense<Scalar> dense_;
};

/// shift I + factor a
template <class Scalar>
[[nodiscard]] Sparse<Scalar> shifted(const Sparse<Scalar>& a, Scalar shift, Scalar factor = 1);

} // namespace stabscope

#pragma once

#include "core/linalg/types.h"

#include <memory>

namespace stabscope {

/// A sparse Hermitian matrix as C C*, where C is a permuted lower triangle. The solves act on blocks of columns.
template <class Scalar>
class Cholesky {
public:
    explicit Cholesky(const Sparse<Scalar>& matrix);

    /// False when the matrix is not positive definite; the solves then must not be called.
    [[nodiscard]] bool exists() const { return exists_; }
    /// C^-1 x
    [[nodiscard]] Dense<Scalar> forward(const Dense<Scalar>& x) const;
    /// C^-* x
    [[nodiscard]] Dense<Scalar> backward(const Dense<Scalar>& x) const;
    [[nodiscard]] Dense<Scalar> solve(const Dense<Scalar>& x) const { return backward(forward(x)); }

private:
    bool exists_ = false;
    Sparse<Scalar> lower_;
    Eigen::PermutationMatrix<Eigen::Dynamic> order_;
};

} // namespace stabscope

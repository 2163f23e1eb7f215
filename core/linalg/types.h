#pragma once

#include "core/support/numbers.h"

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include <type_traits>
#include <utility>

namespace stabscope {

using Index = Eigen::Index;

/// Scalar is double or Complex throughout.
template <class Scalar>
using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
template <class Scalar>
using Dense = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
template <class Scalar>
using Sparse = Eigen::SparseMatrix<Scalar>;

template <class Scalar>
constexpr bool isComplex = std::is_same_v<Scalar, Complex>;

/// The value itself, or its real part when Scalar is real.
template <class Scalar>
[[nodiscard]] Scalar narrow(Complex value) {
    if constexpr (isComplex<Scalar>)
        return value;
    else
        return value.real();
}

} // namespace stabscope

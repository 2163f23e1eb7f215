#include "core/linalg/matrix.h"

#include <algorithm>

namespace stabscope {
namespace {

/// A sparse product costs about ten times as much for each entry as a dense one.
constexpr double sparseDensity = 0.1;

Sparse<Complex> assemble(Index rows, Index columns, const std::vector<Matrix::Entry>& entries) {
    Sparse<Complex> sum(rows, columns);
    sum.setFromTriplets(entries.begin(), entries.end());
    return sum;
}

bool identical(const Sparse<double>& a, const Sparse<double>& b) {
    return a.rows() == b.rows() && a.cols() == b.cols() && a.nonZeros() == b.nonZeros() &&
           std::equal(a.valuePtr(), a.valuePtr() + a.nonZeros(), b.valuePtr()) &&
           std::equal(a.innerIndexPtr(), a.innerIndexPtr() + a.nonZeros(), b.innerIndexPtr()) &&
           std::equal(a.outerIndexPtr(), a.outerIndexPtr() + a.cols(), b.outerIndexPtr());
}

} // namespace

Matrix::Matrix() : Matrix(Sparse<double>(0, 0)) {}

// Eigen 3.4 has no move constructor for sparse matrices: std::move would copy.
Matrix::Matrix(Sparse<double> real) : Matrix(real.markAsRValue(), Sparse<double>(0, 0)) {}

Matrix::Matrix(const Sparse<Complex>& complex) : Matrix(complex.real(), complex.imag()) {}

Matrix::Matrix(Index rows, Index columns, const std::vector<Entry>& entries)
    : Matrix(assemble(rows, columns, entries)) {}

Matrix::Matrix(Sparse<double> real, Sparse<double> imaginary) {
    if (imaginary.nonZeros() == 0)
        imaginary.resize(real.rows(), real.cols());
    auto parts = std::make_shared<Parts>();
    parts->real.swap(real);
    parts->imaginary.swap(imaginary);
    for (Sparse<double>* part : {&parts->real, &parts->imaginary}) {
        part->prune([](Index, Index, double value) { return value != 0; });
        part->data().squeeze();
    }
    parts_ = std::move(parts);
}

Complex Matrix::operator()(Index row, Index column) const {
    return {real().coeff(row, column), imaginary().coeff(row, column)};
}

template <class Scalar>
Sparse<Scalar> Matrix::sparse() const {
    if constexpr (isComplex<Scalar>)
        return real().cast<Complex>() + Complex(0, 1) * imaginary().cast<Complex>();
    else
        return real();
}

template <class Scalar>
Dense<Scalar> Matrix::dense() const {
    return sparse<Scalar>().toDense();
}

template Sparse<double> Matrix::sparse() const;
template Sparse<Complex> Matrix::sparse() const;
template Dense<double> Matrix::dense() const;
template Dense<Complex> Matrix::dense() const;

Index Matrix::nonZeros() const {
    return isReal() ? real().nonZeros() : sparse<Complex>().nonZeros();
}

bool Matrix::isFinite() const {
    return real().coeffs().allFinite() && imaginary().coeffs().allFinite();
}

bool Matrix::isSparse() const {
    const auto stored = static_cast<double>(std::max(real().nonZeros(), imaginary().nonZeros()));
    return stored <= sparseDensity * static_cast<double>(rows()) * static_cast<double>(columns());
}

double Matrix::asymmetry() const {
    const Sparse<Complex> a = sparse<Complex>();
    const Sparse<Complex> difference = a - Sparse<Complex>(a.adjoint());
    const Vector<double> root = Vector<Complex>(a.diagonal()).cwiseAbs().cwiseSqrt();
    double worst = 0;
    for (Index j = 0; j < difference.cols(); ++j) {
        for (Sparse<Complex>::InnerIterator entry(difference, j); entry; ++entry) {
            if (entry.value() == 0.0)
                continue;
            const Index i = entry.row();
            const double scale = std::max({std::abs(a.coeff(i, j)), std::abs(a.coeff(j, i)), root[i] * root[j]});
            worst = std::max(worst, std::abs(entry.value()) / scale);
        }
    }
    return worst;
}

double Matrix::normBound() const {
    if (isZero())
        return 0;
    const Sparse<double> size = sparse<Complex>().cwiseAbs();
    const Vector<double> rowSums = size * Vector<double>::Ones(columns());
    const Vector<double> columnSums = size.transpose() * Vector<double>::Ones(rows());
    return std::sqrt(rowSums.maxCoeff()) * std::sqrt(columnSums.maxCoeff());
}

Matrix Matrix::scaled(Complex factor) const {
    return {Sparse<Complex>(factor * sparse<Complex>())};
}

bool Matrix::operator==(const Matrix& other) const {
    return parts_ == other.parts_ || (identical(real(), other.real()) && identical(imaginary(), other.imaginary()));
}

} // namespace stabscope

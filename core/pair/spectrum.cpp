#include "core/pair/spectrum.h"

#include "core/linalg/cholesky.h"
#include "core/linalg/dense.h"
#include "core/linalg/krylov.h"
#include "core/linalg/solver.h"
#include "core/support/progress.h"

#include <algorithm>

namespace stabscope {
namespace {

constexpr double hermitianTolerance = 1e-12;
/// How far above the top eigenvalue its certified bound may stay.
constexpr double topTolerance = 1e-9;

/// The round-off in A q, which no computed residual can see below.
template <class Scalar>
double productRoundOff(const Sparse<Scalar>& a, const Vector<Scalar>& q) {
    return epsilon * Vector<double>(Sparse<double>(a.cwiseAbs()) * q.cwiseAbs()).stableNorm();
}

template <class Scalar>
Eigenbasis decompose(const Matrix& a, const Matrix& b) {
    const Sparse<Scalar> sparse = a.sparse<Scalar>();
    const HermitianEigen<Scalar> eigen = hermitianEigen(a.dense<Scalar>());
    const Dense<Scalar>& q = eigen.vectors;
    const auto transformed = [&](const Sparse<double>& part) -> Dense<Complex> {
        checkpoint();
        const Sparse<Scalar>& cast = part.cast<Scalar>();
        const Dense<Scalar> image = b.isSparse() ? Dense<Scalar>(cast * q) : product<Scalar>(cast.toDense(), q);
        return adjointProduct<Scalar>(q, image).template cast<Complex>();
    };
    Eigenbasis basis{eigen.values, transformed(b.real())};
    if (!b.isReal())
        basis.b += Complex(0, 1) * transformed(b.imaginary());
    // A Hermitian matrix has an eigenvalue within the residual of any approximate pair.
    const Vector<Scalar> lowest = q.col(0);
    basis.smallestError = (sparse * lowest - eigen.values[0] * lowest).stableNorm() + productRoundOff(sparse, lowest);
    basis.exact = sparse.nonZeros() == (Vector<Scalar>(sparse.diagonal()).array() != Scalar(0)).count();
    return basis;
}

template <class Scalar>
Eigenpair topOfInverse(const Cholesky<Scalar>& factors, Index size, Index steps) {
    const auto inverse = [&](const Vector<Scalar>& x) -> Vector<Scalar> { return factors.solve(x); };
    return lanczos<Scalar>(inverse, size, {.tolerance = 1e-10, .mostSteps = steps, .topOnly = true}).top;
}

/// An upper bound of the top eigenvalue, certified by a Cholesky factorisation of bound I - A. Lanczos on that
/// matrix's inverse pulls a clustered top apart, and proposes the next bound.
template <class Scalar>
double topEigenvalue(const Sparse<Scalar>& a) {
    const Sparse<double> sizes = a.cwiseAbs();
    const Vector<Scalar> diagonal = a.diagonal();
    const Vector<double> rowSums = sizes * Vector<double>::Ones(a.rows());
    const double slack = topTolerance * rowSums.maxCoeff() / 2;
    double bound = (rowSums - diagonal.cwiseAbs() + diagonal.real()).maxCoeff(); // Gershgorin
    if (slack == 0)
        return 0;
    const auto factorise = [&](double shift) { return Cholesky<Scalar>(shifted<Scalar>(a, shift, -1)); };
    double shift = bound + slack / 64;
    Cholesky<Scalar> factors = factorise(shift);
    for (int round = 0; round < 20 && factors.exists(); ++round) {
        const Eigenpair top = topOfInverse(factors, a.rows(), 24);
        const double below = shift - 1 / top.value;
        if (bound - below <= 2 * slack)
            break;
        double margin = std::max(slack / 64, std::min(top.residual / top.value, 0.1) / top.value);
        while (!(factors = factorise(below + margin)).exists() && below + margin < bound)
            margin *= 4;
        shift = below + margin;
        bound = std::min(bound, shift);
    }
    return bound;
}

template <class Scalar>
Spectrum sparseSpectrum(const Sparse<Scalar>& a) {
    Spectrum spectrum{.hermitian = true, .largest = topEigenvalue(a)};
    const Cholesky<Scalar> factors(a);
    if (!factors.exists()) {
        spectrum.smallest = -topEigenvalue<Scalar>(-a);
        spectrum.looksNegated = spectrum.largest <= 0 && spectrum.smallest < 0;
        return spectrum;
    }
    const Eigenpair top = topOfInverse(factors, a.rows(), 60);
    const Vector<Scalar> lowest = top.vector.unaryExpr(&narrow<Scalar>);
    spectrum.smallest = top.residual < 1e-6 * top.value ? 1 / top.value : -topEigenvalue<Scalar>(-a);
    spectrum.positiveDefinite = *spectrum.smallest > 4 * productRoundOff(a, lowest);
    // One step of iterative refinement measures the error of a solve.
    const Vector<Scalar> solved = factors.solve(lowest);
    spectrum.relativeError = factors.solve(lowest - a * solved).norm() / solved.norm();
    return spectrum;
}

} // namespace

bool isHermitian(const Matrix& a) {
    return a.asymmetry() <= hermitianTolerance;
}

Eigenbasis eigenbasis(const Matrix& a, const Matrix& b) {
    return a.isReal() ? decompose<double>(a, b) : decompose<Complex>(a, b);
}

Spectrum spectrumOf(const Eigenbasis& basis) {
    Vector<double> lambda = basis.lambda;
    const double noise = basis.exact ? 0 : 4 * basis.smallestError;
    lambda = (lambda.array().abs() <= noise).select(0.0, lambda);
    const double smallest = lambda[0];
    const double largest = lambda[lambda.size() - 1];
    return {.hermitian = true,
            .positiveDefinite = smallest > 0,
            .looksNegated =
                largest <= 0 && smallest<0, .smallest = smallest, .largest = largest,
                                         .values = {lambda.begin(), lambda.end()}, .relativeError = smallest> 0
                    ? basis.smallestError / smallest
                    : 0};
}

Spectrum sparseHermitianSpectrum(const Matrix& a) {
    return a.isReal() ? sparseSpectrum(a.real()) : sparseSpectrum(a.sparse<Complex>());
}

std::vector<Complex> eigenvaluesOf(const Dense<Complex>& a) {
    const Vector<Complex> found = a.imag().isZero(0) ? eigenvalues<double>(a.real()) : eigenvalues<Complex>(a);
    std::vector<Complex> values(found.begin(), found.end());
    std::sort(values.begin(), values.end(),
              [](Complex x, Complex y) { return std::pair(x.real(), x.imag()) < std::pair(y.real(), y.imag()); });
    return values;
}

Spectrum generalSpectrum(const Matrix& a) {
    Spectrum spectrum;
    if (a.rows() > generalEigenLimit)
        return spectrum;
    spectrum.values = eigenvaluesOf(a.dense<Complex>());
    // A defective double eigenvalue splits by the square root of the round-off.
    const double noise = 4 * epsilon * a.normBound();
    const auto isReal = [&](Complex x) { return std::abs(x.imag()) <= 4 * std::sqrt(epsilon) * std::abs(x) + noise; };
    if (std::all_of(spectrum.values.begin(), spectrum.values.end(), isReal)) {
        for (Complex& value : spectrum.values)
            value = std::abs(value) <= noise ? 0 : value.real();
        spectrum.smallest = spectrum.values.front().real();
        spectrum.largest = spectrum.values.back().real();
        spectrum.looksNegated = spectrum.largest <= 0 && spectrum.smallest < 0;
    }
    return spectrum;
}

} // namespace stabscope

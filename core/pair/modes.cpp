#include "core/pair/modes.h"

#include "core/linalg/dense.h"
#include "core/linalg/krylov.h"
#include "core/support/progress.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Coupling between modes below this, relative to the modes themselves, cannot move a limit by the promised 1e-8.
constexpr double couplingTolerance = 1e-9;
/// Round-off turns a Jordan block into eigenvectors with a condition number of 1e8 or more.
constexpr double worstCondition = 1e6;
/// Eigenvectors of A whose eigenvalues are closer than this, relative to its norm, are too uncertain to use singly.
constexpr double clusterGap = 1e-6;

/// Couplings count in proportion to the modes they join, or a stiff mode would hide those between soft ones.
class CouplingScale {
public:
    CouplingScale(const Vector<Complex>& lambda, const Dense<Complex>& b) : root_(lambda.cwiseAbs().cwiseSqrt()) {
        const double top = root_.maxCoeff();
        if (root_.minCoeff() <= std::sqrt(8 * epsilon) * top)
            root_.setConstant(top > 0 ? top : 1);
        ratio_ = relative(b).maxCoeff();
    }

    [[nodiscard]] Dense<double> relative(const Dense<Complex>& m) const {
        return root_.cwiseInverse().asDiagonal() * m.cwiseAbs() * root_.cwiseInverse().asDiagonal();
    }
    /// The size of B against that of A.
    [[nodiscard]] double ratio() const { return ratio_; }

    [[nodiscard]] bool isDiagonal(const Dense<Complex>& m, double size) const {
        Dense<double> coupling = relative(m);
        coupling.diagonal().setZero();
        return coupling.maxCoeff() <= couplingTolerance * size;
    }

private:
    Vector<double> root_;
    double ratio_ = 0;
};

/// Eigenvectors by back substitution. LAPACK's cannot tell a repeated eigenvalue from a defective one.
std::optional<Dense<Complex>> triangularEigenvectors(const Dense<Complex>& t) {
    const Index n = t.rows();
    const double noise = 1e-13 * t.cwiseAbs().maxCoeff();
    Dense<Complex> x = Dense<Complex>::Identity(n, n);
    for (Index j = 1; j < n; ++j) {
        checkpoint();
        Vector<Complex> sums = t.col(j).head(j);
        for (Index i = j - 1; i >= 0; --i) {
            const Complex gap = t(j, j) - t(i, i);
            if (std::abs(gap) <= 1e3 * noise && std::abs(sums[i]) <= 1e3 * noise)
                continue;
            x(i, j) = sums[i] / gap;
            if (!(std::abs(x(i, j)) < worstCondition))
                return std::nullopt;
            sums.head(i) += t.col(i).head(i) * x(i, j);
        }
    }
    return x;
}

/// A common eigenbasis, if there is one, is that of almost any combination of the two.
std::optional<std::vector<Mode>> diagonalise(const Dense<Complex>& a, const Dense<Complex>& b, double ratio) {
    const Complex mix = ratio > 0 ? Complex(0.5381, 0.3742) / ratio : 0;
    const Schur form = schur(a + mix * b);
    const std::optional<Dense<Complex>> x = triangularEigenvectors(form.triangular);
    if (!x)
        return std::nullopt;
    const Dense<Complex> v = product<Complex>(form.unitary, *x);
    const auto inBasis = [&](const Dense<Complex>& m) { return leftDivide<Complex>(v, product<Complex>(m, v)); };
    const std::optional<Dense<Complex>> lambda = inBasis(a);
    const std::optional<Dense<Complex>> gamma = inBasis(b);
    if (!lambda || !gamma)
        return std::nullopt;
    const CouplingScale scale(lambda->diagonal(), *gamma);
    if (!scale.isDiagonal(*lambda, 1) || !scale.isDiagonal(*gamma, std::max(ratio, scale.ratio())))
        return std::nullopt;
    std::vector<Mode> modes;
    for (Index i = 0; i < a.rows(); ++i)
        modes.push_back({(*lambda)(i, i), (*gamma)(i, i)});
    return modes;
}

/// Sorted, and without the imaginary parts that complex arithmetic leaves on real values.
std::vector<Mode> tidied(std::vector<Mode> modes, double zeroLambda) {
    for (Mode& mode : modes) {
        for (Complex* value : {&mode.lambda, &mode.gamma})
            if (std::abs(value->imag()) <= couplingTolerance * std::abs(*value))
                value->imag(0);
        if (std::abs(mode.lambda) <= zeroLambda)
            mode.lambda = 0;
    }
    std::stable_sort(modes.begin(), modes.end(),
                     [](const Mode& x, const Mode& y) { return x.lambda.real() < y.lambda.real(); });
    return modes;
}

} // namespace

bool mayCommute(const Matrix& a, const Matrix& b) {
    if (a.isZero() || b.isZero())
        return true;
    const Sparse<Complex> x = a.sparse<Complex>() / a.normBound();
    const Sparse<Complex> y = b.sparse<Complex>() / b.normBound();
    const Vector<Complex> v = randomBlock<Complex>(a.rows(), 1);
    return (x * (y * v) - y * (x * v)).norm() <= 10 * couplingTolerance * v.norm();
}

std::optional<std::vector<Mode>> commonModes(const Matrix& a, const Matrix& b) {
    const auto modes = diagonalise(a.dense<Complex>(), b.dense<Complex>(), b.normBound() / a.normBound());
    return modes ? std::optional(tidied(*modes, 16 * epsilon * a.normBound())) : std::nullopt;
}

std::optional<std::vector<Mode>> commonModes(const Eigenbasis& basis) {
    const Vector<double>& lambda = basis.lambda;
    const CouplingScale scale(lambda.cast<Complex>(), basis.b);
    const double gap = basis.exact ? 0 : clusterGap * lambda.cwiseAbs().maxCoeff();
    Dense<Complex> between = basis.b;
    std::vector<std::pair<Index, Index>> clusters;
    for (Index first = 0, end = 1; first < lambda.size(); first = end++) {
        while (end < lambda.size() && lambda[end] - lambda[end - 1] <= gap)
            ++end;
        between.block(first, first, end - first, end - first).setZero();
        clusters.emplace_back(first, end - first);
    }
    if (!scale.isDiagonal(between, scale.ratio()))
        return std::nullopt;
    std::vector<Mode> modes;
    for (const auto& [first, size] : clusters) {
        const Dense<Complex> a = lambda.segment(first, size).cast<Complex>().asDiagonal();
        const Dense<Complex> b = basis.b.block(first, first, size, size);
        const auto found = size == 1 ? std::vector{Mode{a(0, 0), b(0, 0)}} : diagonalise(a, b, scale.ratio());
        if (!found)
            return std::nullopt;
        for (const Mode& mode : *found)
            modes.push_back({mode.lambda.real(), mode.gamma});
    }
    return tidied(std::move(modes), basis.exact ? 0 : 4 * basis.smallestError);
}

std::optional<std::vector<Mode>> triangularModes(const Matrix& a, const Matrix& b) {
    bool below = false;
    bool above = false;
    for (const Sparse<double>* part : {&a.real(), &a.imaginary(), &b.real(), &b.imaginary()}) {
        for (Index j = 0; j < part->cols(); ++j) {
            for (Sparse<double>::InnerIterator entry(*part, j); entry; ++entry) {
                below = below || entry.row() > j;
                above = above || entry.row() < j;
            }
        }
    }
    if (below && above)
        return std::nullopt;
    std::vector<Mode> modes;
    for (Index i = 0; i < a.rows(); ++i)
        modes.push_back({a(i, i), b(i, i)});
    return modes;
}

} // namespace stabscope

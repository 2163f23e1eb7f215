#include "core/pair/modes.h"

#include "core/linalg/balance.h"
#include "core/linalg/dense.h"
#include "core/linalg/graph.h"
#include "core/linalg/krylov.h"
#include "core/support/progress.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Coupling between modes below this, relative to the modes themselves, cannot move a limit by the promised 1e-8.
constexpr double couplingTolerance = 1e-9;
/// Round-off turns a Jordan block into eigenvectors with a condition number of 1e8 or more.
constexpr double worstCondition = 1e6;
/// Eigenvectors of A whose eigenvalues are closer than this many times their error are too uncertain to use singly.
constexpr double clusterGap = 1e9;
/// The round-off of a change of basis, relative to the norm and the basis's condition.
constexpr double basisRoundOff = 4 * epsilon;

/// Adds to the modes' errors what leaving out their coupling costs, by Gershgorin's theorem in units that give each
/// mode the size 1. False if a coupling is not negligible against the two modes that it joins: no other mode counts,
/// or a stiff one would hide the coupling of soft ones.
bool absorbCoupling(std::vector<Mode>& modes, const Dense<double>& coupling) {
    const Vector<double> root = Vector<double>::NullaryExpr(coupling.rows(), [&](Index i) {
        const double size = std::abs(modes[i].lambda.real()) + std::abs(modes[i].gamma);
        // A mode that is 0 has round-off for its coupling, and nothing else to measure that against.
        return std::sqrt(size > 4 * modes[i].error ? size : 4 * modes[i].error / couplingTolerance);
    });
    for (Index j = 0; j < coupling.cols(); ++j) {
        for (Index i = 0; i < coupling.rows(); ++i) {
            if (i == j || coupling(i, j) == 0)
                continue;
            if (!(coupling(i, j) <= couplingTolerance * root[i] * root[j]))
                return false;
            modes[i].error += coupling(i, j) * root[i] / root[j];
        }
    }
    return true;
}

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

/// A common eigenbasis, if there is one, is that of almost any combination of the two. `error` is the entries'.
std::optional<std::vector<Mode>> diagonalise(const Matrix& a, const Matrix& b, double error) {
    if (a.rows() == 1)
        return std::vector{Mode{a(0, 0), b(0, 0), error}};
    const double normA = a.normBound();
    const double normB = b.normBound();
    const auto unit = [&](const Matrix& m, double norm) -> Dense<Complex> {
        return m.dense<Complex>() * (norm > error ? 1 / norm : 0);
    };
    const Schur form = schur(unit(a, normA) + Complex(0.5381, 0.3742) * unit(b, normB));
    const std::optional<Dense<Complex>> x = triangularEigenvectors(form.triangular);
    if (!x)
        return std::nullopt;
    const Dense<Complex> v = product<Complex>(form.unitary, *x).colwise().normalized();
    const auto inverse = leftDivide<Complex>(v, Dense<Complex>::Identity(a.rows(), a.rows()));
    if (!inverse)
        return std::nullopt;
    const Dense<Complex> lambda = product<Complex>(*inverse, product<Complex>(a.dense<Complex>(), v));
    const Dense<Complex> gamma = product<Complex>(*inverse, product<Complex>(b.dense<Complex>(), v));
    std::vector<Mode> modes;
    for (Index i = 0; i < a.rows(); ++i)
        modes.push_back(
            {lambda(i, i), gamma(i, i), inverse->row(i).norm() * (error + basisRoundOff * (normA + normB))});
    return absorbCoupling(modes, lambda.cwiseAbs() + gamma.cwiseAbs()) ? std::optional(modes) : std::nullopt;
}

/// Group by group, so that parts that are not joined at all are never mixed.
std::optional<std::vector<Mode>> diagonaliseGroups(const Matrix& a, const Matrix& b, double error) {
    std::vector<Mode> modes;
    for (const Group& group : separateGroups(magnitudes({a, b}))) {
        std::vector<Matrix> part{restricted(a, group), restricted(b, group)};
        // Scaling would magnify errors in the entries, and could shrink a Jordan block's coupling to nothing.
        if (error == 0 && group.size() > 1 && feedbackGroups(magnitudes(part)).size() == 1)
            part = balanced(part);
        const std::optional<std::vector<Mode>> found = diagonalise(part[0], part[1], error);
        if (!found)
            return std::nullopt;
        modes.insert(modes.end(), found->begin(), found->end());
    }
    return modes;
}

/// Sorted, and without the parts that are only round-off.
std::vector<Mode> tidied(std::vector<Mode> modes) {
    for (Mode& mode : modes) {
        for (Complex* value : {&mode.lambda, &mode.gamma})
            if (std::abs(value->imag()) <= mode.error)
                value->imag(0);
        if (std::abs(mode.lambda) <= mode.error)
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
    const auto unit = [](const Matrix& m) -> Sparse<Complex> {
        return m.sparse<Complex>() * (1 / magnitudes({m}).coeffs().maxCoeff());
    };
    const Sparse<Complex> x = unit(a);
    const Sparse<Complex> y = unit(b);
    const Vector<Complex> v = randomBlock<Complex>(a.rows(), 1);
    // Each row against its own terms.
    const Sparse<double> xSizes = x.cwiseAbs();
    const Sparse<double> ySizes = y.cwiseAbs();
    const Vector<double> ones = Vector<double>::Ones(a.rows());
    const Vector<double> terms = xSizes * (ySizes * ones) + ySizes * (xSizes * ones);
    return ((x * (y * v) - y * (x * v)).array().abs() <= 10 * couplingTolerance * terms.array()).all();
}

std::optional<std::vector<Mode>> commonModes(const Matrix& a, const Matrix& b) {
    const std::optional<std::vector<Mode>> modes = diagonaliseGroups(a, b, 0);
    return modes ? std::optional(tidied(*modes)) : std::nullopt;
}

std::optional<std::vector<Mode>> commonModes(const Eigenbasis& basis) {
    const Vector<double>& lambda = basis.lambda;
    const Index size = lambda.size();
    Dense<double> between = basis.b.cwiseAbs();
    std::vector<Mode> modes;
    for (Index first = 0, end = 1; first < size; first = end++) {
        double error = basis.error(first);
        for (; end < size &&
               lambda[end] - lambda[end - 1] <= clusterGap * std::max(basis.error(end - 1), basis.error(end));
             ++end)
            error = std::max(error, basis.error(end));
        const Index count = end - first;
        if (error > 0)
            error += basisRoundOff * between.middleRows(first, count).maxCoeff();
        const auto found = diagonaliseGroups(Dense<double>(lambda.segment(first, count).asDiagonal()),
                                             basis.b.block(first, first, count, count), error);
        if (!found)
            return std::nullopt;
        for (const Mode& mode : *found)
            modes.push_back({mode.lambda.real(), mode.gamma, mode.error});
        // Within a cluster, sorting puts each mode where its own vectors were, as near as that matters.
        std::sort(modes.begin() + first, modes.end(),
                  [](const Mode& x, const Mode& y) { return x.lambda.real() < y.lambda.real(); });
        between.block(first, first, count, count).setZero();
    }
    return absorbCoupling(modes, between) ? std::optional(tidied(std::move(modes))) : std::nullopt;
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

#include "core/roots/loop.h"

#include "core/linalg/arithmetic.h"
#include "core/linalg/dense.h"
#include "core/linalg/krylov.h"
#include "core/system/spectrum.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Up to this size all eigenvalues cost less than Arnoldi's few.
constexpr Index largestDirect = 12;
/// Up to this size all eigenvalues are computed when several are wanted, since Arnoldi finds a repeated one only once.
constexpr Index largestDirectForSeveral = 120;
/// Up to this size the terms of a loop with several delays are worth forming in full.
constexpr Index largestEntrywise = 24;
constexpr Index largestKrylov = 150;
/// An eigenvalue that stands apart has converged by this dimension. A gain this far from 1 need not.
constexpr Index briefKrylov = 27;
constexpr double clearOfOne = 0.02;
/// Up to this size each resonance is worth its own samples, and a sparse A is worth diagonalising.
constexpr Index largestResonant = 100;
/// A change of basis may cost this many times the round-off that the entries have anyway.
constexpr double affordableLoss = 1e4;
/// Beside an eigenvalue this large, those near 1 would lose digits that are needed.
constexpr double swampingGain = 1e3;
/// The share k of the feedback in allEigenvalues: any number whose reciprocal is unlikely to be an eigenvalue.
constexpr Complex partialFeedback(0.3117, 0.2463);

struct ModalForm {
    std::vector<Matrix> matrices;
    double absoluteError = 0; ///< of the eigenvalues
};

/// The matrices in the eigenbasis of A, where a solve is a division. Nothing if that loses digits: when the
/// eigenvectors are nearly parallel, or when the round-off of A's large rows swamps its small rows.
std::optional<ModalForm> modalForm(std::vector<Matrix> matrices) {
    const Dense<Complex> a = matrices[1].dense<Complex>();
    GeneralEigen eigen;
    if (isHermitian(matrices[1])) {
        const HermitianEigen<Complex> hermitian = hermitianEigen(a);
        eigen = {hermitian.values.cast<Complex>(), hermitian.vectors};
    } else {
        eigen = matrices[1].isReal() ? generalEigen(Dense<double>(a.real())) : generalEigen(a);
    }
    const auto inverse = leftDivide<Complex>(eigen.vectors, Dense<Complex>::Identity(a.rows(), a.rows()));
    if (!inverse)
        return std::nullopt;
    const Vector<double> rowSums = a.cwiseAbs().rowwise().sum();
    const double magnified = rowSums.maxCoeff() * inverse->rowwise().norm().maxCoeff();
    if (!(magnified <= affordableLoss * std::max(rowSums.minCoeff(), eigen.values.real().cwiseAbs().minCoeff())))
        return std::nullopt;
    matrices[1] = Dense<Complex>(eigen.values.asDiagonal());
    for (std::size_t j = firstTerm; j < matrices.size(); ++j)
        matrices[j] = product<Complex>(*inverse, product<Complex>(matrices[j].dense<Complex>(), eigen.vectors));
    return ModalForm{std::move(matrices), entryRoundOff * magnified};
}

/// An upper bound of the spectral radius of a matrix without negative entries: max (N x)_i / x_i for any positive x
/// (Collatz and Wielandt).
double perronBound(const Dense<double>& n, int iterations) {
    Vector<double> x = Vector<double>::Ones(n.rows());
    double bound = infinity;
    for (int k = 0; k < iterations && bound > 0; ++k) {
        const Vector<double> image = n * x;
        if (!image.allFinite())
            break;
        bound = std::min(bound, image.cwiseQuotient(x).maxCoeff());
        x = image + negligibleGain / 4 * x; // the shift keeps x positive and stops it from cycling
        x /= x.maxCoeff();
    }
    return bound;
}

} // namespace

Loop::Loop(MatrixSum undelayed, MatrixSum whole, Layout layout)
    : layout_(std::move(layout)), undelayed_(std::move(undelayed)), whole_(std::move(whole)) {}

Loop::Loop(const std::vector<Matrix>& matrices, MatrixSum whole, Layout layout, double absoluteError)
    : layout_(std::move(layout)), undelayed_(layout_.undelayedPart(matrices), {0, absoluteError}),
      whole_(std::move(whole)) {
    const Matrix& a = matrices[1];
    steep_ = a.rows() <= largestResonant && (!isHermitian(a) || !isHermitian(matrices[0]) || layout_.hasUndelayed);
    std::optional<ModalForm> form;
    if (!layout_.hasMass && !layout_.hasUndelayed &&
        (!a.isSparse() || steep_ || (undelayed_.isDiagonal() && !matrices.back().isSparse())))
        form = undelayed_.isDiagonal() ? ModalForm{matrices} : modalForm(matrices);
    if (layout_.acting.size() > 1) {
        std::vector<Matrix> adjoints = form ? form->matrices : matrices;
        std::transform(adjoints.begin(), adjoints.end(), adjoints.begin(), adjointOf);
        adjoints_ =
            std::make_shared<const Adjoints>(Adjoints{MatrixSum(layout_.undelayedPart(adjoints)), MatrixSum(adjoints)});
    }
    if (!form)
        return;
    if (layout_.acting.size() > 1 && !undelayed_.isDiagonal() && a.rows() <= largestEntrywise)
        asGiven_ = std::make_shared<const Loop>(undelayed_, whole_, layout_);
    undelayed_ = MatrixSum(layout_.undelayedPart(form->matrices), {0, absoluteError + form->absoluteError});
    whole_ = MatrixSum(form->matrices);
    for (std::size_t j = firstTerm; j < matrices.size(); ++j)
        modalModuli_.emplace_back(form->matrices[j].dense<Complex>().cwiseAbs());
}

bool Loop::isExact() const {
    return whole_.size() <= largestDirect || layout_.acting.size() > 1;
}

Loop::Eigenvalues Loop::allEigenvalues(const Weights& weights, const Lu<Complex>& p, double floor) const {
    const Dense<Complex> g = whole_.dividedBy(p, feedbackOf(weights));
    if (!g.allFinite())
        return {{infinity}};
    Vector<Complex> values = stabscope::eigenvalues(g);
    if (std::isfinite(floor) && values.cwiseAbs().maxCoeff() > swampingGain) {
        // With a part k of the loop closed, each eigenvalue g becomes g / (1 - k g), and none is large.
        const Weights closed = layout_.withDelayedScaled(weights, partialFeedback);
        if (const Lu<Complex> inverse = whole_.factorise(closed); inverse.solveInPlace) {
            std::sort(values.begin(), values.end(), byModulus);
            Vector<Complex> small =
                stabscope::eigenvalues(whole_.dividedBy(inverse, feedbackOf(weights))).unaryExpr([](Complex mu) {
                    const Complex rest = 1.0 + partialFeedback * mu;
                    return rest == 0.0 ? infinity : mu / rest;
                });
            std::sort(small.begin(), small.end(), byModulus);
            values = (small.array().abs() > swampingGain).select(values, small);
        }
    }
    return {{values.begin(), values.end()}};
}

Loop::Eigenvalues Loop::ritzValues(const Weights& weights, const Lu<Complex>& p, const Similarity& basis, double floor,
                                   double tolerance, Persistence persistence) const {
    // P^-1/2 B P^-1/2 has entries of the size of its eigenvalues, where P^-1 B has soft rows and stiff columns.
    const Vector<double> scale = undelayed_.diagonalScaling(layout_.undelayedPart(weights));
    const auto loop = [&, feedback = whole_.entriesAt(feedbackOf(weights), basis),
                       inverse = scale.cwiseInverse().eval()](const Vector<Complex>& x) -> Vector<Complex> {
        Vector<Complex> y = whole_.times(feedback, x.cwiseProduct(inverse));
        p.solveInPlace(y);
        return y.cwiseProduct(scale);
    };
    KrylovSpace<Complex> space(loop, whole_.size(), largestKrylov);
    for (Index dimension = tolerance < roughGain ? 18 : 10;; dimension += dimension / 2) {
        space.extend(dimension);
        if (!space.isFinite())
            return {{infinity}};
        const std::vector<RitzPair> pairs = space.isFull() ? space.ritzPairs() : space.ritzValues();
        const double top = std::abs(pairs.front().value);
        Eigenvalues found;
        for (const RitzPair& pair : pairs) {
            // A Ritz value within its residual of the largest must converge too, or it might yet overtake it.
            const double reach = std::abs(pair.value) + pair.residual;
            if (pair.residual > tolerance * top && reach >= std::min(floor, top))
                found.absoluteError = std::max(found.absoluteError, pair.residual);
            found.values.push_back(pair.value);
        }
        // A negligible gain can stop early: an eigenvalue near 1 would by now dominate by a factor of 100,000.
        const bool negligible = tolerance >= roughGain && top + found.absoluteError < negligibleGain;
        const bool persists =
            persistence == Persistence::Everywhere ||
            (persistence == Persistence::NearUnitGain && std::abs(top - 1) < clearOfOne + 2 * found.absoluteError);
        if (found.absoluteError == 0 || negligible || (dimension >= briefKrylov && !persists) || space.isFull())
            return found;
    }
}

Loop::Eigenvalues Loop::eigenvalues(const Weights& weights, double floor, double tolerance,
                                    Persistence persistence) const {
    if (whole_.size() == 1) {
        const Complex p = undelayed_.diagonal(layout_.undelayedPart(weights), 0);
        const Complex feedback = whole_.diagonal(feedbackOf(weights), 0);
        return {{feedback == 0.0 ? 0 : p == 0.0 ? infinity : feedback / p}};
    }
    const bool isDirect = whole_.size() <= (std::isfinite(floor) ? largestDirectForSeveral : largestDirect);
    Vector<Complex> entries = undelayed_.entriesAt(layout_.undelayedPart(weights));
    const Similarity basis = isDirect || !whole_.isTridiagonal() ? Similarity{} : undelayed_.symmetrise(entries);
    const Lu<Complex> p = undelayed_.factorise(layout_.undelayedPart(weights), entries);
    if (!p.solveInPlace)
        return {{infinity}};
    Eigenvalues found =
        isDirect ? allEigenvalues(weights, p, floor) : ritzValues(weights, p, basis, floor, tolerance, persistence);
    std::sort(found.values.begin(), found.values.end(), byModulus);
    found.values.erase(
        std::find_if(found.values.begin() + 1, found.values.end(), [&](Complex g) { return std::abs(g) < floor; }),
        found.values.end());
    return found;
}

/// |G| <= |P|^-1 sum |w_k| |B_k| entry by entry, which is tight where one resonance stands out.
double Loop::modalBound(const Weights& weights) const {
    const Vector<double> inverse = Vector<double>::NullaryExpr(
        whole_.size(), [&](Index i) { return 1 / std::abs(undelayed_.diagonal(weights, i)); });
    Dense<double> n = Dense<double>::Zero(whole_.size(), whole_.size());
    for (std::size_t k = 0; k < modalModuli_.size(); ++k)
        n += (std::abs(weights[firstTerm + k]) * inverse).asDiagonal() * modalModuli_[k];
    return perronBound(n, 4);
}

double Loop::gain(const Weights& weights, double tolerance, Persistence persistence) const {
    if (!modalModuli_.empty() && tolerance >= roughGain)
        if (const double bound = modalBound(weights); bound < negligibleGain)
            return bound;
    if (layout_.acting.size() <= 1) {
        const Eigenvalues found = eigenvalues(weights, infinity, tolerance, persistence);
        return std::abs(found.values.front()) + found.absoluteError;
    }
    if (whole_.size() == 1) {
        double sum = 0;
        for (const std::size_t j : layout_.acting)
            sum += modulus(weights[j] * whole_.entry(j, 0));
        return sum == 0 ? 0 : sum / modulus(undelayed_.diagonal(layout_.undelayedPart(weights), 0));
    }
    const Lu<Complex> p = undelayed_.factorise(layout_.undelayedPart(weights));
    if (!p.solveInPlace)
        return infinity;
    double bound = whole_.size() <= largestEntrywise ? entrywiseBound(weights, p) : infinity;
    // For a high-order equation the gain falls like a high power of the frequency. Only the given basis shows that.
    if (asGiven_ && bound >= 2 * negligibleGain)
        if (const Lu<Complex> given = asGiven_->undelayed_.factorise(layout_.undelayedPart(weights));
            given.solveInPlace)
            bound = std::min(bound, asGiven_->entrywiseBound(weights, given));
    return bound < 2 * negligibleGain || whole_.size() <= largestDirect ? bound
                                                                        : std::min(bound, sumOfNorms(weights, p));
}

} // namespace stabscope

#include "core/stability/reduction/reduction.h"

#include "core/linalg/dense.h"
#include "core/linalg/factors/lu.h"
#include "core/linalg/krylov.h"

namespace stabscope {
namespace {

/// From a random start, this many power iterations miss the norm by a quarter only once in millions of tries.
constexpr int couplingPowers = 24;
/// After k iterations they miss its square by at most the k-th root of this factor, as seldom.
constexpr double unluckyStart = 1e9;
constexpr int fewestPowers = 4;

/// The blocks at one set of weights, scaled so that F_22^-1 has a norm of at most 1.
struct Scaled {
    Dense<Complex> f;     ///< F_11
    Dense<Complex> right; ///< F_21* F_21
    Dense<Complex> left;  ///< F_12 F_12*
};

std::optional<Scaled> scaledAt(const Reduction& reduction, const Weights& weights) {
    const double room = reduction.complement.distance(weights) - reduction.complement.thickness(weights);
    if (!(room > 0) || std::isinf(room))
        return std::nullopt;
    const Vector<Complex> own = Vector<Complex>::NullaryExpr(std::ssize(reduction.acting), [&](Index i) {
        const std::size_t j = reduction.acting[i];
        return (j == 0 ? weights[0] - reduction.complement.shift * weights[1] : weights[j]) / room;
    });
    const Vector<Complex> pairs = (own.conjugate() * own.transpose()).reshaped();
    const auto sumOf = [m = reduction.size()](const Dense<Complex>& matrices, const Vector<Complex>& factors) {
        Dense<Complex> sum = product<Complex>(matrices, factors);
        sum.resize(m, m); // keeps the entries
        return sum;
    };
    Scaled scaled{sumOf(reduction.parts, own), sumOf(reduction.rightGram, pairs),
                  sumOf(reduction.leftGram, pairs.conjugate())};
    scaled.f.diagonal().array() += weights[1] / room;
    if (!std::isfinite(scaled.f.squaredNorm() + scaled.right.squaredNorm() + scaled.left.squaredNorm()))
        return std::nullopt;
    return scaled;
}

} // namespace

// The squared coupling is the spectral radius of F_11^-1 (F_12 F_12*) F_11^-* (F_21* F_21).
double Reduction::coupling(const Weights& weights) const {
    std::optional<Scaled> at = scaledAt(*this, weights);
    const Lu<Complex> lu = at ? denseLu<Complex>(std::move(at->f), true) : Lu<Complex>{};
    if (!lu.solveInPlace)
        return infinity;
    Vector<Complex> x = randomBlock<Complex>(size(), 1).normalized();
    double growth = 0;
    for (int k = 0; k < couplingPowers; ++k) {
        lu.solveAdjointInPlace(x = product<Complex>(at->right, x));
        lu.solveInPlace(x = product<Complex>(at->left, x));
        growth = x.stableNorm();
        if (!std::isnormal(growth) ||
            (k + 1 >= fewestPowers &&
             (growth > 1 || growth * std::pow(unluckyStart, 1.0 / (k + 1)) < trustedCoupling * trustedCoupling)))
            break;
        x /= growth;
    }
    return std::isnan(growth) ? infinity : std::sqrt(growth);
}

Reduction::ResidualDirections Reduction::residualDirections(const Weights& weights, double least, Index most) const {
    const std::optional<Scaled> at = scaledAt(*this, weights);
    const auto inverse = at ? leftDivide<Complex>(at->f, Dense<Complex>::Identity(size(), size())) : std::nullopt;
    if (!inverse || !inverse->allFinite())
        return {};
    const HermitianEigen<Complex> left = hermitianEigen(at->left);
    const Dense<Complex> reached =
        product<Complex>(*inverse, left.vectors * left.values.cwiseMax(0).cwiseSqrt().asDiagonal());
    const HermitianEigen<Complex> square =
        hermitianEigen(adjointProduct<Complex>(reached, product<Complex>(at->right, reached)));
    const Index count = std::min<Index>(most, (square.values.array() > least * least).count());
    const Dense<Complex> right = product<Complex>(reached, square.vectors.rightCols(count));
    return {right, adjointProduct<Complex>(*inverse, product<Complex>(at->right, right))};
}

} // namespace stabscope

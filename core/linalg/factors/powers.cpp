#include "core/linalg/factors/powers.h"

#include "core/linalg/dense.h"
#include "core/support/parallel.h"

#include <optional>

namespace stabscope {
namespace {

/// lambda^e is an integral over ln s, whose trapezoidal rule errs by exp(-2 pi^2 / spacing): here 2e-10.
constexpr double poleSpacing = 0.88;
/// Beyond the spectrum the poles go on this far in ln s, and thin out at this rate. Least squares does the rest.
constexpr double poleOverhang = 1.5;
constexpr double poleThinning = 0.4;
constexpr int samplesPerPole = 12;
/// The fit reaches beyond the computed ends of the spectrum by this factor, for their errors.
constexpr double spectrumMargin = 1.02;

double halfWidthOf(Interval lambdas) {
    return (std::log(lambdas.to) - std::log(lambdas.from)) / 2 + std::log(spectrumMargin);
}

double middleOf(Interval lambdas) {
    return std::sqrt(lambdas.from) * std::sqrt(lambdas.to);
}

} // namespace

template <class Scalar>
Index Powers<Scalar>::polesFor(Interval lambdas) {
    return 2 + std::lround(std::ceil(2 * (halfWidthOf(lambdas) + poleOverhang) / poleSpacing));
}

template <class Scalar>
Powers<Scalar>::Powers(Sparse<Scalar> a, Sparse<Scalar> mass, Interval lambdas, const Cholesky<Scalar>& factors)
    : a_(std::move(a)), mass_(std::move(mass)), massFactors_(mass_), lambdas_(lambdas), poles_{0}, factors_{factors} {
    const auto count = static_cast<int>(polesFor(lambdas)) - 1;
    const double end = poleSpacing * (count - 1) / 2;
    const double half = halfWidthOf(lambdas);
    for (const double u : linearGrid(-end, end, count))
        poles_.push_back(middleOf(lambdas) * std::exp(u + poleThinning * (std::exp(u - half) - std::exp(-u - half))));
    for (std::optional<Cholesky<Scalar>>& shifted :
         parallelMap(std::vector(poles_.begin() + 1, poles_.end()), [&](double pole) {
             return std::optional(Cholesky<Scalar>(Sparse<Scalar>(a_ + pole * mass_), &factors));
         }))
        factors_.push_back(std::move(*shifted));
}

template <class Scalar>
typename Powers<Scalar>::Fit Powers<Scalar>::fit(double exponent) const {
    Fit found{static_cast<int>(std::ceil(exponent))};
    const double rest = exponent - found.whole;
    if (rest == 0)
        return found;
    const auto poles = std::ssize(poles_);
    const double middle = middleOf(lambdas_);
    const Vector<double> x =
        Vector<double>::LinSpaced(samplesPerPole * poles, -halfWidthOf(lambdas_), halfWidthOf(lambdas_)).array().exp();
    Dense<double> terms(x.size(), poles + 1);
    terms.col(poles) = x.array().pow(-rest);
    for (Index k = 0; k < poles; ++k)
        terms.col(k) = terms.col(poles).array() / (x.array() + poles_[k] / middle);
    const Vector<double> units = terms.colwise().maxCoeff().cwiseInverse();
    terms *= units.asDiagonal();
    const Vector<double> shares = leastSquares(terms, Vector<double>::Ones(x.size()));
    found.error = ((terms * shares).array() - 1).abs().maxCoeff() + epsilon * shares.lpNorm<1>();
    found.constant = std::pow(middle, rest) * shares[poles] * units[poles];
    found.weights = std::pow(middle, rest + 1) * shares.cwiseProduct(units).head(poles);
    return found;
}

template <class Scalar>
Dense<Scalar> Powers<Scalar>::apply(const Fit& fit, const Dense<Scalar>& x) const {
    Dense<Scalar> y = massFactors_.solve(x);
    if (fit.weights.size() > 0)
        y = fit.constant * y + Cholesky<Scalar>::sumOfSolves(factors_, fit.weights, x);
    for (int k = 0; k < std::abs(fit.whole); ++k)
        y = fit.whole > 0 ? massFactors_.solve(a_ * y) : factors_.front().solve(mass_ * y);
    return y;
}

template class Powers<double>;
template class Powers<Complex>;

} // namespace stabscope

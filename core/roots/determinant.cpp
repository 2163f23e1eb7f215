#include "core/roots/determinant.h"

#include "core/linalg/columns.h"
#include "core/linalg/krylov.h"

namespace stabscope {
namespace {

/// Up to this size the distance to a root has a rigorous bound: |W^16|^(1/16) >= the spectral radius of W = F^-1 F'.
constexpr Index largestBounded = 24;
constexpr int squarings = 4;
/// Above that size the power method estimates it. In this many iterations, a root that is five times nearer than the
/// rest gains a factor of 80,000 on them. Newton's method has its vector already, and needs fewer.
constexpr int anyRootPowers = 8;
constexpr int oneRootPowers = 3;
/// An exact root at 0 has no error, and a path still has to go around it.
constexpr double leastErrorRadius = 1e-30;

const DeterminantSample onRoot{-infinity, 0, 0, infinity};
const DeterminantSample overflowed{notANumber};

/// An upper bound of the spectral radius of `w`, which is replaced by a multiple of a high power of itself.
double radiusBound(Dense<Complex>& w) {
    double logBound = 0;
    for (int k = 0; k <= squarings; ++k) {
        if (k > 0)
            w = product<Complex>(w, w);
        const double norm = lengthOf(Vector<Complex>::Map(w.data(), w.size()));
        if (!std::isnormal(norm))
            return norm;
        w *= 1 / norm;
        logBound += std::ldexp(std::log(norm), -k);
    }
    return std::exp(logBound);
}

} // namespace

DeterminantSampler::DeterminantSampler(const MatrixSum& sum, std::function<Jet(Complex)> weights, Aim aim)
    : sum_(sum), weights_(std::move(weights)), aim_(aim) {
    if (!sum.isTriangular())
        vector_ = random_ = randomBlock<Complex>(sum.size(), 1).normalized();
}

DeterminantSample DeterminantSampler::operator()(Complex x) {
    const Jet jet = weights_(x);
    WeightSizes sizes;
    for (Index j = 0; j < sum_.terms(); ++j) {
        // x is rounded too, and a long delay magnifies that.
        sizes.push_back(roughModulus(jet.value[j]) + roughModulus(x) * roughModulus(jet.slope[j]));
        if (!std::isfinite(sizes.back()))
            return overflowed;
    }
    return sum_.isTriangular() ? ofDiagonal(jet, sizes) : ofFactors(jet, sizes);
}

DeterminantSample DeterminantSampler::ofDiagonal(const Jet& jet, const WeightSizes& sizes) const {
    LogProduct determinant;
    DeterminantSample sample{.distance = infinity};
    Index nearest = 0;
    for (Index i = 0; i < sum_.size(); ++i) {
        const Complex value = sum_.diagonal(jet.value, i);
        const double size = modulus(value);
        if (size == 0 || !std::isfinite(size))
            return size == 0 ? onRoot : overflowed;
        determinant.multiply(value);
        sample.relativeError = std::max(sample.relativeError, sum_.diagonalError(sizes, i) / size);
        if (const double distance = size / modulus(sum_.diagonal(jet.slope, i)); distance < sample.distance)
            std::tie(sample.distance, nearest) = std::pair(distance, i);
    }
    if (std::isfinite(sample.distance))
        sample.correction = sum_.diagonal(jet.value, nearest) / sum_.diagonal(jet.slope, nearest);
    sample.logDeterminant = determinant.value();
    return sample;
}

/// The eigenvalues of W = F^-1 F' are 1 / (x - root) for the roots of the linearised F, so the largest gives the
/// nearest root. Unlike their sum (ln det F)', it cannot be cancelled by the other roots.
DeterminantSample DeterminantSampler::ofFactors(const Jet& jet, const WeightSizes& sizes) {
    Vector<Complex> entries = sum_.entriesAt(jet.value);
    const Similarity basis = sum_.symmetrise(entries);
    const Lu<Complex> lu = sum_.factorise(jet.value, entries);
    if (!lu.solveInPlace)
        return onRoot;
    const Vector<double> units = sum_.diagonalScaling(jet.value);
    const bool bounded = aim_ == Aim::AnyRoot && sum_.size() <= largestBounded;
    DeterminantSample sample{lu.logDeterminant};
    Vector<Complex> v = vector_;
    if (bounded) {
        Dense<Complex> w = units.asDiagonal() * sum_.dividedBy(lu, jet.slope) * units.cwiseInverse().asDiagonal();
        sample.distance = 1 / radiusBound(w);
        v = w * random_;
    } else if (aim_ == Aim::AnyRoot) {
        v += randomBlock<Complex>(v.size(), 1, ++samples_).normalized();
    }
    v.array() *= units.array().inverse();
    const Vector<Complex> slope = sum_.entriesAt(jet.slope, basis);
    Vector<Complex> image;
    double before = 0;
    v *= 1 / lengthOf(v.cwiseProduct(units));
    for (int left = bounded ? 1 : aim_ == Aim::AnyRoot ? anyRootPowers : oneRootPowers; left > 0; --left) {
        Vector<Complex> u = image = sum_.times(slope, v);
        lu.solveInPlace(u);
        const double distance = 1 / lengthOf(u.cwiseProduct(units));
        if (std::isinf(distance) || std::isinf(sample.distance))
            return {lu.logDeterminant, infinity}; // W is nilpotent, so no root is near
        if (!(distance > 0))
            return std::isfinite(lu.logDeterminant.real()) ? onRoot : overflowed;
        u *= distance;
        // Two equidistant roots make the growth alternate, so take the geometric mean of two iterations.
        if (!bounded)
            sample.distance = std::sqrt(distance) * std::sqrt(std::exchange(before, distance));
        if (left == 1) {
            sample.correction = std::polar(distance, std::arg(u.cwiseProduct(units).dot(v.cwiseProduct(units))));
            image *= distance;
        }
        v = std::move(u);
    }
    // The error is F^-1 times the last residual plus the entries' errors, both with aligned and with random signs.
    const Vector<double> error = sum_.productError(sizes, v, basis);
    Vector<Complex> disturbance = image - sum_.times(entries, v);
    const double spread = std::sqrt(static_cast<double>(v.size()));
    for (Index i = 0; i < v.size(); ++i)
        disturbance[i] += error[i] / 2 * ((v[i] == 0.0 ? 0 : v[i] / modulus(v[i])) + spread * random_[i]);
    lu.solveInPlace(disturbance);
    sample.relativeError = disturbance.allFinite() ? lengthOf(disturbance.cwiseProduct(units)) : infinity;
    vector_ = v.cwiseProduct(units);
    return sample;
}

double DeterminantSampler::errorRadius(Complex x) {
    const DeterminantSample here = (*this)(x);
    double shift = std::max({here.isResolved() ? 0 : here.distance, 4 * epsilon * std::abs(x), leastErrorRadius});
    for (; std::isfinite(shift); shift *= 3) {
        const DeterminantSample sample = (*this)(x + shift);
        if (!sample.isFinite())
            break;
        if (sample.isResolved())
            return shift;
    }
    return infinity;
}

DeterminantSampler samplerOfF(const CharacteristicMatrix& f, DeterminantSampler::Aim aim) {
    return {f.block().whole(), [&f](Complex x) { return f.at(x); }, aim};
}

DeterminantSampler samplerOfP(const CharacteristicMatrix& f) {
    return {f.block().loop().undelayed(), [&f, &layout = f.block().layout()](Complex x) {
                const Jet jet = f.at(x);
                return Jet{layout.undelayedPart(jet.value), layout.undelayedPart(jet.slope)};
            }};
}

} // namespace stabscope

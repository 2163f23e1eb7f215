#include "core/stability/root_search.h"

namespace stabscope {
namespace {

/// Newton's method finishes the job, so the Ritz values need only land in the right basin.
constexpr double seedTolerance = 1e-5;
constexpr Index firstDimension = 24;
constexpr Index largestDimension = 96;

/// Advances a state of lag + s consecutive values by as many steps.
template <class Scalar>
class Propagator {
public:
    Propagator(const Pair& pair, const Recurrence& recurrence)
        : r_(recurrence), s_(recurrence.rho.degree()), size_(pair.size()), timesA_(pair.a()), timesB_(pair.b()),
          solver_(shifted<Scalar>(pair.a().sparse<Scalar>(), r_.rho[s_], r_.h * r_.sigma[s_])) {}

    [[nodiscard]] Index length() const { return r_.lag + s_; }
    [[nodiscard]] bool isSingular() const { return solver_.isSingular(); }

    Vector<Scalar> operator()(const Vector<Scalar>& state) const {
        Dense<Scalar> y(size_, 2 * length());
        y.leftCols(length()) = state.reshaped(size_, length());
        Vector<Scalar> sum(size_);
        Vector<Scalar> next(size_);
        Vector<Scalar> stiff(size_);
        for (Index n = 0; n < length(); ++n) {
            sum.setZero();
            for (int j = 0; j <= r_.delayed.degree(); ++j)
                sum += r_.h * r_.delayed[j] * y.col(n + j);
            timesB_.apply(sum, next);
            sum.setZero();
            for (int j = 0; j < s_; ++j) {
                next -= r_.rho[j] * y.col(n + r_.lag + j);
                sum += r_.h * r_.sigma[j] * y.col(n + r_.lag + j);
            }
            timesA_.apply(sum, stiff);
            next -= stiff;
            solver_.solveInPlace(next);
            y.col(n + length()) = next;
        }
        return y.rightCols(length()).reshaped();
    }

private:
    const Recurrence& r_;
    int s_;
    Index size_;
    Multiplier<Scalar> timesA_;
    Multiplier<Scalar> timesB_;
    Solver<Scalar> solver_;
};

template <class Scalar>
std::vector<Complex> seedsIn(const Pair& pair, const Recurrence& recurrence, std::size_t count) {
    const Propagator<Scalar> propagator(pair, recurrence);
    if (propagator.isSingular())
        return {};
    const Index size = pair.size();
    const auto steps = static_cast<double>(propagator.length());
    KrylovSpace<Scalar> space(std::cref(propagator), size * propagator.length(), largestDimension);
    std::vector<RitzPair> pairs;
    for (Index dimension = std::max<Index>(firstDimension, 2 * static_cast<Index>(count));; dimension *= 2) {
        space.extend(dimension);
        pairs = space.ritzPairs();
        if (space.isFull() || !space.isFinite() || pairs[0].residual <= seedTolerance * std::abs(pairs[0].value))
            break;
    }
    std::vector<Complex> seeds;
    for (const RitzPair& ritz : pairs) {
        if (seeds.size() == count || ritz.value == 0.0 || (pair.isReal() && ritz.value.imag() < 0))
            continue;
        // The Ritz value is zeta^steps. Successive values in its vector differ by zeta, which tells which root it is.
        const Vector<Complex> v = space.vector(ritz);
        const double angle = std::arg(v.head(v.size() - size).dot(v.tail(v.size() - size)));
        const double turns = std::round((angle * steps - std::arg(ritz.value)) / (2 * pi));
        seeds.push_back((std::log(ritz.value) + Complex(0, 2 * pi * turns)) / steps);
    }
    return seeds;
}

} // namespace

std::vector<Complex> dominantSeeds(const Pair& pair, const Recurrence& recurrence, std::size_t count) {
    return pair.isReal() ? seedsIn<double>(pair, recurrence, count) : seedsIn<Complex>(pair, recurrence, count);
}

} // namespace stabscope

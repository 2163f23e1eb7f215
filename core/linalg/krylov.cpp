#include "core/linalg/krylov.h"

#include "core/linalg/columns.h"
#include "core/linalg/dense.h"
#include "core/linalg/hessenberg.h"
#include "core/support/huge_pages.h"
#include "core/support/progress.h"

#include <algorithm>
#include <random>

namespace stabscope {
namespace {

/// What is left of a new vector below this fraction of the operator's norm is round-off: the space is invariant.
constexpr double breakdown = 64 * epsilon;
/// Gram-Schmidt is repeated when it cancels more than this; twice is then enough (Kahan and Parlett).
constexpr double safeCancellation = 0.5;
/// A Hermitian operator's image lies along the last two vectors. From this dimension on they are removed first, which
/// spares the repetition.
constexpr Index shortestRecurrence = 20;

} // namespace

template <class Scalar>
Dense<Scalar> randomBlock(Index rows, Index columns, unsigned seed) {
    std::minstd_rand generator(0x5eed1234U + 7919U * seed);
    const auto draw = [&] { return 2.0 * static_cast<double>(generator()) / std::minstd_rand::max() - 1; };
    Dense<Scalar> block(rows, columns);
    for (Scalar& entry : block.reshaped()) {
        const double re = draw();
        entry = narrow<Scalar>({re, isComplex<Scalar> ? draw() : 0});
    }
    return block;
}

template <class Scalar>
KrylovSpace<Scalar>::KrylovSpace(Operator<Scalar> op, Index size, Index capacity)
    : op_(std::move(op)), basis_(untouched<Dense<Scalar>>(size, std::min(size, capacity) + 1)),
      hessenberg_(basis_.cols(), basis_.cols() - 1) {
    basis_.col(0) = randomBlock<Scalar>(size, 1).normalized();
}

template <class Scalar>
void KrylovSpace<Scalar>::extend(Index dimension) {
    while (dimension_ < dimension && !isFull() && finite_) {
        checkpoint();
        Vector<Scalar> next = op_(basis_.col(dimension_));
        double length = lengthOf(next);
        finite_ = std::isfinite(length);
        if (!finite_)
            return;
        scale_ = std::max(scale_, length);
        auto column = hessenberg_.col(dimension_++);
        column.setZero();
        const auto removeLast = [&](Index count) {
            const auto vectors = basis_.middleCols(dimension_ - count, count);
            const Dense<Scalar> overlap = adjointProduct<Scalar>(vectors, next);
            addProduct<Scalar>(next, -1, vectors, overlap);
            column.segment(dimension_ - count, count) += overlap;
            const double before = std::exchange(length, lengthOf(next));
            return length > safeCancellation * before;
        };
        if (dimension_ >= shortestRecurrence)
            removeLast(2);
        if (!removeLast(dimension_))
            removeLast(dimension_);
        invariant_ = length <= breakdown * scale_ || !std::isnormal(length) || dimension_ == basis_.rows();
        if (!invariant_) {
            column[dimension_] = length;
            basis_.col(dimension_) = next * (1 / length);
        }
    }
}

template <class Scalar>
std::vector<RitzPair> KrylovSpace<Scalar>::ritzPairs() const {
    const Index k = dimension_;
    if (k == 0)
        return {};
    const GeneralEigen eigen = generalEigen(Dense<Scalar>(hessenberg_.topLeftCorner(k, k)));
    std::vector<RitzPair> pairs;
    for (Index j = 0; j < k; ++j)
        pairs.push_back(
            {eigen.values[j], std::abs(hessenberg_(k, k - 1) * eigen.vectors(k - 1, j)), eigen.vectors.col(j)});
    std::sort(pairs.begin(), pairs.end(),
              [](const RitzPair& a, const RitzPair& b) { return std::abs(a.value) > std::abs(b.value); });
    return pairs;
}

// Hyman's recurrence solves all rows of (H - value) y = 0 but the first, from the last upwards. What is left in the
// first row counts towards the residual.
template <class Scalar>
std::vector<RitzPair> KrylovSpace<Scalar>::ritzValues() const {
    constexpr double largestEntry = 1e100;
    const Index k = dimension_;
    const Dense<Complex> h = hessenberg_.topLeftCorner(k + 1, k).template cast<Complex>();
    std::vector<RitzPair> pairs;
    Vector<Complex> y(k);
    for (const Complex value : hessenbergEigenvalues(h.topRows(k))) {
        const auto rowTimesY = [&](Index i) { return (h.row(i).tail(k - i) * y.tail(k - i)).value() - value * y[i]; };
        y[k - 1] = 1;
        for (Index i = k - 1; i > 0; --i) {
            y[i - 1] = -rowTimesY(i) / h(i, i - 1).real();
            if (std::norm(y[i - 1]) > largestEntry)
                y.tail(k - i + 1) *= 1 / std::abs(y[i - 1]);
        }
        pairs.push_back({value, std::hypot(std::abs(rowTimesY(0)), std::abs(h(k, k - 1) * y[k - 1])) / y.norm()});
    }
    std::ranges::sort(pairs, {}, [&](const RitzPair& pair) {
        return -std::norm(pair.value / std::max(scale_, std::numeric_limits<double>::min()));
    });
    return pairs;
}

template <class Scalar>
RitzPair KrylovSpace<Scalar>::hermitianPair(Index position) const {
    const Index k = dimension_;
    const Vector<double> subdiagonal = hessenberg_.block(1, 0, k, k).diagonal().real();
    const auto [value, y] = tridiagonalEigenpair(hessenberg_.diagonal().head(k).real(), subdiagonal, position);
    return {value, std::abs(subdiagonal[k - 1] * y[k - 1]), y.template cast<Complex>()};
}

template <class Scalar>
Vector<Complex> KrylovSpace<Scalar>::vector(const RitzPair& pair) const {
    const auto basis = basis_.leftCols(dimension_);
    if constexpr (isComplex<Scalar>) {
        return product<Complex>(basis, pair.coordinates);
    } else {
        Vector<Complex> x(basis.rows());
        x.real() = product<double>(basis, Vector<double>(pair.coordinates.real()));
        x.imag() = product<double>(basis, Vector<double>(pair.coordinates.imag()));
        return x;
    }
}

template <class Scalar>
SpectrumEnds lanczos(Operator<Scalar> op, Index size, const LanczosOptions& options) {
    KrylovSpace<Scalar> space(std::move(op), size, options.mostSteps);
    // A convergence test costs as much as several steps, so the tests thin out as the space grows.
    for (Index dimension = 12;; dimension += std::max<Index>(4, dimension / 6)) {
        space.extend(dimension);
        if (!space.isFinite())
            throw std::overflow_error("the matrices are too large for double precision");
        const RitzPair bottom = space.hermitianPair(0);
        const RitzPair top = space.hermitianPair(space.dimension() - 1);
        const double target = options.tolerance * std::max(std::abs(bottom.value), std::abs(top.value));
        if (space.isFull() || (top.residual <= target && (options.topOnly || bottom.residual <= target)))
            return {{bottom.value.real(), bottom.residual, space.vector(bottom)},
                    {top.value.real(), top.residual, space.vector(top)}};
    }
}

template Dense<double> randomBlock(Index, Index, unsigned);
template Dense<Complex> randomBlock(Index, Index, unsigned);
template class KrylovSpace<double>;
template class KrylovSpace<Complex>;
template SpectrumEnds lanczos(Operator<double>, Index, const LanczosOptions&);
template SpectrumEnds lanczos(Operator<Complex>, Index, const LanczosOptions&);

} // namespace stabscope

#include "core/projection/frame.h"

#include "core/linalg/arithmetic.h"
#include "core/linalg/columns.h"
#include "core/linalg/graph.h"
#include "core/pair/spectrum.h"
#include "core/support/progress.h"

namespace stabscope {

Splitting::Splitting(const Matrices& matrices)
    : hermitian(matrices.a), parts{matrices.mass.value_or(identityMatrix(matrices.a.rows())),
                                   zeroMatrix(matrices.a.rows())},
      hasUndelayed(matrices.undelayed.has_value()) {
    if (matrices.a.asymmetry() > entryRoundOff) {
        const Matrix half = matrices.a.scaled(0.5);
        hermitian = sumOf(half, adjointOf(half));
        parts[1] = sumOf(half, adjointOf(half).scaled(-1));
    }
    if (hasUndelayed)
        parts.push_back(*matrices.undelayed);
    parts.insert(parts.end(), matrices.delayed.begin(), matrices.delayed.end());
    for (std::size_t j = 0; j < parts.size(); ++j)
        if (!parts[j].isZero())
            acting.push_back(j);
}

template <class Scalar>
Frame<Scalar>::Frame(const Splitting& splitting, Interval lambdas, double shift)
    : splitting_(splitting), lambdas_(lambdas), shift_(shift),
      factors_(Sparse<Scalar>(splitting.hermitian.sparse<Scalar>() + shift * splitting.parts[0].sparse<Scalar>())) {}

template <class Scalar>
Dense<Scalar> Frame<Scalar>::timesPart(std::size_t part, const Dense<Scalar>& y, Side side) const {
    const Matrix& matrix = splitting_.parts[part];
    const auto times = [&](const Sparse<double>& entries) -> Dense<Scalar> {
        return side == Side::Right ? Dense<Scalar>(entries * y) : Dense<Scalar>(entries.transpose() * y);
    };
    if constexpr (isComplex<Scalar>)
        return times(matrix.real()) + Complex(0, side == Side::Right ? 1 : -1) * times(matrix.imaginary());
    else
        return times(matrix.real());
}

template <class Scalar>
Dense<Scalar> Frame<Scalar>::image(std::size_t part, const Dense<Scalar>& block, Side side) const {
    checkpoint();
    return factors_.forward(timesPart(part, factors_.backward(block), side));
}

template <class Scalar>
Vector<Complex> Frame<Scalar>::image(const Weights& weights, const Vector<Complex>& z, Side side) const {
    checkpoint();
    const auto facing = [&](Complex w) { return side == Side::Right ? w : std::conj(w); };
    const Dense<Scalar> y = factors_.backward(toColumns<Scalar>(z));
    Vector<Complex> sum = Vector<Complex>::Zero(size());
    for (const std::size_t j : splitting_.acting)
        sum += facing(j == 0 ? weights[0] - shift_ * weights[1] : weights[j]) * fromColumns(timesPart(j, y, side));
    return facing(weights[1]) * z + fromColumns(factors_.forward(toColumns<Scalar>(sum)));
}

template <class Scalar>
double Frame<Scalar>::doubtOf(const Dense<Scalar>& modes) const {
    const Dense<Scalar> y = factors_.backward(modes);
    const Dense<double> moduli = y.cwiseAbs();
    const Dense<double> spread = magnitudes({splitting_.hermitian, splitting_.parts[0].scaled(shift_)}) * moduli;
    const Dense<Scalar> weighed = timesPart(0, y, Side::Right);
    double doubt = 0;
    for (Index k = 0; k < y.cols(); ++k)
        doubt = std::max(doubt, moduli.col(k).dot(spread.col(k)) / std::real(y.col(k).dot(weighed.col(k))));
    return entryRoundOff * doubt;
}

template class Frame<double>;
template class Frame<Complex>;

} // namespace stabscope

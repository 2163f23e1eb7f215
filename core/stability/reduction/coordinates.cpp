#include "core/stability/reduction/coordinates.h"

#include "core/linalg/arithmetic.h"
#include "core/linalg/columns.h"
#include "core/linalg/graph.h"
#include "core/support/progress.h"
#include "core/system/spectrum.h"

namespace stabscope {
namespace {

constexpr Index mostBalancedFields = 200;
constexpr int balancingSweeps = 20;
/// A coupling that goes one way only is scaled down to about this share of the fields' own feedback.
constexpr double oneWayShare = 1e-2;

} // namespace

Vector<double> balancedUnits(const Matrices& matrices, const Weights& weights) {
    const std::vector<IndexSet> fields =
        connectedComponents(magnitudes({matrices.a, matrices.mass.value_or(matrices.a)}));
    const auto count = std::ssize(fields);
    if (count == 1 || count > mostBalancedFields)
        return Vector<double>::Ones(matrices.a.rows());
    std::vector<Index> fieldOf(matrices.a.rows());
    for (Index k = 0; k < count; ++k)
        for (const Index i : fields[k])
            fieldOf[i] = k;
    Dense<double> strength = Dense<double>::Zero(count, count);
    for (std::size_t k = 0; k < matrices.terms.size(); ++k) {
        const Sparse<double> entries = std::abs(weights[firstTerm + k]) * magnitudes({matrices.terms[k]});
        for (Index j = 0; j < entries.cols(); ++j)
            for (Sparse<double>::InnerIterator entry(entries, j); entry; ++entry)
                strength(fieldOf[entry.row()], fieldOf[j]) += entry.value();
    }
    const double floor = oneWayShare * strength.diagonal().maxCoeff();
    strength.diagonal().setZero();
    Vector<double> units = Vector<double>::Ones(count);
    for (Index turn = 0; turn < balancingSweeps * count; ++turn) {
        const Index k = turn % count;
        const double ratio = (strength.row(k).sum() + floor) / (strength.col(k).sum() + floor);
        const double factor = std::isnormal(ratio) ? std::exp2(std::trunc(std::log2(ratio) / 2)) : 1;
        strength.row(k) /= factor;
        strength.col(k) *= factor;
        units[k] *= factor;
    }
    return units(fieldOf);
}

Splitting::Splitting(const Matrices& matrices, Vector<double> balanced)
    : units(std::move(balanced)),
      hermitian(matrices.a), parts{matrices.massOrIdentity(), zeroMatrix(matrices.a.rows())},
      hasUndelayed(matrices.hasUndelayed) {
    if (matrices.a.asymmetry() > entryRoundOff) {
        hermitian = hermitianPartOf(matrices.a);
        parts[1] = skewPartOf(matrices.a);
    }
    parts.insert(parts.end(), matrices.terms.begin(), matrices.terms.end());
    for (std::size_t j = firstTerm; j < parts.size() && !units.isOnes(0); ++j)
        parts[j] = scaledBetween(units.cwiseInverse().cast<Complex>(), parts[j], units.cast<Complex>());
    for (std::size_t j = 0; j < parts.size(); ++j)
        if (!parts[j].isZero())
            acting.push_back(j);
}

template <class Scalar>
EnergyCoordinates<Scalar>::EnergyCoordinates(const Splitting& splitting, Interval lambdas, double shift)
    : splitting_(splitting), lambdas_(lambdas), shift_(shift),
      factors_(Sparse<Scalar>(splitting.hermitian.sparse<Scalar>() + shift * splitting.parts[0].sparse<Scalar>())) {}

template <class Scalar>
Dense<Scalar> EnergyCoordinates<Scalar>::timesPart(std::size_t part, const Dense<Scalar>& y, Action action) const {
    const Matrix& matrix = splitting_.parts[part];
    const auto times = [&](const Sparse<double>& entries) -> Dense<Scalar> {
        return action == Action::Direct ? Dense<Scalar>(entries * y) : Dense<Scalar>(entries.transpose() * y);
    };
    if constexpr (isComplex<Scalar>)
        return times(matrix.real()) + Complex(0, action == Action::Direct ? 1 : -1) * times(matrix.imaginary());
    else
        return times(matrix.real());
}

template <class Scalar>
Dense<Scalar> EnergyCoordinates<Scalar>::image(std::size_t part, const Dense<Scalar>& block, Action action) const {
    checkpoint();
    return factors_.forward(timesPart(part, factors_.backward(block), action));
}

template <class Scalar>
Vector<Complex> EnergyCoordinates<Scalar>::image(const Weights& weights, const Vector<Complex>& z,
                                                 Action action) const {
    checkpoint();
    const auto facing = [&](Complex w) { return action == Action::Direct ? w : std::conj(w); };
    const Dense<Scalar> y = factors_.backward(toColumns<Scalar>(z));
    Vector<Complex> sum = Vector<Complex>::Zero(size());
    for (const std::size_t j : splitting_.acting)
        sum += facing(j == 0 ? weights[0] - shift_ * weights[1] : weights[j]) * fromColumns(timesPart(j, y, action));
    return facing(weights[1]) * z + fromColumns(factors_.forward(toColumns<Scalar>(sum)));
}

template <class Scalar>
double EnergyCoordinates<Scalar>::eigenvalueError(const Dense<Scalar>& modes) const {
    const Dense<Scalar> y = factors_.backward(modes);
    const Dense<double> moduli = y.cwiseAbs();
    const Dense<double> spread = magnitudes({splitting_.hermitian, splitting_.parts[0].scaled(shift_)}) * moduli;
    const Dense<Scalar> weighed = timesPart(0, y, Action::Direct);
    double absoluteError = 0;
    for (Index k = 0; k < y.cols(); ++k)
        absoluteError =
            std::max(absoluteError, moduli.col(k).dot(spread.col(k)) / std::real(y.col(k).dot(weighed.col(k))));
    return entryRoundOff * absoluteError;
}

template class EnergyCoordinates<double>;
template class EnergyCoordinates<Complex>;

} // namespace stabscope

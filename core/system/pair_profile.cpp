// The joint field of values of a pair. It takes the same route as the pair's field of values.
#include "core/linalg/arithmetic.h"
#include "core/linalg/graph.h"
#include "core/system/field_family.h"
#include "core/system/split.h"

namespace stabscope {
namespace {

/// The paper's limit leaves out errors of the radius below this share of it, and the joint limit's margin covers them.
constexpr double negligibleRadiusError = 1e-8;
/// Up to this size a dense eigenbasis costs less than a subspace for each goal.
constexpr Index largestDenseProfile = 240;

/// An error of A^-1 scales X_1 by a factor near 1. For any other p it may move a small mu by a share of the radius.
void allowForInverse(ProfileAllowances& allowances, double relativeError, double p) {
    if (p == 1)
        allowances.relativeError += relativeError;
    else if (const double share = relativeError * std::max(1.0, std::abs(p - 1)); share > negligibleRadiusError)
        for (const double radius : allowances.radii)
            allowances.absoluteError += share * radius;
}

/// Whether the term only leads from some fields to others. A phase on the first then turns its field, and leaves A
/// alone.
bool couplesOneWay(const Matrix& term, const std::vector<IndexSet>& fields) {
    const Sparse<double> entries = magnitudes({term});
    const Vector<double> ones = Vector<double>::Ones(term.rows());
    const Vector<double> received = entries * ones;
    const Vector<double> given = entries.transpose() * ones;
    return std::ranges::all_of(
        fields, [&](const IndexSet& field) { return received(field).sum() == 0 || given(field).sum() == 0; });
}

} // namespace

Answer<Profile> Pair::profile(double p, const ProfileGoal& goal) const {
    if (const Answer<FieldOfValues> field = radius(p); !field)
        return {std::nullopt, field.note};
    if (const Split* parts = split())
        return parts->withB.profile(p, goal);
    p = commutes() ? 0 : p;
    ProfileAllowances allowances{.relativeError = massError()};
    const std::vector<IndexSet> fields = connectedComponents(magnitudes({a(), matrices_->mass.value_or(a())}));
    for (std::size_t term = 0; term < matrices_->terms.size(); ++term) {
        if (couplesOneWay(matrices_->terms[term], fields))
            allowances.discs.insert(term);
        const FieldOfValues own = *radiusOfTerm(term, p);
        allowances.radii.push_back(own.radius + own.error);
    }

    const auto decomposed = [&]() -> std::optional<Profile> {
        const std::vector<Eigenbasis>& own = (matrices_->mass ? standard() : *this).bases();
        const Spectrum known = spectrumOf(own.front());
        ProfileAllowances all = allowances;
        allowForInverse(all, known.relativeError, p);
        return known.positiveDefinite ? std::optional(familyProfile(own, p, all, goal)) : std::nullopt;
    };
    if (matrices_->mass && !isSparsePencil() && standard().split() != nullptr)
        return standard().profile(p, goal);
    std::optional<Profile> found;
    if (!triesSparse(p) || (size() <= largestDenseProfile && !prefersSparse()))
        found = matrices_->mass && standard().triesSparse(p) ? standard().profile(p, goal).value : decomposed();
    if (!found) {
        ProfileAllowances all = allowances;
        allowForInverse(all, spectrum().relativeError, p);
        found = sparseFamily().profile(matrices_->terms, p, all, goal);
        if (!found->meetsGoal && size() > largestDenseProfile && isDecomposable())
            found = decomposed().value_or(*found);
    }
    // A smaller nu is the safe side.
    for (Polyline* bound : {&found->lower, &found->upper})
        for (Complex& point : *bound)
            point.real(point.real() / (1 + spectrum().relativeError + massError()));
    return {found};
}

// With x = A^(p/2) v, nu = v* A^(p-1) v / v* A^p v. The null vector's equation then gives onM nu + onA + onB mu = 0.
std::optional<JointPoint> Pair::pointOfNullVector(double p, Complex onM, Complex onA, Complex onB) const {
    if (!matrices_->hasOneTerm() || !radius(p))
        return std::nullopt;
    if (const Split* parts = split())
        return parts->withB.pointOfNullVector(p, onM, onA, onB);
    if (matrices_->mass && !triesSparse(p))
        return standard().pointOfNullVector(p, onM, onA, onB);
    const auto nullVectorFor = [&](const Matrix& mass, const Matrix& stiffness, const Matrix& term) {
        return nullVectorOf(sumOf(sumOf(mass.scaled(onM), stiffness.scaled(onA)), term.scaled(onB)), term);
    };
    double nu = notANumber;
    if (commutes() ? triesSparse(0) : triesSparse(p)) {
        p = commutes() ? 0 : p;
        if (const auto v = nullVectorFor(matrices_->massOrIdentity(), a(), b()))
            nu = sparseFamily().quadraticForm(*v, p - 1) / sparseFamily().quadraticForm(*v, p);
    } else {
        const Eigenbasis& basis = bases().front();
        const Matrix diagonal = scaledBetween(basis.lambda, identityMatrix(size()), Vector<Complex>::Ones(size()));
        if (const auto v = nullVectorFor(identityMatrix(size()), diagonal, basis.b)) {
            const Eigen::ArrayXd squares = v->array().abs2() * (basis.lambda.array() / basis.lambda[0]).pow(p);
            nu = (squares / basis.lambda.array()).sum() / squares.sum();
        }
    }
    return nu > 0 && std::isfinite(nu) ? std::optional(JointPoint{nu, -(onM * nu + onA) / onB}) : std::nullopt;
}

} // namespace stabscope

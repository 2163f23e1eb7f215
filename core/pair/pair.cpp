#include "core/pair/pair.h"

#include "core/linalg/arithmetic.h"
#include "core/linalg/dense.h"
#include "core/pair/family.h"
#include "core/pair/terms.h"
#include "core/support/error.h"
#include "core/support/search.h"
#include "core/system/mass.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// From here on, Cholesky factors of a sparse A beat its dense eigenvectors.
constexpr Index smallestSparse = 600;
/// From here on, a field of values is cheaper on a subspace, and up to the other any power of A is.
constexpr Index smallestCompressed = 150;
constexpr Index largestPowered = 120'000;
/// From this size on, a field costs more than the products that show it to be the same for every p, if rows are this
/// short.
constexpr Index smallestCommuted = 50;
constexpr Index mostCommutedInARow = 40;
/// A subspace that leaves a larger share of the radius in doubt has failed, and a dense matrix is better if it fits.
constexpr double failedCompression = 1e-7;
/// Beyond this the eigenvalues of A^-1 B would take longer than the field of values itself.
constexpr Index ratioEigenvalueLimit = 1200;
/// Rounding to six digits leaves this much asymmetry, which the limit allows for.
constexpr double roundedAsymmetry = 1e-5;
/// Up to this it may still be rounding, and a note says so.
constexpr double nearlyHermitian = 1e-2;
/// When the diagonal of A spreads by more than this, Cholesky's factors keep digits that its eigenvectors lose.
constexpr double gradedSpread = 1e6;

/// The guarantee with an undelayed term rests on its field's boundary, so that is refined as far as is cheap.
constexpr Index largestFinelyOutlined = 60;
constexpr double fineBoundary = 2e-6;
/// The field of one delay among several is only drawn, for which half a pixel is enough.
constexpr double drawnBoundary = 1.5e-3;

/// The bits of the best p. Radii from a subspace have too few digits to place a smooth minimum any better.
constexpr int bestBits = 26;
constexpr int sparseBestBits = 16;
/// A search that stops this near an end of its range was heading for it.
constexpr double nearEnd = 1e-3;

std::string whyNoField(const Matrices& matrices, const Spectrum& spectrum) {
    const Matrix& a = matrices.a;
    const std::string start = "The field of values needs a Hermitian positive definite A, and ";
    if (matrices.mass && !spectrum.hermitian && !isHermitianPositiveDefinite(*matrices.mass))
        return "The field of values needs Hermitian positive definite A and M, and this M is not.";
    if (a.isZero())
        return start + "here A is 0.";
    if (spectrum.looksNegated && !matrices.signIsCertain)
        return start + "this A has no positive eigenvalue. Is your sign convention y′ = Ay + …? Here the equation is "
                       "y′ = −Ay + …, so then change the sign of A.";
    if (spectrum.hermitian && spectrum.smallest < 0)
        return start + fmt::format("this A has the eigenvalue {:.6g}.", *spectrum.smallest);
    if (spectrum.hermitian)
        return start + "this A is singular to working precision.";
    if (const double asymmetry = a.asymmetry(); asymmetry < nearlyHermitian)
        return start + fmt::format("this A is Hermitian only to a relative {:.1g}. If that is rounding, give it with "
                                   "all its digits, or use (A + A*)/2.",
                                   asymmetry);
    return start + "this A is not Hermitian.";
}

template <class Scalar>
std::optional<Dense<Complex>> ratio(const Matrix& a, const Matrix& b) {
    const std::optional<Dense<Scalar>> x = leftDivide(a.dense<Scalar>(), b.dense<Scalar>());
    return x ? std::optional<Dense<Complex>>(x->template cast<Complex>()) : std::nullopt;
}

Matrices checked(Matrices matrices) {
    const Index size = matrices.a.rows();
    if (size != matrices.a.columns() || size == 0)
        throw InputError(fmt::format("A must be square, and is {}×{}", size, matrices.a.columns()));
    for (const Matrix& b : matrices.all()) {
        if (b.rows() != size || b.columns() != size)
            throw InputError(fmt::format("B is {}×{}, and must be {}×{} like A", b.rows(), b.columns(), size, size));
        if (!b.isFinite())
            throw InputError("A and B must be finite, and hold NaN or infinity");
    }
    if (matrices.undelayed && matrices.undelayed->isZero())
        matrices.undelayed.reset();
    return matrices.mass && isDiagonal(*matrices.mass) ? checked(withoutMass(matrices)) : matrices;
}

/// The last of the terms is the undelayed one.
void setUndelayedApart(std::optional<std::vector<Mode>>& modes) {
    for (std::size_t i = 0; modes && i < modes->size(); ++i) {
        (*modes)[i].undelayed = (*modes)[i].further.back();
        (*modes)[i].further.pop_back();
    }
}

std::string needOfModes(const Matrices& matrices) {
    return fmt::format("The limits by mode need {} to be simultaneously diagonalizable, and ",
                       matrices.hasOneTerm() && !matrices.mass ? "A and B" : "all the matrices");
}

std::string tooManyModes(Index size) {
    return fmt::format("A and B seem to commute, but their modes were not computed: {} unknowns are too many for a "
                       "dense decomposition.",
                       size);
}

} // namespace

Pair::Pair(Matrix a, Matrix b) : Pair(Matrices{std::move(a), {std::move(b)}}) {}

Pair::Pair(const Matrices& matrices) : matrices_(std::make_shared<const Matrices>(checked(matrices))) {}

const Matrix& Pair::a() const {
    return matrices_->a;
}

const Matrix& Pair::b() const {
    return matrices_->delayed.front();
}

bool Pair::isReal() const {
    return matrices_->isReal();
}

/// A = H + K, with H Hermitian.
struct Pair::Split {
    Pair withB;    ///< H and the terms
    Pair withRest; ///< H and K
    std::string note;

    Split(const Matrix& h, const Matrix& k, const Matrices& given)
        : withB(Matrices{h, given.delayed, given.undelayed}), withRest(h, k) {}
};

const Pair::Split* Pair::split() const {
    const auto compute = [&]() -> std::shared_ptr<const Split> {
        if (matrices_->mass || isHermitian(a()) || a().asymmetry() > roundedAsymmetry)
            return nullptr;
        const Sparse<Complex> half = 0.5 * a().sparse<Complex>();
        const Sparse<Complex> mirrored = half.adjoint();
        auto parts =
            std::make_shared<Split>(Sparse<Complex>(half + mirrored), Sparse<Complex>(half - mirrored), *matrices_);
        parts->note = fmt::format("A is {} only to a relative {:.1g}. The field of values is that of (A + A*)/2, and "
                                  "its limit allows for the rest.",
                                  a().isReal() ? "symmetric" : "conjugate symmetric", a().asymmetry());
        return parts;
    };
    return split_.get(compute).get();
}

const Pair& Pair::standard() const {
    return *standard_.get([&] { return std::make_shared<const Pair>(withoutMass(*matrices_)); });
}

bool Pair::isSparsePencil() const {
    return sparsePencil_.get([&] {
        return size() >= smallestSparse && a().isSparse() && matrices_->mass->isSparse() && isHermitian(a()) &&
               isHermitianPositiveDefinite(*matrices_->mass);
    });
}

double Pair::massError() const {
    return massError_.get([&] { return matrices_->mass ? epsilon * scaledCondition(*matrices_->mass) : 0; });
}

double Pair::skewRadius(double p) const {
    if (matrices_->mass)
        return isSparsePencil() || !spectrum().positiveDefinite ? 0 : standard().skewRadius(p);
    if (split() == nullptr)
        return 0;
    const Answer<FieldOfValues> rest = split()->withRest.radius(p);
    return rest ? rest->radius + rest->error : infinity;
}

bool Pair::prefersSparse() const {
    if (matrices_->mass)
        return isSparsePencil();
    const Vector<double> diagonal = a().real().diagonal();
    const bool graded = diagonal.minCoeff() > 0 && diagonal.maxCoeff() > gradedSpread * diagonal.minCoeff();
    return (size() >= smallestSparse && a().isSparse()) || (graded && a().nonZeros() > size());
}

bool Pair::isDecomposable() const {
    return size() <= hermitianEigenLimit || !a().isSparse();
}

bool Pair::commutes() const {
    return commutes_.get([&] {
        const std::vector<Matrix> terms = matrices_->terms();
        return !matrices_->mass && size() >= smallestCommuted &&
               std::all_of(terms.begin(), terms.end(), [&](const Matrix& b) {
                   return a().nonZeros() + b.nonZeros() <= mostCommutedInARow * size() && mayCommute(a(), b) &&
                          commuteExactly(a(), b);
               });
    });
}

bool Pair::allowsEveryP() const {
    return isDecomposable() || size() <= largestPowered;
}

bool Pair::triesSparse(double p) const {
    if (needsNoDecomposition(p) && prefersSparse())
        return true;
    // Modes that share the boundary, as those of commuting matrices may, fill any subspace.
    const bool isLarge = matrices_->mass ? isSparsePencil() : size() >= smallestCompressed && a().isSparse();
    return isLarge && allowsEveryP() && !(isDecomposable() && modes());
}

const std::vector<Eigenbasis>& Pair::bases() const {
    return bases_.get([&] { return eigenbases(a(), matrices_->terms()); });
}

const Spectrum& Pair::spectrum() const {
    return spectrum_.get([&] {
        if (matrices_->mass)
            return isSparsePencil()                                 ? sparsePencilSpectrum(a(), *matrices_->mass)
                   : size() <= generalEigenLimit || !a().isSparse() ? standard().spectrum()
                                                                    : Spectrum{};
        if (isHermitian(a()))
            return prefersSparse() ? sparseHermitianSpectrum(a()) : spectrumOf(bases().front());
        Spectrum own = generalSpectrum(a());
        if (split() == nullptr)
            return own;
        Spectrum rounded = split()->withB.spectrum();
        rounded.values = std::move(own.values);
        return rounded;
    });
}

const Pair::Decoupling& Pair::decoupling() const {
    return decoupling_.get([&] { return matrices_->mass ? decoupleUnderMass() : decouple(); });
}

Pair::Decoupling Pair::decouple() const {
    const std::vector<Matrix> all = matrices_->all();
    Decoupling found{false, {}, triangularModesOf(all)};
    const bool hermitian = isHermitian(a());
    if (!std::all_of(all.begin() + 1, all.end(), [&](const Matrix& term) { return mayCommute(a(), term); }))
        found.modes.note = needOfModes(*matrices_) + "they do not commute.";
    else if (hermitian ? !isDecomposable() : size() > generalEigenLimit)
        found = {hermitian && matrices_->hasOneTerm() && commutes() && commuteExactly(b(), adjointOf(b()))
                     ? std::optional(true)
                     : std::nullopt,
                 {std::nullopt, tooManyModes(size())},
                 found.equations};
    else if (const auto modes = hermitian ? commonModesOf(bases()) : commonModesOf(all))
        found = {true, {modes}, modes};
    else
        found.modes.note = needOfModes(*matrices_) +
                           (matrices_->hasOneTerm() ? "although they commute, or nearly, " : "") +
                           "they have no common eigenbasis.";
    if (matrices_->undelayed) {
        setUndelayedApart(found.modes.value);
        setUndelayedApart(found.equations);
    }
    return found;
}

Pair::Decoupling Pair::decoupleUnderMass() const {
    if (!mayCommuteUnderMass(*matrices_))
        return {false, {std::nullopt, needOfModes(*matrices_) + "they do not commute."}};
    if (isSparsePencil() ? !isDecomposable() : size() > generalEigenLimit)
        return {std::nullopt, {std::nullopt, tooManyModes(size())}};
    Decoupling found = standard().decoupling();
    for (std::optional<std::vector<Mode>>* modes : {&found.modes.value, &found.equations})
        for (std::size_t i = 0; *modes && i < (*modes)->size(); ++i) {
            Mode& mode = (**modes)[i];
            mode.error += massError() * (std::abs(mode.lambda) + std::abs(mode.undelayed) + delayedStrength(mode));
        }
    return found;
}

const Answer<std::vector<Complex>>& Pair::ratioEigenvalues() const {
    return ratioEigenvalues_.get([&]() -> Answer<std::vector<Complex>> {
        if (!matrices_->hasOneTerm())
            return {std::nullopt, "There are several explicit terms, and so no single A⁻¹B."};
        if (size() > ratioEigenvalueLimit)
            return {std::nullopt,
                    fmt::format("The eigenvalues of A⁻¹B are skipped above {} unknowns.", ratioEigenvalueLimit)};
        const auto x = isReal() ? ratio<double>(a(), b()) : ratio<Complex>(a(), b());
        if (!x)
            return {std::nullopt, "A is singular, so A⁻¹B does not exist."};
        return {eigenvaluesOf(*x)};
    });
}

Answer<FieldOfValues> Pair::computeField(std::size_t term, double p, const FieldOptions& options) const {
    if (!std::isfinite(p))
        throw InputError(fmt::format("p must be a finite number, and is {}", p));
    if (!spectrum().positiveDefinite)
        return {std::nullopt, whyNoField(*matrices_, spectrum())};
    if (const Split* parts = split()) {
        const Answer<FieldOfValues> field =
            options.withBoundary ? parts->withB.fieldOfTerm(term, p) : parts->withB.radiusOfTerm(term, p);
        return {field.value, field ? parts->note : field.note};
    }
    if (p != 0 && commutes())
        return options.withBoundary ? fieldOfTerm(term, 0) : radiusOfTerm(term, 0);
    if (!triesSparse(p))
        return decomposedField(term, p, options);
    const SparseFamily& family = *sparseFamily_.get([&] {
        return SparseFamily::of(*matrices_, {*spectrum().smallest, *spectrum().largest});
    });
    Answer<FieldOfValues> field = family.field(matrices_->terms()[term], p, options);
    if (isDecomposable() && !needsNoDecomposition(p) && (!field || field->error > failedCompression * field->radius))
        return decomposedField(term, p, options);
    if (field)
        field.value->error += field->radius * spectrum().relativeError * std::max(1.0, std::abs(p - 1));
    return field;
}

Answer<FieldOfValues> Pair::decomposedField(std::size_t term, double p, const FieldOptions& options) const {
    if (!isDecomposable())
        return {std::nullopt, fmt::format("Above {} unknowns the field of values is computed for p = 0, 1 and 2 "
                                          "only, so p = {} was skipped.",
                                          largestPowered, p)};
    if (matrices_->mass) {
        Answer<FieldOfValues> found = standard().computeField(term, p, options);
        if (found)
            found.value->error += found->radius * massError();
        return found;
    }
    const Spectrum decomposed = spectrumOf(bases()[term]);
    if (!decomposed.positiveDefinite)
        return {std::nullopt,
                fmt::format("The eigenvalues of A spread too far for its powers at p = {}. Choose p = 0, 1 or 2.", p)};
    std::optional<FieldOfValues> field = familyField(bases()[term], p, options);
    if (!field)
        return {std::nullopt, overflowAt(p)};
    field->error += field->radius * decomposed.relativeError * std::max(1.0, std::abs(p - 1));
    return {std::move(field)};
}

double Pair::boundaryTolerance(std::size_t term) const {
    if (term == matrices_->delayed.size())
        return size() <= largestFinelyOutlined ? fineBoundary : FieldOptions{}.boundaryTolerance;
    return matrices_->hasOneTerm() || prefersSparse() ? FieldOptions{}.boundaryTolerance : drawnBoundary;
}

Answer<FieldOfValues> Pair::fieldOfTerm(std::size_t term, double p) const {
    return fields_.get({term, p}, [&] {
        const double tolerance = boundaryTolerance(term);
        return computeField(term, p,
                            {true, tolerance, tolerance == drawnBoundary ? tolerance : FieldOptions{}.radiusTolerance});
    });
}

Answer<FieldOfValues> Pair::radiusOfTerm(std::size_t term, double p) const {
    return radii_.get({term, p}, [&] { return computeField(term, p, {.withBoundary = false}); });
}

Answer<FieldOfValues> Pair::sumOfFields(double p, bool withBoundary) const {
    const std::size_t delayed = matrices_->delayed.size();
    Answer<FieldOfValues> sum{FieldOfValues{.boundary = {0}}};
    if (matrices_->undelayed)
        sum = withBoundary ? fieldOfTerm(delayed, p) : radiusOfTerm(delayed, p);
    double thickness = 0;
    for (std::size_t term = 0; term < delayed && sum; ++term) {
        Answer<FieldOfValues> own = radiusOfTerm(term, p);
        if (!own)
            return own;
        thickness += own->radius;
        sum.value->error += own->error;
        sum.note = own.note;
    }
    if (!sum)
        return sum;
    FieldOfValues& field = *sum.value;
    field.boundary = withBoundary ? ThickenedSet{field.boundary, thickness}.outline() : Polyline{};
    field.radius += thickness;
    field.farthest = std::polar(field.radius, std::arg(field.farthest));
    return sum;
}

Answer<FieldOfValues> Pair::field(double p) const {
    return matrices_->hasOneTerm() ? fieldOfTerm(0, p)
                                   : fields_.get({matrices_->terms().size(), p}, [&] { return sumOfFields(p, true); });
}

Answer<FieldOfValues> Pair::radius(double p) const {
    return matrices_->hasOneTerm() ? radiusOfTerm(0, p) : sumOfFields(p, false);
}

double Pair::bestP() const {
    return bestP_.get([&] {
        const auto r = [&](double p) {
            const Answer<FieldOfValues> found = radius(p);
            return found ? found->radius : infinity;
        };
        std::vector<double> candidates{1, 2};
        // log r(p) is convex, but may have its minimum at a kink, where the radius is only as precise as p.
        if (allowsEveryP() && radius(0)) {
            const Interval range = r(2) < r(1)   ? Interval{1, highestP}
                                   : r(0) < r(1) ? Interval{lowestP, 1}
                                                 : Interval{0, 2};
            const double found = minimise(r, range, triesSparse(0.5) ? sparseBestBits : bestBits).at;
            candidates.insert(candidates.end(), {found - range.from < range.length() * nearEnd ? range.from : 0,
                                                 range.to - found < range.length() * nearEnd ? range.to : 0, found});
        }
        double best = 0;
        for (const double p : candidates)
            if (r(p) < r(best) * (1 - FieldOptions{}.radiusTolerance))
                best = p;
        return best;
    });
}

} // namespace stabscope

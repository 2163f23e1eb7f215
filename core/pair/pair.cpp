#include "core/pair/pair.h"

#include "core/linalg/dense.h"
#include "core/pair/family.h"
#include "core/support/error.h"
#include "core/support/search.h"

#include <fmt/format.h>

namespace stabscope {
namespace {

/// From here on, Cholesky factors of a sparse A beat its dense eigenvectors.
constexpr Index smallestSparse = 600;
/// Beyond this the eigenvalues of A^-1 B would take longer than the field of values itself.
constexpr Index ratioEigenvalueLimit = 1200;
/// Rounding to six digits leaves this much asymmetry, which the limit allows for.
constexpr double roundedAsymmetry = 1e-5;
/// Up to this it may still be rounding, and a note says so.
constexpr double nearlyHermitian = 1e-2;
/// When the diagonal of A spreads by more than this, Cholesky's factors keep digits that its eigenvectors lose.
constexpr double gradedSpread = 1e6;

std::string whyNoField(const Matrix& a, const Spectrum& spectrum) {
    const std::string start = "The field of values needs a Hermitian positive definite A, and ";
    if (spectrum.looksNegated)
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

} // namespace

Pair::Pair(Matrix a, Matrix b) : a_(std::move(a)), b_(std::move(b)) {
    if (a_.rows() != a_.columns() || a_.rows() == 0)
        throw InputError(fmt::format("A must be square, and is {}×{}", a_.rows(), a_.columns()));
    if (b_.rows() != a_.rows() || b_.columns() != a_.rows())
        throw InputError(fmt::format("B is {}×{}, and must be {}×{} like A", b_.rows(), b_.columns(), size(), size()));
    if (!a_.isFinite() || !b_.isFinite())
        throw InputError("A and B must be finite, and hold NaN or infinity");
}

/// A = H + K, with H Hermitian.
struct Pair::Split {
    Pair withB;    ///< H and B
    Pair withRest; ///< H and K
    std::string note;

    Split(const Matrix& h, const Matrix& k, const Matrix& b) : withB(h, b), withRest(h, k) {}
};

const Pair::Split* Pair::split() const {
    const auto compute = [&]() -> std::shared_ptr<const Split> {
        if (isHermitian(a_) || a_.asymmetry() > roundedAsymmetry)
            return nullptr;
        const Sparse<Complex> half = 0.5 * a_.sparse<Complex>();
        const Sparse<Complex> mirrored = half.adjoint();
        auto parts = std::make_shared<Split>(Sparse<Complex>(half + mirrored), Sparse<Complex>(half - mirrored), b_);
        parts->note = fmt::format("A is {} only to a relative {:.1g}. The field of values is that of (A + A*)/2, and "
                                  "its limit allows for the rest.",
                                  a_.isReal() ? "symmetric" : "conjugate symmetric", a_.asymmetry());
        return parts;
    };
    return split_.get(compute).get();
}

double Pair::skewRadius(double p) const {
    if (split() == nullptr)
        return 0;
    const Answer<FieldOfValues> rest = split()->withRest.radius(p);
    return rest ? rest->radius + rest->error : infinity;
}

bool Pair::prefersSparse() const {
    const Vector<double> diagonal = a_.real().diagonal();
    const bool graded = diagonal.minCoeff() > 0 && diagonal.maxCoeff() > gradedSpread * diagonal.minCoeff();
    return (size() >= smallestSparse && a_.isSparse()) || (graded && a_.nonZeros() > size());
}

bool Pair::allowsEveryP() const {
    return size() <= hermitianEigenLimit || !a_.isSparse();
}

const Eigenbasis& Pair::basis() const {
    return basis_.get([&] { return eigenbasis(a_, b_); });
}

const Spectrum& Pair::spectrum() const {
    return spectrum_.get([&] {
        if (isHermitian(a_))
            return prefersSparse() ? sparseHermitianSpectrum(a_) : spectrumOf(basis());
        Spectrum own = generalSpectrum(a_);
        if (split() == nullptr)
            return own;
        Spectrum rounded = split()->withB.spectrum();
        rounded.values = std::move(own.values);
        return rounded;
    });
}

const Pair::Decoupling& Pair::decoupling() const {
    return decoupling_.get([&]() -> Decoupling {
        using Modes = Answer<std::vector<Mode>>;
        const std::string start = "The limits by mode need A and B to be simultaneously diagonalizable, and ";
        const auto triangular = triangularModes(a_, b_);
        if (!mayCommute(a_, b_))
            return {false, Modes::none(start + "they do not commute."), triangular};
        const bool hermitian = isHermitian(a_);
        if (hermitian ? !allowsEveryP() : size() > generalEigenLimit)
            return {std::nullopt,
                    Modes::none(fmt::format("A and B seem to commute, but their modes were not computed: {} unknowns "
                                            "are too many for a dense decomposition.",
                                            size())),
                    triangular};
        const auto modes = hermitian ? commonModes(basis()) : commonModes(a_, b_);
        if (!modes)
            return {false, Modes::none(start + "although they commute, or nearly, they have no common eigenbasis."),
                    triangular};
        return {true, {modes}, modes};
    });
}

const Answer<std::vector<Complex>>& Pair::ratioEigenvalues() const {
    return ratioEigenvalues_.get([&]() -> Answer<std::vector<Complex>> {
        if (size() > ratioEigenvalueLimit)
            return {std::nullopt,
                    fmt::format("The eigenvalues of A⁻¹B are skipped above {} unknowns.", ratioEigenvalueLimit)};
        const auto x = isReal() ? ratio<double>(a_, b_) : ratio<Complex>(a_, b_);
        if (!x)
            return {std::nullopt, "A is singular, so A⁻¹B does not exist."};
        return {eigenvaluesOf(*x)};
    });
}

Answer<FieldOfValues> Pair::computeField(double p, const FieldOptions& options) const {
    if (!std::isfinite(p))
        throw InputError(fmt::format("p must be a finite number, and is {}", p));
    if (!spectrum().positiveDefinite)
        return {std::nullopt, whyNoField(a_, spectrum())};
    if (const Split* parts = split()) {
        const Answer<FieldOfValues> field = options.withBoundary ? parts->withB.field(p) : parts->withB.radius(p);
        return {field.value, field ? parts->note : field.note};
    }
    std::optional<FieldOfValues> field;
    double relativeError = spectrum().relativeError;
    if (prefersSparse() && needsNoDecomposition(p)) {
        field = sparseFamilyField(a_, b_, p, options);
    } else if (allowsEveryP()) {
        const Spectrum decomposed = spectrumOf(basis());
        if (!decomposed.positiveDefinite)
            return {std::nullopt, fmt::format("The eigenvalues of A spread too far for its powers at p = {}. Choose "
                                              "p = 0, 1 or 2.",
                                              p)};
        relativeError = decomposed.relativeError;
        field = familyField(basis(), p, options);
    } else {
        return {std::nullopt, fmt::format("Above {} unknowns the field of values is computed for p = 0, 1 and 2 "
                                          "only, so p = {} was skipped.",
                                          hermitianEigenLimit, p)};
    }
    if (!field)
        return {std::nullopt, fmt::format("At p = {} the powers of A overflow. Choose a p nearer to 1.", p)};
    field->error += field->radius * relativeError * std::max(1.0, std::abs(p - 1));
    return {std::move(field)};
}

Answer<FieldOfValues> Pair::field(double p) const {
    return fields_.get(p, [&] { return computeField(p, {}); });
}

Answer<FieldOfValues> Pair::radius(double p) const {
    // The sparse way spends its time on the subspace, after which the boundary is all but free.
    if (prefersSparse() && needsNoDecomposition(p))
        return field(p);
    return radii_.get(p, [&] { return computeField(p, {.withBoundary = false}); });
}

double Pair::bestP() const {
    return bestP_.get([&] {
        const auto r = [&](double p) {
            const Answer<FieldOfValues> found = radius(p);
            return found ? found->radius : infinity;
        };
        std::vector<double> candidates{1, 2};
        // log r(p) is convex, but may have its minimum at a kink, where the radius is only as precise as p.
        if (allowsEveryP() && radius(0))
            candidates.insert(candidates.end(), {lowestP, highestP, minimise(r, {lowestP, highestP}, 26).at});
        double best = 0;
        for (const double p : candidates)
            if (r(p) < r(best) * (1 - FieldOptions{}.radiusTolerance))
                best = p;
        return best;
    });
}

} // namespace stabscope

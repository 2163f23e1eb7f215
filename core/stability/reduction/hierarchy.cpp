#include "core/stability/reduction/hierarchy.h"

#include "core/linalg/graph.h"
#include "core/linalg/krylov.h"
#include "core/stability/reduction/reduced_basis.h"
#include "core/stability/stability_solver.h"
#include "core/system/decoupling.h"
#include "core/system/mass.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Above this size, the vectors would take gigabytes.
constexpr Index largestReduced = 300'000;
/// Each level of the hierarchy doubles the subspace.
constexpr Index firstLevelSize = 12;
constexpr std::size_t mostLevels = 5;
constexpr double mostStoredNumbers = 8e7;
/// A reduced system must be this many times smaller, to be worth trying before the whole.
constexpr Index leastReduction = 6;
/// Beside its factorisation, a sample of a band takes as long as this many multiplications for each row.
constexpr double overheadOfARow = 100;
/// With its rounds of corrections and its certificate, a subspace takes about this many times the samples.
constexpr double samplesOnSubspace = 3;
/// Above this relative thickness of the complement's enclosure, a higher level helps more than corrections do, if it
/// lowers the thickness by this factor.
constexpr double acceptableThickness = 0.7;
constexpr double worthwhileThinning = 0.93;
/// Other units are worth a hierarchy of their own if they change a coupling between two fields by this factor.
constexpr double worthwhileRescaling = 4;
/// The rounds of corrections on one level. A simple root takes two.
constexpr int mostCorrectionRounds = 6;
/// Residual directions are corrected down to this coupling, up to eight at once: a square's modes come in 4s and 8s.
constexpr double correctedCoupling = 0.25;
constexpr Index mostResidualDirections = 8;
/// The whole system's small-gain test uses energy coordinates whose shifts grow in this ratio. Each shift serves the
/// frequencies near it, with a margin for those between two samples.
constexpr double shiftRatio = 6;
constexpr std::size_t mostShifts = 7;
/// A last shift, of this many times the spectrum's width, serves methods whose sigma nearly vanishes on the circle.
constexpr double lastShift = 30;
constexpr double smallGainRatio = 0.85;
/// The coordinates' shift is a quarter of this mode's distance from the lowest, so that no soft mode swamps the others.
constexpr Index scaleMode = 3;
constexpr Index scaleSteps = 10;
/// To find that mode, a shift of this share of the spectrum's width makes H definite beyond round-off.
constexpr double definiteShift = 1e-11;

struct ReducedSystem {
    explicit ReducedSystem(Reduction given) : reduction(std::move(given)) {}

    Reduction reduction;
    StabilitySolver solver{reduction.matrices, StabilitySolver::Strategy::Direct};
};

template <class Scalar>
class HierarchyOf final : public SubspaceHierarchy {
public:
    /// `matrices` must outlive it. Without them, the fields keep the units of the splitting.
    HierarchyOf(const Matrices* matrices, Splitting splitting, Interval lambdas, Index largest)
        : matrices_(matrices), splitting_(std::move(splitting)), lambdas_(lambdas),
          coordinates_(splitting_, lambdas, shiftOf(splitting_, lambdas)), largest_(largest) {
        const double numbers = 2 * static_cast<double>(coordinates_.size() * std::ssize(splitting_.acting));
        while (levelCount_ < mostLevels &&
               static_cast<double>(firstLevelSize << levelCount_) * numbers <= mostStoredNumbers &&
               (firstLevelSize << levelCount_) <= largest_)
            ++levelCount_;
    }

    [[nodiscard]] bool certifies(const Attempts& attempts) const override {
        for (std::size_t level = 0; level < levelCount_ && coordinates_.exists();) {
            const Outcome outcome = tryOn(level, attempts);
            if (outcome.certified || (outcome.rebalanced && outcome.rebalanced->certifies(attempts)))
                return true;
            level = outcome.nextLevel;
        }
        return false;
    }

private:
    struct Level {
        ReducedBasis<Scalar> subspace;
        Enclosure complement;
    };
    struct Outcome {
        bool certified = false;
        std::size_t nextLevel = mostLevels;
        std::shared_ptr<const SubspaceHierarchy> rebalanced; ///< is tried in place of the next level
    };

    static double shiftOf(const Splitting& splitting, Interval lambdas) {
        const double trialShift = definiteShift * std::max({lambdas.length(), std::abs(lambdas.from)}) - lambdas.from;
        const EnergyCoordinates<Scalar> coordinates(splitting, lambdas, trialShift);
        if (!coordinates.exists())
            return notANumber;
        KrylovSpace<Scalar> space([&](const Vector<Scalar>& z) -> Vector<Scalar> { return coordinates.image(0, z); },
                                  coordinates.size(), scaleSteps);
        space.extend(scaleSteps);
        if (!space.isFinite())
            return notANumber;
        const double mass = space.hermitianPair(std::max<Index>(space.dimension() - scaleMode, 0)).value.real();
        return std::max(-lambdas.from, 0.0) + 1 / std::max(mass, coordinates.masses().from) / 4;
    }

    [[nodiscard]] const Level& levelAt(std::size_t level) const {
        return levels_[level].get([&] {
            const ReducedBasis<Scalar> below = level == 0 ? ReducedBasis(coordinates_) : levelAt(level - 1).subspace;
            ReducedBasis<Scalar> subspace = below.widened((firstLevelSize << level) - below.size());
            return Level{subspace, subspace.complement()};
        });
    }

    [[nodiscard]] bool hasSmallGain(const Weights& weights) const {
        const double unit = lambdas_.from + coordinates_.shift();
        const double frequency = std::abs(weights[0] / weights[1]);
        for (std::size_t k = 0; k <= mostShifts; ++k) {
            const double scale =
                k == mostShifts ? lastShift * lambdas_.length() : unit * std::pow(shiftRatio, static_cast<double>(k));
            if (k == mostShifts ? frequency < shiftRatio * unit
                                : k > 0 && scale > std::min(frequency, lambdas_.length()))
                continue;
            const std::optional<Enclosure>& whole = wholeEnclosures_[k].get([&]() -> std::optional<Enclosure> {
                if (k == 0)
                    return ReducedBasis(coordinates_).complement();
                const EnergyCoordinates<Scalar> shifted(splitting_, lambdas_, scale - lambdas_.from);
                return shifted.exists() ? std::optional(ReducedBasis(shifted).complement()) : std::nullopt;
            });
            if (whole && whole->relativeThickness(weights) < smallGainRatio)
                return true;
        }
        return false;
    }

    /// The lowest level from `level` on whose complement's enclosure is thin enough at these weights, or mostLevels.
    [[nodiscard]] std::size_t levelFor(const Weights& weights, std::size_t level) const {
        for (;; ++level) {
            const double relativeThickness = levelAt(level).complement.relativeThickness(weights);
            if (relativeThickness < acceptableThickness)
                return level;
            if (level + 1 == levelCount_ ||
                (relativeThickness < 1 &&
                 levelAt(level + 1).complement.relativeThickness(weights) > worthwhileThinning * relativeThickness))
                return relativeThickness < 1 ? level : mostLevels;
        }
    }

    /// Far left of the axis the delayed terms outweigh the others, and other units balance the fields. Null if the
    /// present ones do about as well.
    [[nodiscard]] std::shared_ptr<const SubspaceHierarchy> rebalancedFor(const Weights& weights) const {
        if (matrices_ == nullptr)
            return nullptr;
        const Vector<double> units = balancedUnits(*matrices_, weights);
        const Vector<double> change = units.cwiseQuotient(splitting_.units);
        if (!(change.maxCoeff() >= worthwhileRescaling * change.minCoeff()))
            return nullptr;
        return rebalanced_.get(units, [&] {
            return std::make_shared<const HierarchyOf>(nullptr, Splitting(*matrices_, units), lambdas_, largest_);
        });
    }

    [[nodiscard]] Outcome tryOn(std::size_t level, const Attempts& attempts) const {
        ReducedBasis<Scalar> subspace = levelAt(level).subspace;
        std::shared_ptr<const ReducedSystem> reduced = reducedSystems_[level].get(
            [&] { return std::make_shared<const ReducedSystem>(subspace.reduction(levelAt(level).complement)); });
        const auto failuresOf = [&](const Attempt& attempt) {
            const std::optional<Certificate> certificate = attempt(reduced->solver);
            return certificate ? failedChecksOf(*certificate, reduced->reduction, lambdas_,
                                                [&](const Weights& w) { return hasSmallGain(w); })
                               : std::nullopt;
        };
        for (int round = 0;; ++round) {
            std::optional<std::vector<FailedCheck>> failures = failuresOf(attempts.quick);
            if (!failures || failures->empty())
                failures = failuresOf(attempts.full);
            if (!failures || failures->empty())
                return {failures.has_value()};
            std::vector<typename ReducedBasis<Scalar>::Correction> corrections;
            for (const FailedCheck& failure : *failures) {
                if (levelAt(level).complement.relativeThickness(failure.weights) >= acceptableThickness)
                    if (auto other = rebalancedFor(failure.weights))
                        return {.rebalanced = std::move(other)};
                if (const std::size_t needed = levelFor(failure.weights, level); needed > level)
                    return {false, needed};
                corrections.push_back(
                    {failure.weights, reduced->reduction.residualDirections(failure.weights, correctedCoupling,
                                                                            mostResidualDirections)});
            }
            const Index before = subspace.size();
            if (round == mostCorrectionRounds || before > (firstLevelSize << level) + 4 * firstLevelSize ||
                (subspace = subspace.corrected(corrections)).size() == before)
                return {false, level + 1};
            if (subspace.size() > largest_)
                return {};
            reduced = std::make_shared<const ReducedSystem>(subspace.reduction(levelAt(level).complement));
        }
    }

    const Matrices* matrices_;
    Splitting splitting_;
    Interval lambdas_;
    EnergyCoordinates<Scalar> coordinates_;
    Index largest_; ///< the most vectors in a subspace
    std::size_t levelCount_ = 0;
    std::array<Once<Level>, mostLevels> levels_;
    std::array<Once<std::shared_ptr<const ReducedSystem>>, mostLevels> reducedSystems_;
    std::array<Once<std::optional<Enclosure>>, mostShifts + 1> wholeEnclosures_;
    Memo<Vector<double>, std::shared_ptr<const SubspaceHierarchy>> rebalanced_{2};
};

bool suitsReduction(const Pair& pair) {
    const Matrices& matrices = pair.matrices();
    if (pair.size() < smallestReduced || pair.size() > largestReduced || !pair.a().isSparse() ||
        (matrices.mass && !(matrices.mass->isSparse() && isHermitianPositiveDefinite(*matrices.mass))) ||
        pair.scalarEquations())
        return false;
    const std::vector<IndexSet> groups = strongComponents(magnitudes(matrices.all()));
    return std::any_of(groups.begin(), groups.end(),
                       [](const IndexSet& group) { return std::ssize(group) >= smallestReduced; });
}

/// The largest subspace that is cheaper than the whole band.
Index largestWorthwhile(const Matrices& matrices) {
    const Sparse<double> pattern = magnitudes(matrices.all());
    const Index n = pattern.rows();
    const Bandwidth width = bandwidth(restricted(pattern, bandOrder(pattern)).real());
    const double whole = sampleCost(n, width.lower + width.upper) + overheadOfARow * static_cast<double>(n);
    Index size = 0;
    while (size < n / leastReduction && samplesOnSubspace * sampleCost(size, size) < whole)
        ++size;
    return size;
}

} // namespace

std::shared_ptr<const SubspaceHierarchy> SubspaceHierarchy::of(const Pair& pair, bool hasFallback) {
    if (!suitsReduction(pair))
        return nullptr;
    Splitting splitting(pair.matrices(),
                        balancedUnits(pair.matrices(), Weights(firstTerm + pair.matrices().terms.size(), 1)));
    const std::optional<Matrix>& mass = pair.matrices().mass;
    const Spectrum ends = splitting.parts[1].isZero() ? pair.spectrum()
                          : mass                      ? sparsePencilSpectrum(splitting.hermitian, *mass)
                                                      : sparseHermitianSpectrum(splitting.hermitian);
    if (!ends.smallest || !ends.largest || !std::isnormal(*ends.largest - *ends.smallest))
        return nullptr;
    const Interval lambdas{*ends.smallest, *ends.largest};
    const Index largest = hasFallback ? largestWorthwhile(pair.matrices()) : pair.size() / 2;
    if (pair.isReal())
        return std::make_shared<const HierarchyOf<double>>(&pair.matrices(), std::move(splitting), lambdas, largest);
    return std::make_shared<const HierarchyOf<Complex>>(&pair.matrices(), std::move(splitting), lambdas, largest);
}

} // namespace stabscope

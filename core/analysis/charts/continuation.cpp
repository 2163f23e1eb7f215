#include "core/analysis/charts/continuation.h"

#include "core/formula/names.h"
#include "core/method/delays.h"
#include "core/method/family.h"
#include "core/model/lags.h"
#include "core/model/linearise/equilibrium.h"
#include "core/model/linearise/equilibrium_error.h"
#include "core/model/linearise/family.h"
#include "core/model/usable_method.h"
#include "core/region/least_psi.h"
#include "core/stability/stability_solver.h"
#include "core/support/error.h"
#include "core/support/number_text.h"
#include "core/support/spelling.h"
#include "core/system/affine_modes.h"
#include "core/system/decoupling.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// A continuation step is accepted if the corrector (Newton's method) moves the prediction by less than this fraction
/// of the predicted change. To reach another branch it would have to move it by about the whole change.
constexpr double largestCorrection = 0.2;
/// A step that lands on a crossing branch passes that test, so the tangent at its end must fit the secant too. That
/// tangent is a backward difference over this fraction of the step.
constexpr double backwardFraction = 1e-3;
/// After this many rejected first steps, the caller's secant is too rough for the corrector test. It still predicts,
/// and the tangent at the step's end decides alone.
constexpr int triesOfGivenSlope = 4;
/// A smaller relative change of the state is round-off, or comes from rounding it to eleven digits.
constexpr double stateNoise = 1e-9;
/// Without a secant, a probing step covers this fraction of the way. The state may change by about its square root.
constexpr double probingFraction = 1e-6;
constexpr double probingChange = 1e-2;
/// The branch ends where the step length falls below this fraction of a span.
constexpr double shortestBranchStep = 1e-10;
/// Towards a parameter point beyond the branch's end, the least step length is this fraction of the way.
constexpr double towardsEndFraction = 0.01;
constexpr int mostBranchSteps = 2000;
/// An offset from the start: small enough for the model to keep its kind, and irrational to avoid special values.
constexpr ParameterPoint besideStart(1e-3 / std::numbers::phi, 1e-3 / pi);
/// The end of a branch is classified from these two distances d. The state is c d^q from its value at the end: q is 1/2
/// at a fold, 1 at a corner, and less where several branches meet. The ratio of the two differences is 0.01^q.
constexpr std::array beforeEnd{1e-3, 1e-5};
constexpr Interval ratioAtFold{0.04, 0.17};
/// An unbounded state, even a logarithm of d, grows by this factor towards the end.
constexpr double unboundedGrowth = 1.3;

/// Solvers are kept for the rows of a chart, as long as they have this many unknowns between them.
constexpr Index mostSolvers = 40;
constexpr Index mostSolvedUnknowns = 40'000;

/// A mode whose |mu| is below this share of the least psi has no root near the boundary, for either side.
constexpr double idleShare = 0.6;
/// So many of the softest modes always count, for the growth rate, and so many are followed along curves.
constexpr std::size_t keptSoftModes = 8;
constexpr Index followedModes = 48;

/// The modes that could be unstable, with the softest and the stiffest.
Blocks blocksOfModes(const std::vector<Mode>& modes, const LinearSystem& system, const std::optional<Method>& method) {
    static const Memo<Method, double> radii(4);
    const double safe = idleShare * (method ? radii.get(*method, [&] { return leastPsi(*method); }) : 1);
    Blocks blocks{.isReal = system.isReal()};
    for (std::size_t k = 0; k < modes.size(); ++k)
        if (const Mode& mode = modes[k]; k < keptSoftModes || k + 1 == modes.size() || mode.lambda.imag() != 0 ||
                                         !(delayedStrength(mode) < safe * (mode.lambda.real() - mode.error)))
            blocks.parts.emplace_back(system.hasUndelayed ? withLastUndelayed(mode) : mode);
    return blocks;
}

Matrices diagonalOfSoftest(const std::vector<Mode>& modes, const Matrices& like) {
    Dense<Complex> entries(std::min(followedModes, std::ssize(modes)), 1 + like.terms.size());
    for (Index i = 0; i < entries.rows(); ++i)
        for (Index j = 0; j < entries.cols(); ++j)
            entries(i, j) = j == 0 ? modes[i].lambda : j == 1 ? modes[i].gamma : modes[i].further[j - 2];
    std::vector<Matrix> all;
    for (Index j = 0; j < entries.cols(); ++j)
        all.emplace_back(Dense<Complex>(entries.col(j).asDiagonal()));
    return like.withAll(all);
}

double changeOf(const Vector<Complex>& a, const Vector<Complex>& b) {
    return a.size() == b.size() ? (a - b).cwiseAbs().maxCoeff() : infinity;
}

bool isNearPrediction(const Vector<Complex>& found, const Vector<Complex>& predicted, double allowance) {
    return changeOf(found, predicted) <= allowance + stateNoise * predicted.cwiseAbs().maxCoeff();
}

} // namespace

std::optional<Weighting> SystemAtPoint::weighting(Side side) const {
    try {
        if (side == Side::Scheme && !method)
            return std::nullopt;
        Weighting own = side == Side::Equation ? equationWeighting(delays)
                                               : schemeWeighting(*method, h, checkedDelays(*method, delays, h));
        own.zeroRoots = zeroRoots;
        return own;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

struct Continuation::Corrected {
    BranchPoint branchPoint;
    Model model;
};

Continuation::Continuation(std::shared_ptr<const ModelFamily> family, Overrides overrides, const Study& study,
                           Settings settings, std::vector<ParameterSpan> spans)
    : family_(std::move(family)), overrides_(std::move(overrides)), settings_(std::move(settings)),
      spans_(std::move(spans)), ownMethod_(study.model().ownMethod), startSolver_(study.solver()),
      solvers_(std::clamp<Index>(mostSolvedUnknowns / study.model().size(), 1, mostSolvers)) {
    const Model& model = study.model();
    requireUsable(settings_.method, model);
    std::vector<Parameter> constants = model.constants();
    for (const std::string& name : numberNamesOf(settings_.method))
        constants.push_back({name, numberOf(settings_.method, name)->value});
    std::array<double, 2> fractions{};
    for (std::size_t k = 0; k < spans_.size(); ++k) {
        ParameterSpan& span = spans_[k];
        auto named = std::find_if(constants.begin(), constants.end(), [&](const Parameter& constant) {
            return spelledOut(constant.name) == spelledOut(span.name);
        });
        if (const MethodNumber* number = numberOf(settings_.method, span.name);
            named == constants.end() && number != nullptr && span.name != "h")
            named = std::ranges::find(constants, std::string(methodPrefix) + number->name, &Parameter::name);
        if (named == constants.end() && span.name != "h") {
            std::vector<std::string> names{"h"};
            std::transform(constants.begin(), constants.end(), std::back_inserter(names),
                           std::mem_fn(&Parameter::name));
            throw InputError(
                fmt::format("there is no parameter '{}' to vary; {}", span.name, suggestion(span.name, names)));
        }
        if (!(span.range.length() > stateNoise * std::max(-span.range.from, span.range.to)) ||
            !std::isfinite(span.range.length()))
            throw InputError(fmt::format("the range of {} must go upwards, and is from {} to {}", span.name,
                                         span.range.from, span.range.to));
        if (named == constants.end() && span.range.from < 0)
            throw InputError("the step h cannot be negative");
        stepSpan_ = named == constants.end() ? k : stepSpan_;
        span.name = named == constants.end() ? span.name : named->name;
        fractions.at(k) =
            ((named == constants.end() ? settings_.h : named->value) - span.range.from) / span.range.length();
        std::erase_if(overrides_, [&](const auto& entry) { return spelledOut(entry.first) == spelledOut(span.name); });
    }
    if (spans_.size() > 1 && spans_[0].name == spans_[1].name)
        throw InputError(fmt::format("both axes are {}; choose two names", spans_[0].name));
    if (model.linearised.kind == Linearised::Kind::Frozen)
        throw InputError(model.linearised.variesInTime || !model.linearised.at
                             ? "the equation depends on t, so its roots decide nothing"
                             : "the problem is not linearised at a smooth equilibrium, so there is none to follow; "
                               "give equilibrium_near");
    start_ = {{fractions[0], fractions[1]},
              model.linearised.kind == Linearised::Kind::Equilibrium ? model.linearised.at : std::nullopt};
    isSingularAtStart_ = isAtSingularEquilibrium(model);
    // If the file names a member of a family, it does so for each value, and no branch is followed.
    if (isSingularAtStart_ && !model.linearised.details->wasSought &&
        holdsBesideStart(std::nullopt, isAtSingularEquilibrium))
        start_.state.reset();
    hasFamily_ = study.transverse() != nullptr &&
                 holdsBesideStart(start_.state, [](const Model& other) { return familyOf(other).dimension > 0; });
    refusal_.clear();
}

bool Continuation::holdsBesideStart(const std::optional<Vector<Complex>>& guess,
                                    const std::function<bool(const Model&)>& property) const {
    const std::array offsets{besideStart, -besideStart};
    return std::any_of(offsets.begin(), offsets.end(), [&](ParameterPoint offset) {
        const std::optional<Corrected> corrected = correct(start_.place + offset, guess);
        return corrected && property(corrected->model);
    });
}

std::optional<Continuation::Corrected> Continuation::correct(ParameterPoint point,
                                                             const std::optional<Vector<Complex>>& guess) const {
    checkpoint();
    Overrides overrides = overrides_;
    for (std::size_t k = 0; k < spans_.size(); ++k)
        if (!isStep(k) && !spans_[k].name.starts_with(methodPrefix))
            overrides[spans_[k].name] = exact(spans_[k].at(k == 0 ? point.real() : point.imag()));
    try {
        Corrected corrected{{point}, family_->near(overrides, guess)};
        const Linearised& linearised = corrected.model.linearised;
        if (guess && linearised.kind == Linearised::Kind::Frozen && !linearised.hasCorner && !linearised.variesInTime)
            return std::nullopt;
        if (!guess || guess->size() != corrected.model.size())
            return corrected;
        corrected.branchPoint.state = linearised.at;
        // Where a parameter switches the nonlinear terms off, linearised.at is empty, but the branch goes on.
        if (!linearised.at) {
            RightHandSide side(corrected.model);
            if (!(corrected.branchPoint.state = nearestEquilibrium(side, *guess, *guess)))
                return std::nullopt;
        }
        return corrected;
    } catch (const InputError& error) {
        const std::lock_guard lock(mutex_);
        refusal_ = refusal_.empty() ? error.what() : refusal_;
        return std::nullopt;
    }
}

double Continuation::stepAt(ParameterPoint point) const {
    return stepSpan_ ? spans_[*stepSpan_].at(*stepSpan_ == 0 ? point.real() : point.imag()) : settings_.h;
}

bool Continuation::variesMethod() const {
    return std::ranges::any_of(spans_, [](const ParameterSpan& span) { return span.name.starts_with(methodPrefix); });
}

Method Continuation::withNumbersAt(ParameterPoint point, Method method) const {
    for (std::size_t k = 0; k < spans_.size(); ++k)
        if (spans_[k].name.starts_with(methodPrefix))
            method = withNumber(method, spans_[k].name, spans_[k].at(k == 0 ? point.real() : point.imag()));
    return method;
}

std::optional<Method> Continuation::methodAt(ParameterPoint point, const Model& model) const {
    try {
        Method method = withNumbersAt(point, replaced(settings_.method, ownMethod_, model.ownMethod));
        requireUsable(method, model);
        return method;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<Weighting> Continuation::weightingAt(Side side, ParameterPoint point,
                                                   const std::vector<double>& delays) const {
    try {
        const auto of = [&, h = stepAt(point)](const Method& method) {
            return schemeWeighting(method, h, checkedDelays(method, delays, h));
        };
        return side == Side::Equation ? equationWeighting(delays)
               : variesMethod()       ? of(withNumbersAt(point, settings_.method))
                                      : of(settings_.method);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<SystemAtPoint> Continuation::matricesAt(ParameterPoint point,
                                                      const std::optional<Vector<Complex>>& guess) const {
    const std::optional<Corrected> corrected = correct(point, guess);
    return corrected ? std::optional(systemOf(*corrected, false)) : std::nullopt;
}

SystemAtPoint Continuation::systemOf(const Corrected& corrected, bool withBlocks) const {
    const Model& model = corrected.model;
    const LinearSystem linear = linearSystemOf(model);
    const ParameterPoint point = corrected.branchPoint.place;
    SystemAtPoint system{corrected.branchPoint, nullptr, linear.delays, methodAt(point, model), stepAt(point)};
    if (model.linearised.kind == Linearised::Kind::Frozen)
        return system;
    system.zeroRoots = hasFamily_ && withBlocks ? familyOf(model).dimension : 0;
    if (const std::optional<std::vector<Mode>> modes = affineModesOf(linear, startSolver_->pair().a())) {
        system.blocks = std::make_shared<const Blocks>(blocksOfModes(*modes, linear, system.method));
        system.matrices = std::make_shared<const Matrices>(diagonalOfSoftest(*modes, linear));
        return system;
    }
    system.matrices = std::make_shared<const Matrices>(linear);
    if (!withBlocks)
        return system;
    const auto weightings = [&] {
        std::vector<Weighting> usable;
        for (const Side side : bothSides)
            if (std::optional<Weighting> weighting = system.weighting(side))
                usable.push_back(std::move(*weighting));
        return usable;
    };
    const auto fresh = [&] { return std::make_shared<const StabilitySolver>(linear); };
    system.blocks = (startSolver_->isFor(linear) ? startSolver_ : solvers_.get(linear, fresh))->blocksFor(weightings);
    return system;
}

std::optional<SystemAtPoint> Continuation::follow(const BranchPoint& from, ParameterPoint to, const BranchPoint* behind,
                                                  BranchPoint* reached) const {
    return followTo(shortestBranchStep, from, to, behind, reached);
}

std::optional<SystemAtPoint> Continuation::followTo(double resolution, const BranchPoint& from, ParameterPoint to,
                                                    const BranchPoint* behind, BranchPoint* reached) const {
    if (reached != nullptr)
        *reached = from;
    const double length = std::abs(to - from.place);
    if (!from.state || length == 0) {
        const std::optional<Corrected> corrected = correct(to, from.state);
        return corrected ? std::optional(systemOf(*corrected)) : std::nullopt;
    }
    BranchPoint current = from;
    std::optional<Vector<Complex>> slope;
    if (behind != nullptr && behind->state && behind->place != from.place)
        slope = (*from.state - *behind->state) / std::abs(from.place - behind->place);
    double stepLength = length;
    double done = 0;
    for (int count = 0; count < mostBranchSteps && stepLength >= std::min(shortestBranchStep, length); ++count) {
        const bool isLast = done + stepLength >= length;
        stepLength = std::min(stepLength, length - done);
        const Vector<Complex> predicted =
            slope ? Vector<Complex>(*current.state + stepLength * *slope) : *current.state;
        const std::optional<Corrected> corrected =
            correct(isLast ? to : from.place + (done + stepLength) / length * (to - from.place), predicted);
        if (corrected && !corrected->branchPoint.state)
            return std::nullopt;
        const double size = std::max(current.state->cwiseAbs().maxCoeff(), std::sqrt(probingFraction));
        const bool probes = stepLength <= probingFraction * length;
        const auto hasMatchingTangent = [&](const BranchPoint& end) {
            const Vector<Complex> back = backwardFraction * (*current.state - *end.state);
            if (probes || back.isZero(0))
                return true;
            const Vector<Complex> expected = *end.state + back;
            const std::optional<Corrected> before =
                correct(end.place + backwardFraction * (current.place - end.place), expected);
            return before && before->branchPoint.state &&
                   isNearPrediction(*before->branchPoint.state, expected,
                                    largestCorrection * back.cwiseAbs().maxCoeff());
        };
        const double change = slope && !slope->isZero(0) ? changeOf(predicted, *current.state)
                              : probes                   ? probingChange * size
                                                         : 0;
        const bool isRough = done == 0 && count >= triesOfGivenSlope && !probes;
        if (!corrected ||
            !(isRough || isNearPrediction(*corrected->branchPoint.state, predicted, largestCorrection * change)) ||
            !hasMatchingTangent(corrected->branchPoint)) {
            if (done > 0 && stepLength < resolution)
                break;
            stepLength =
                slope && !slope->isZero(0) ? stepLength / 2 : std::min(stepLength / 2, probingFraction * length);
            continue;
        }
        if (isLast)
            return systemOf(*corrected);
        const bool wasFirst = !slope || slope->isZero(0);
        slope = (*corrected->branchPoint.state - *current.state) / stepLength;
        current = corrected->branchPoint;
        if (reached != nullptr)
            *reached = current;
        done += stepLength;
        stepLength = wasFirst && !slope->isZero(0) ? length : 2 * stepLength;
    }
    return std::nullopt;
}

std::optional<SystemAtPoint> Continuation::between(const BranchPoint& a, const std::optional<BranchPoint>& b,
                                                   ParameterPoint middle) const {
    if (!a.state || !b || !b->state)
        return followTo(towardsEndFraction * std::abs(middle - a.place), a, middle, nullptr, nullptr);
    // The predictor is the chord from a to b, since either may be a bifurcation point.
    const auto alongChord = [&](const BranchPoint& from, const BranchPoint& towards) {
        const BranchPoint behind{2.0 * from.place - towards.place, 2 * *from.state - *towards.state};
        return follow(from, middle, &behind);
    };
    // No step leads away from a fold, where the slope is infinite, so the other end is tried too.
    std::optional<SystemAtPoint> system = alongChord(a, *b);
    return system ? system : alongChord(*b, a);
}

std::string Continuation::describeBranchEnd(const BranchPoint& from, ParameterPoint to) const {
    BranchPoint end;
    std::ignore = follow(from, to, nullptr, &end);
    if (!firstInputError().empty())
        return "where the problem has no meaning (" + firstInputError() + ")";
    if (isSingularAtStart_ && std::abs(end.place - start_.place) < beforeEnd.back())
        return "where its Jacobian is singular. If it is one of a family, write linearize_at in terms of the "
               "parameters, "
               "to say which member to follow";
    std::vector<Vector<Complex>> differences;
    const ParameterPoint backwards = (from.place - to) / std::abs(from.place - to);
    for (const double distance : beforeEnd) {
        const std::optional<SystemAtPoint> system = follow(from, end.place + distance * backwards);
        if (!system || !system->branchPoint.state || !end.state)
            return "where Newton's method loses it";
        differences.emplace_back(*end.state - *system->branchPoint.state);
    }
    Index k = 0;
    const double farther = differences.front().cwiseAbs().maxCoeff(&k);
    const double ratio = std::abs(differences.back()[k]) / farther;
    if (!(ratio > ratioAtFold.from))
        return "at a corner, or at the edge of the states for which the equations have a meaning";
    if (ratio < ratioAtFold.to) {
        // A pitchfork has the same square root, but one of its branches goes on.
        const std::optional<Corrected> past = correct(end.place - beforeEnd.back() * backwards, end.state);
        const bool goesOn = past && past->branchPoint.state &&
                            (*past->branchPoint.state - *end.state).norm() < differences.back().norm();
        return goesOn ? "where it merges with others" : "in a fold";
    }
    return std::abs((*end.state)[k]) > unboundedGrowth * std::abs((*end.state - differences.front())[k])
               ? "by running off to infinity"
               : "where it merges with others";
}

std::string Continuation::firstInputError() const {
    const std::lock_guard lock(mutex_);
    return refusal_;
}

} // namespace stabscope

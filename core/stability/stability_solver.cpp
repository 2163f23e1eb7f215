#include "core/stability/stability_solver.h"

#include "core/method/delays.h"
#include "core/roots/count.h"
#include "core/roots/rightmost.h"
#include "core/stability/crossing_step.h"
#include "core/stability/dominant_roots.h"
#include "core/stability/reduction/hierarchy.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

/// A root of a reduced system is shown to be this near to one of the whole, relatively: a hundredth of the promise.
constexpr double shownRoot = 1e-10;
/// The same for the ends of the stable delays, and for the limit at one delay.
constexpr double shownDelay = 1e-9;
constexpr double shownStep = 1e-6;
/// Below that limit, steps in this ratio are checked, down to this share of the delay.
constexpr double checkedRatio = 4;
constexpr double shortestChecked = 0.02;

/// A better subspace moves that limit by less than this factor, or the search starts afresh.
constexpr double limitDrift = 1.3;
/// Up to this size the sharp limit's search starts from the best of several guarantees, which are cheap.
constexpr Index largestWithEveryGuarantee = 100;

/// The system that is solved directly: the whole, or a reduced one.
using Solved = const StabilitySolver&;

std::optional<Certificate> beyond(Weighting weighting, double line, std::optional<double> frequency = {}) {
    return std::isfinite(line) ? std::optional(Certificate{{{std::move(weighting), line, frequency}}}) : std::nullopt;
}

} // namespace

std::string tooLargeToSolve(const Pair& pair) {
    return fmt::format("The sharp limit, the spectral radius and the equation's roots were skipped: with {} unknowns, "
                       "this problem is too large for them.",
                       pair.size());
}

StabilitySolver::StabilitySolver(const Matrices& matrices, Strategy strategy)
    : given_(matrices), pair_(std::make_shared<const Pair>(matrices)), strategy_(strategy) {}

StabilitySolver::StabilitySolver(std::shared_ptr<const Pair> pair, Strategy strategy)
    : given_(pair->matrices()), pair_(std::move(pair)), strategy_(strategy) {}

const std::shared_ptr<const Blocks>& StabilitySolver::sharedBlocks() const {
    return blocks_.get([&] { return std::make_shared<const Blocks>(blocksOf(pair())); });
}

const PeakGain& StabilitySolver::peakGain() const {
    return peakGain_.get([&] { return peakGainOf(blocks(), GainAccuracy::SideOfOne); });
}

template <class Value>
struct StabilitySolver::Question {
    /// The value on the last subspace, if there was one.
    using Earlier = const std::optional<Value>&;

    std::function<Answer<Value>(Solved, Earlier)> answer;
    /// What must hold for a reduced system's value to be the whole's. It may widen the value's error to what that
    /// shows.
    std::function<std::optional<Certificate>(Value&)> certificate;
    /// A value that is quick and unchecked, or nothing.
    std::function<std::optional<Value>(Solved, Earlier)> estimate = [](Solved, Earlier) { return std::nullopt; };
};

template <class Value>
Answer<Value> StabilitySolver::solve(const Question<Value>& question) const {
    if (strategy_ == Strategy::Direct)
        return question.answer(*this, {});
    const bool isDirect = isDirect_.get([&] { return isDirectlySolvable(pair()); });
    const auto& hierarchy = hierarchy_.get([&] { return SubspaceHierarchy::of(pair(), isDirect); });
    Answer<Value> answer;
    std::optional<Value> latest;
    const auto quick = [&](Solved reduced) -> std::optional<Certificate> {
        std::optional<Value> estimate = question.estimate(reduced, latest);
        if (!estimate)
            return std::nullopt;
        latest = estimate;
        std::optional<Certificate> certificate = question.certificate(*estimate);
        if (certificate)
            certificate->isLocal = true;
        return certificate;
    };
    const auto full = [&](Solved reduced) {
        latest = (answer = question.answer(reduced, latest)).value;
        return answer ? question.certificate(*answer.value) : std::nullopt;
    };
    if (hierarchy && hierarchy->certifies({quick, full}))
        return answer;
    if (isDirect)
        return question.answer(*this, latest);
    if (!hierarchy)
        return Answer<Value>::none(tooLargeToSolve(pair()));
    if (!answer && !answer.note.empty())
        return answer;
    return Answer<Value>::none(
        fmt::format("Some roots or limits are not given: {} unknowns are too many to follow in full, and no few "
                    "modes could be shown to decide them. That happens when many modes are near instability, or the "
                    "method hardly damps the stiff ones. A coarser grid will have answers.",
                    pair().size()));
}

Guarantees StabilitySolver::guarantees(const Method& method, double p) const {
    Guarantees limits = paperGuarantees(method, p);
    limits.jointFieldOfValues = jointGuarantee(method, p).limit;
    return limits;
}

bool StabilitySolver::isGuaranteed(const Method& method, double p, double h) const {
    return h < paperGuarantees(method, p).best() || h < jointGuarantee(method, p).limit.value;
}

Guarantees StabilitySolver::paperGuarantees(const Method& method, double p) const {
    return guarantees_.get({method, p}, [&] {
        Guarantees limits = byMode_.get(method, [&] { return limitsByMode(pair(), method); });
        limits.fieldOfValues = fieldOfValuesLimit(pair(), method, p);
        // Orthogonal modes that are too many to list: F is the hull of their mu, and the limit by mode is sharp.
        if (!pair().modes() && pair().simultaneouslyDiagonalizable() == true && limits.fieldOfValues) {
            limits.largestEigenvalue = limits.fieldOfValues;
            limits.perMode = sharpLimit(method);
        }
        return limits;
    });
}

JointGuarantee StabilitySolver::jointGuarantee(const Method& method, double p) const {
    return jointGuarantees_.get({method, p}, [&] { return stabscope::jointGuarantee(pair(), method, p); });
}

Answer<Polyline> StabilitySolver::profile(double p, double accuracy) const {
    return profiles_.get({p, accuracy}, [&] { return wholeProfile(pair(), p, accuracy); });
}

StepLimit StabilitySolver::sharpLimit(const Method& method) const {
    const auto guaranteed = [&] { return jointGuarantee(method, 0).limit.value.value_or(0); };
    const auto bestGuaranteed = [&] {
        double best = pair().size() > largestCheapBlock && pair().matrices().hasOneTerm() ? guaranteed() : 0;
        for (const double p : {0, 1, 2})
            best = std::max(best, fieldOfValuesLimit(pair(), method, p).value.value_or(0));
        return best;
    };
    const auto search = [&](Solved system, std::optional<double> near) {
        const auto start = [&] { return pair().size() > largestWithEveryGuarantee ? guaranteed() : bestGuaranteed(); };
        return sharpLimitOf(system.pair(), system.blocks(), system.peakGain(), method, {start, near});
    };
    const auto answer = [&](Solved system, auto) { return search(system, {}); };
    const auto certificate = [&](double limit) {
        return limit == 0 ? Certificate{{}, true}
                          : Certificate{{}, guaranteed() == 0, Certificate::Steps{method, limit, guaranteed()}};
    };
    const auto estimate = [&](Solved system, std::optional<double> earlier) {
        return earlier && std::isnormal(*earlier) ? search(system, earlier).value : std::nullopt;
    };
    return sharpLimits_.get(method, [&] { return solve<double>({answer, certificate, estimate}); });
}

const DelayRanges& StabilitySolver::delayRanges() const {
    const auto compute = [](Solved system, auto) -> Answer<DelayRanges> {
        return {system.peakGain().isStableForEveryDelay()
                    ? DelayRanges{{infinity}, {std::vector{Interval{0, infinity}}}}
                    : stabscope::delayRanges(system.blocks())};
    };
    const auto certify = [&](const DelayRanges& ranges) {
        // A guarantee for any method proves that every delay is stable.
        if (ranges.critical.value == infinity && fieldOfValuesLimit(pair(), methodNamed("bdf1")).value > 0)
            return Certificate{};
        Certificate certificate{{{equationWeighting({0}), 0}}, true};
        const std::vector<Interval> stable = ranges.stable.value.value_or(std::vector<Interval>{});
        std::vector<double> ends{ranges.critical.value.value_or(0)};
        for (const Interval& interval : stable)
            ends.insert(ends.end(), {interval.from, interval.to});
        sortUnique(ends);
        for (const double end : ends)
            if (end > 0 && std::isfinite(end))
                certificate.lines.push_back({equationWeighting({end * (1 - shownDelay)}), 0});
        return certificate;
    };
    return delayRanges_.get([&]() -> DelayRanges {
        const Answer<DelayRanges> found = solve<DelayRanges>({compute, certify});
        return found ? *found : DelayRanges{{std::nullopt, found.note}, {std::nullopt, found.note}};
    });
}

Answer<double> StabilitySolver::firstCrossingDelay() const {
    return solve<double>(
        {[](Solved system, auto) { return stabscope::firstCrossingDelay(system.blocks()); },
         [](double first) {
             return Certificate{{{equationWeighting({std::isinf(first) ? 0 : first * (1 - shownDelay)}), 0}}, true};
         }});
}

Answer<Root> StabilitySolver::rightmostRoot(const std::vector<double>& taus) const {
    const auto answer = [&](Solved system, const std::optional<Root>& earlier) {
        return rightmostRootOf(system.pair(), system.blocks(), taus,
                               earlier ? std::optional(earlier->x) : std::nullopt);
    };
    const auto certificate = [&](Root& root) {
        root.error = 2 * root.error + shownRoot * std::abs(root.x);
        return beyond(equationWeighting(taus), root.x.real() + root.error, root.x.imag());
    };
    const auto estimate = [&](Solved system, const std::optional<Root>& earlier) {
        return earlier ? rightmostNear(system.blocks(), equationWeighting(taus), earlier->x) : std::nullopt;
    };
    return solve<Root>({answer, certificate, estimate});
}

Answer<Roots> StabilitySolver::schemeRoots(const Method& method, double h, const std::vector<Delay>& delays,
                                           std::size_t wanted) const {
    const auto logarithmOf = [](const std::optional<Roots>& roots) {
        return roots && std::isnormal(roots->radius) ? std::optional(std::log(roots->values.front())) : std::nullopt;
    };
    const auto answer = [&](Solved system, const std::optional<Roots>& earlier) {
        return largestRootsOf(system.pair(), system.blocks(), method, h, delays, wanted, logarithmOf(earlier));
    };
    const auto certificate = [&](Roots& roots) {
        const Complex x = std::log(roots.values.front());
        roots.error = 2 * roots.error + shownRoot * std::abs(x) * roots.radius;
        return beyond(schemeWeighting(method, h, delays),
                      std::log(roots.radius) + std::log1p(roots.error / roots.radius), x.imag());
    };
    const auto estimate = [&](Solved system, const std::optional<Roots>& earlier) -> std::optional<Roots> {
        const std::optional<Complex> x = logarithmOf(earlier);
        const std::optional<Root> root =
            x ? rightmostNear(system.blocks(), schemeWeighting(method, h, delays), *x) : std::nullopt;
        if (!root)
            return std::nullopt;
        const double radius = std::exp(root->x.real());
        return Roots{.values = {std::exp(root->x)}, .radius = radius, .error = radius * (root->error + 4 * epsilon)};
    };
    return solve<Roots>({answer, certificate, estimate});
}

RootCount StabilitySolver::count(const Weighting& weighting, std::optional<Stability> byRightmost) const {
    if (byRightmost == Stability::Stable)
        return {Stability::Stable, {0}};
    const Answer<RootCount> found = solve<RootCount>(
        {[&](Solved system, auto) { return Answer<RootCount>{countUnstable(system.blocks(), weighting, byRightmost)}; },
         [&](const RootCount&) { return beyond(weighting, 0); }});
    return found
               ? *found
               : RootCount{byRightmost == Stability::Unstable ? byRightmost : std::nullopt, {std::nullopt, found.note}};
}

StepLimit StabilitySolver::firstUnstableStep(const Method& method, const std::vector<double>& taus,
                                             Interval steps) const {
    const auto certify = [&](double limit) {
        Certificate certificate;
        const double top = limit > 0 && steps.from < steps.to ? std::min(limit * (1 - shownStep), steps.to) : 0;
        const double shortest =
            std::max(steps.from, shortestChecked * (longestDelay(taus) > 0 ? longestDelay(taus) : top));
        for (double h = top; h > 0 && (h == top || h > shortest); h /= checkedRatio) {
            const std::vector<Delay> delays = splitDelays(taus, h);
            if (stencilsFit(method, delays))
                certificate.lines.push_back({schemeWeighting(method, h, delays), 0});
        }
        return certificate;
    };
    const auto weightingAt = [&](double h) { return schemeWeighting(method, h, splitDelays(taus, h)); };
    const auto estimate = [&](Solved system, std::optional<double> earlier) {
        const std::optional<double> near =
            earlier && std::isnormal(*earlier)
                ? crossingStepNear(system.blocks(), weightingAt, *earlier,
                                   {*earlier / limitDrift, *earlier * limitDrift}, shownStep)
                : std::nullopt;
        return near ? near : stabscope::firstUnstableStep(system.blocks(), method, taus, steps, StepScan::Rough).value;
    };
    return solve<double>(
        {[&](Solved system, auto) { return stabscope::firstUnstableStep(system.blocks(), method, taus, steps); },
         certify, estimate});
}

Answer<RootList> StabilitySolver::rootList(const Weighting& weighting, std::size_t wanted) const {
    const auto certify = [&](const RootList& list) -> std::optional<Certificate> {
        if (list.end != RootList::End::Wanted)
            return std::nullopt;
        Certificate certificate;
        for (std::size_t k = 0; k < list.roots.size(); ++k)
            if (k == 0 || list.roots[k] != list.roots[k - 1])
                certificate.lines.push_back(
                    {weighting, list.roots[k].real() - 10 * shownRoot * std::abs(list.roots[k])});
        return certificate;
    };
    return solve<RootList>(
        {[&](Solved system, auto) { return Answer<RootList>{listRoots(system.blocks(), weighting, wanted)}; },
         certify});
}

std::shared_ptr<const Blocks>
StabilitySolver::blocksFor(const std::function<std::vector<Weighting>()>& weightings) const {
    using Shared = std::shared_ptr<const Blocks>;
    const auto certify = [&](const Shared&) {
        Certificate certificate;
        for (Weighting& weighting : weightings())
            certificate.lines.push_back({std::move(weighting), 0});
        return certificate;
    };
    return solve<Shared>({[](Solved system, auto) { return Answer<Shared>{system.sharedBlocks()}; }, certify})
        .value.value_or(nullptr);
}

} // namespace stabscope

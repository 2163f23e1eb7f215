#include "core/method/delays.h"
#include "core/method/faults.h"
#include "core/roots/count.h"
#include "core/roots/rightmost.h"
#include "core/stability/crossing_step.h"
#include "core/stability/step_limits.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace stabscope {
namespace {

/// The search ends at this h / tau, or without a delay at this h |s| for the slowest root s.
constexpr double longestInDelays = 1000;
constexpr double longestInRates = 1e4;
/// A tenth of the promised accuracy.
constexpr double stepAccuracy = 1e-7;
/// With h |A| and h |B| below this the scheme follows the equation closely, and its roots move smoothly with h.
constexpr double resolvingStep = 0.02;
/// If even this h |A| is unstable, every shorter step is: the method is at fault.
constexpr double shortestInRates = 1e-11;
/// With more steps in a delay, round-off in the angle is a notable part of a turn.
constexpr double mostSteps = 1e11;
/// The ratio of neighbouring steps that are tried: for small systems, for costly ones, and for very short steps.
constexpr double fineRatio = 1.02;
constexpr double costlyRatio = 1.1;
constexpr double shortRatio = 1.6;
/// Unstable steps come in intervals that widen with h, so a coarse search repeats this last factor of h finely.
constexpr double rescannedRatio = 1.25;
/// The search starts at this share of a resolving step, and divides the start by this factor while it is unstable.
constexpr double firstShare = 0.1;
constexpr double startDivisor = 16;
/// The cost() of a determinant sample of a dense 12 x 12 matrix.
constexpr double costlySample = 2000;
/// With more steps in a delay than this, one more makes next to no difference.
constexpr double manySteps = 1000;
/// A cell is the interval between the steps tau / (m + 1) and tau / m. This many before a failure are tried closely.
constexpr int cellsInAScan = 4;
constexpr int pointsInACell = 8;
/// With several delays a range of m is cut into this many parts. In each, the best fit of up to this many m is tried.
constexpr std::int64_t partsOfARange = 24;
constexpr std::int64_t mostFitCandidates = 10'000;

struct Undecided {};

class StepTester {
public:
    StepTester(const Blocks& blocks, const Method& method, const std::vector<double>& taus)
        : blocks_(blocks), method_(method), taus_(taus) {
        for (const Block& block : blocks.parts) {
            const bool plain = blocks.parts.size() > 1 && block.isRealDecayingMode();
            safe_.push_back(plain ? *modeLimits({*block.mode()}, method, 0).perMode : 0);
        }
    }

    /// Whether the scheme is unstable at h. A step that is marginal, or whose stencils do not fit, does not fail.
    [[nodiscard]] bool fails(double h) const {
        const std::vector<Delay> delays = splitDelays(taus_, h);
        if (!stencilsFit(method_, delays))
            return false;
        const Weighting weighting = schemeWeighting(method_, h, delays);
        for (std::size_t k = 0; k < safe_.size(); ++k)
            if (h >= safe_[k] && isUnstable(blocks_.parts[k], weighting))
                return true;
        return false;
    }

    [[nodiscard]] std::optional<std::size_t> firstFailure(const std::vector<double>& steps) const {
        return firstWhere(steps.size(), [&](std::size_t k) { return fails(steps[k]); });
    }

private:
    static bool isUnstable(const Block& block, const Weighting& weighting) {
        const CharacteristicMatrix f(block, weighting);
        const LineCount quick = countRoots(f, 0, Effort::Quick, Seeds::IfUncounted);
        if (quick.beyond)
            return quick.beyond > 0;
        // So many turns mean a chain of roots near the peak of the gain, and one unstable root decides.
        const std::vector<Root> roots = rootsFromFirstSeeds(f, quick.seeds);
        if (!roots.empty() && roots.front().x.real() >= -roots.front().error)
            return roots.front().x.real() > roots.front().error;
        if (const LineCount count = countRoots(f, 0); count.beyond)
            return count.beyond > 0;
        throw Undecided{};
    }

    const Blocks& blocks_;
    const Method& method_;
    const std::vector<double>& taus_;
    std::vector<double> safe_; ///< for each block, a step below which it is stable for every delay
};

/// Interpolation damps, so a step tau / m may fail where its neighbours do not; where the delay stabilises, it is the
/// other way round. So steps with u = 0 and with u = 1/2 are both tried.
std::vector<double> wholeAndHalf(double tau, double h) {
    const double m = std::round(tau / h);
    std::vector<double> steps{m >= 1 ? tau / m : h, tau / h > 1 / (fineRatio - 1) ? tau / (m + 0.5) : h};
    sortUnique(steps);
    return steps;
}

std::vector<double> within(std::vector<double> steps, Interval range) {
    sortUnique(steps);
    return gridWithin(steps, range);
}

std::vector<double> coarseSteps(Interval range, const std::vector<double>& taus, double norm, double ratio) {
    const double tau = longestDelay(taus);
    std::vector<double> steps;
    for (double h = range.from; h < range.to; h *= h * norm < resolvingStep || tau / h > manySteps ? shortRatio : ratio)
        for (const double step : wholeAndHalf(tau, h))
            steps.push_back(step);
    for (double m = 1; m < 1 / (ratio - 1); ++m)
        for (const double each : taus)
            steps.push_back(each / m);
    return within(steps, range);
}

/// Steps from tau / (m + cells) to tau / m, ascending.
std::vector<double> stepsOfCells(double tau, double m, int cells) {
    std::vector<double> steps;
    for (int k = cells * pointsInACell; k >= 0; --k)
        steps.push_back(tau / (m + static_cast<double>(k) / pointsInACell));
    return steps;
}

/// Narrows a stable and a failing step to within a few cells, by the steps that `around` gives for a step between.
Interval narrowed(const StepTester& tester, Interval bracket, double tau,
                  const std::function<std::vector<double>(double)>& around) {
    while (tau / bracket.from - tau / bracket.to > cellsInAScan && bracket.length() > stepAccuracy * bracket.to) {
        const std::vector<double> steps = around(2 / (1 / bracket.from + 1 / bracket.to));
        const std::optional<std::size_t> failure = tester.firstFailure(steps);
        (failure ? bracket.to : bracket.from) = failure ? steps[*failure] : steps.back();
    }
    return bracket;
}

/// Where interpolation amplifies, many cells may fail only at a u other than 0 and 1/2. This goes back from such a step
/// to the first failing cell, in strides that double.
Interval firstFailingCell(const StepTester& tester, double failing, double tau, double shortest) {
    const auto cell = [&](double h) { return stepsOfCells(tau, std::floor(tau / h), 1); };
    for (double stride = std::max(2.0 * cellsInAScan, stepAccuracy * tau / failing);; stride *= 2) {
        const double h = tau / (tau / failing + stride);
        const std::vector<double> steps = cell(h);
        const std::optional<std::size_t> failure = steps.front() > shortest ? tester.firstFailure(steps) : std::nullopt;
        if (!failure)
            return narrowed(tester, {std::max(shortest, steps.front()), failing}, tau, cell);
        failing = steps[*failure];
    }
}

/// Goes back from a failing step until three cells in a row have no failure. The lower end of `bracket` may be stable
/// only because interpolation damps, however close it is.
Interval scannedBack(const StepTester& tester, Interval bracket, double tau, double shortest) {
    while (tau / bracket.to > 2) {
        const double m = std::floor(tau / bracket.to);
        const std::vector<double> steps =
            within(stepsOfCells(tau, m, cellsInAScan),
                   {std::min(bracket.from, std::max(shortest, tau / (m + cellsInAScan))), bracket.to});
        const std::size_t failure = tester.firstFailure(steps).value_or(steps.size() - 1);
        if (failure == 0 && steps.front() <= shortest)
            return {shortest, shortest};
        if (steps[failure] >= tau / (m + 1) || steps.front() <= shortest)
            return {steps[failure - 1], steps[failure]};
        bracket = firstFailingCell(tester, steps[failure], tau, shortest);
        if (m * stepAccuracy > 1) // single cells no longer show in the answer
            break;
    }
    return bracket;
}

/// Of the steps inside `range` that divide the longest delay, those that come closest to dividing the others too.
std::vector<double> bestFitting(const std::vector<double>& taus, Interval range) {
    const double tau = longestDelay(taus);
    const auto fewest = std::llround(tau / range.to) + 1;
    const auto most = static_cast<std::int64_t>(tau / range.from);
    const std::int64_t part = std::max<std::int64_t>(0, most - fewest) / partsOfARange + 1;
    std::vector<double> steps;
    for (std::int64_t top = most; top >= fewest; top -= part) {
        Sample best{0, infinity};
        for (std::int64_t m = top; m >= fewest && top - m < std::min(part, mostFitCandidates); --m) {
            Sample misfit{tau / static_cast<double>(m), 0};
            for (const double each : taus)
                misfit.value += std::abs(std::remainder(each / misfit.at, 1.0));
            best = misfit.value < best.value ? misfit : best;
        }
        steps.push_back(best.at);
    }
    return steps;
}

/// With several delays the first failures are isolated, at steps that nearly divide every delay.
double firstFittingFailure(const StepTester& tester, const std::vector<double>& taus, Interval range) {
    while (range.length() > stepAccuracy * range.to) {
        const std::vector<double> steps = bestFitting(taus, range);
        const std::optional<std::size_t> failure = tester.firstFailure(steps);
        if (!failure)
            break;
        range.to = steps[*failure];
    }
    return range.to;
}

/// The cells are those of the longest delay, which are the narrowest.
double search(const Blocks& blocks, const Method& method, const std::vector<double>& taus, Interval steps,
              StepScan scan) {
    const double tau = longestDelay(taus);
    double norm = 0;
    double cost = 0;
    for (const Block& block : blocks.parts) {
        norm = std::max(norm, block.norm());
        cost += block.whole().cost();
    }
    const StepTester tester(blocks, method, taus);
    const double shortest = std::max({steps.from, shortestInRates / norm, tau / mostSteps});
    double start = std::min(steps.to, std::max(shortest, steps.from > 0 ? 0 : firstShare * resolvingStep / norm));
    // A weakly stable method has a root such as -1, and what the delayed term does to that depends on m.
    const auto failsAround = [&, weak = faultOf(method).has_value()](double h) {
        return weak && h < tau ? tester.firstFailure(stepsOfCells(tau, std::ceil(tau / h), method.steps())).has_value()
                               : tester.fails(h);
    };
    for (; failsAround(start); start = std::max(shortest, start / startDivisor)) {
        if (start > shortest)
            continue;
        if (steps.from == 0 && shortestInRates / norm < shortest && !faultOf(method))
            throw Undecided{};
        return steps.from;
    }
    std::vector<double> coarse = coarseSteps({start, steps.to}, taus, norm,
                                             scan == StepScan::Rough ? shortRatio
                                             : cost > costlySample   ? costlyRatio
                                                                     : fineRatio);
    std::optional<std::size_t> failure = tester.firstFailure(coarse);
    if (!failure)
        return infinity;
    if (failure == 0) // a weakly stable method was tried beside this step, and not at it
        return start;
    const auto crossingIn = [&](Interval bracket) {
        return narrowedToCrossing(
                   blocks, [&](double h) { return schemeWeighting(method, h, splitDelays(taus, h)); },
                   [&](double h) { return tester.fails(h); }, bracket, stepAccuracy)
            .to;
    };
    if (scan == StepScan::Rough)
        return crossingIn({coarse[*failure - 1], coarse[*failure]});
    if (cost > costlySample) {
        const double found = coarse[*failure];
        coarse = coarseSteps({std::max(start, found / rescannedRatio), found}, taus, norm, fineRatio);
        failure = std::max<std::size_t>(1, tester.firstFailure(coarse).value_or(coarse.size() - 1));
    }
    Interval bracket =
        narrowed(tester, {coarse[*failure - 1], coarse[*failure]}, tau, [&](double h) { return wholeAndHalf(tau, h); });
    if (taus.size() > 1) {
        if (const double fitting = firstFittingFailure(tester, taus, {start, bracket.to}); fitting < bracket.to)
            bracket = {std::max(start, tau / (tau / fitting + 1)), fitting};
    }
    return crossingIn(scannedBack(tester, bracket, tau, start));
}

} // namespace

double longestSearchedStep(const Method& method, const std::vector<double>& taus, double rate) {
    if (longestDelay(taus) == 0)
        return longestInRates / rate;
    return stencilFits(method, {1, 0.5}) ? longestInDelays * longestDelay(taus) : shortestDelay(taus);
}

StepLimit firstUnstableStep(const Blocks& blocks, const Method& method, const std::vector<double>& taus, Interval steps,
                            StepScan scan) {
    if (sharedUnitRoot(method))
        return {0.0};
    if (steps.from >= steps.to)
        return {infinity};
    try {
        return {search(blocks, method, taus, steps, scan)};
    } catch (const Undecided&) {
        return StepLimit::none("The limit for this delay was not found: at some step the roots could not be counted, "
                               "or it lies below 10⁻¹¹ of the delay.");
    }
}

} // namespace stabscope

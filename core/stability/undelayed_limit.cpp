#include "core/linalg/arithmetic.h"
#include "core/roots/count.h"
#include "core/roots/determinant.h"
#include "core/stability/crossing_step.h"
#include "core/stability/step_limits.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <set>

namespace stabscope {
namespace {

constexpr double limitAccuracy = 1e-6;
/// Below this h |B_0| the explicit term hardly acts, and above this h |lambda| the step hardly matters.
constexpr Interval activeSteps{0.02, 100};
/// The ratio of neighbouring steps inside that range, for small blocks and for large blocks, and the ratio outside it.
constexpr double closeRatio = 1.03;
constexpr double largeBlockRatio = 1.12;
constexpr double idleRatio = 1.6;
/// For a large block the steps within this distance in ln h are skipped, if the roots at both ends are well damped.
constexpr double longestStride = 1;
/// Below this h |A|, instability is a fault of the method.
constexpr double shortestTried = 1e-10;

std::vector<double> stepsToTry(const Block& block, Interval range, const std::vector<double>& suspects) {
    const double softest = slowestRateOf(block);
    const double explicitNorm = block.undelayedNorm() - block.norms()[1];
    range = {std::max(range.from, shortestTried / block.undelayedNorm()), std::min(range.to, asymptoticStep / softest)};
    std::vector<double> steps = suspects;
    for (double h = range.from; h < range.to;) {
        steps.push_back(h);
        h *= h * softest > stiffStep || h * block.undelayedNorm() < activeSteps.from / 100 ? std::exp(stiffStride)
             : h * explicitNorm < activeSteps.from || h * softest > activeSteps.to         ? idleRatio
             : block.size() > largestCheapBlock                                            ? largeBlockRatio
                                                                                           : closeRatio;
    }
    sortUnique(steps);
    return range.length() > 0 ? gridWithin(steps, range) : std::vector<double>{};
}

/// The steps of a large block that are tried first: the suspects, and one for each longestStride.
std::set<std::size_t> firstTried(const Block& block, const std::vector<double>& steps,
                                 const std::vector<double>& suspects) {
    std::set<std::size_t> chosen;
    for (std::size_t k = 0; k < steps.size(); ++k)
        if (block.size() <= largestCheapBlock || k == 0 || k + 1 == steps.size() ||
            std::log(steps[k + 1] / steps[*chosen.rbegin()]) > longestStride ||
            std::ranges::binary_search(suspects, steps[k]))
            chosen.insert(k);
    return chosen;
}

std::optional<double> limitOfBlock(const Block& block, const Method& method, Interval range,
                                   const std::vector<double>& suspects) {
    const auto weightingAt = [&](double h) { return schemeWeighting(method, h, {{}}); };
    const auto countAt = [&](double h) { return countRoots({block, weightingAt(h)}, 0); };
    const std::vector<double> steps = stepsToTry(block, range, suspects);
    std::vector<LineCount> counts(steps.size());
    // With the damping d at a step, no root crosses and returns within sqrt(2 d / curvature) of it in ln h.
    const auto reachOf = [&](std::size_t k) {
        return counts[k].beyond == 0 ? std::sqrt(2 * counts[k].damping / usualCurvature) : 0;
    };
    std::set<std::size_t> tried = firstTried(block, steps, suspects); // up to the first that is not stable
    for (std::vector wanted(tried.begin(), tried.end()); !wanted.empty(); tried.insert(wanted.begin(), wanted.end())) {
        if (const std::optional<std::size_t> failure = firstWhere(wanted.size(), [&](std::size_t i) {
                return (counts[wanted[i]] = countAt(steps[wanted[i]])).beyond != 0;
            }))
            tried.erase(tried.upper_bound(wanted[*failure]), tried.end());
        wanted.clear();
        std::size_t before = 0;
        for (const std::size_t k : tried) {
            if (k > before + 1 && std::log(steps[k] / steps[before]) > reachOf(before) + reachOf(k))
                wanted.push_back((before + k) / 2);
            before = k;
        }
    }
    if (tried.empty() || counts[*tried.rbegin()].beyond == 0)
        return range.to;
    if (!counts[*tried.rbegin()].beyond)
        return std::nullopt;
    if (tried.size() == 1)
        return range.from;
    return narrowedToCrossing(
               {{block}, block.isReal()}, weightingAt, [&](double h) { return countAt(h).beyond != 0; },
               {steps[*std::next(tried.rbegin())], steps[*tried.rbegin()]}, limitAccuracy)
        .from;
}

} // namespace

double slowestRateOf(const Block& block) {
    const Weighting weighting = equationWeighting(std::vector<double>(block.layout().delayCount));
    const CharacteristicMatrix f(block, weighting);
    return samplerOfP(f)(0).distance;
}

std::optional<double> undelayedLimit(const Matrices& matrices, const Method& method, Interval steps,
                                     const std::vector<double>& suspects) {
    const Blocks blocks =
        blocksOf(Pair({matrices.a, {zeroMatrix(matrices.a.rows()), matrices.terms.back()}, true, matrices.mass}));
    if (const std::vector<Mode> modes = blocks.realDecayingModes(); !modes.empty())
        steps.to = std::min(steps.to, *modeLimits(modes, method, 0).perMode);
    for (const Block& block : blocks.parts) {
        const std::optional<double> limit =
            block.isRealDecayingMode() ? steps.to : limitOfBlock(block, method, steps, suspects);
        if (!limit)
            return std::nullopt;
        steps.to = *limit;
    }
    return steps.to;
}

} // namespace stabscope

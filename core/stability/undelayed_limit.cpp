#include "core/linalg/arithmetic.h"
#include "core/roots/count.h"
#include "core/roots/determinant.h"
#include "core/stability/crossing_step.h"
#include "core/stability/step_limits.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace stabscope {
namespace {

constexpr double limitAccuracy = 1e-6;
/// Below this h |B_0| the explicit term hardly acts, and above this h |lambda| the step hardly matters.
constexpr Interval activeSteps{0.02, 100};
/// The ratio of neighbouring steps inside that range, for small blocks and for large blocks, and the ratio outside it.
constexpr double closeRatio = 1.03;
constexpr double largeBlockRatio = 1.12;
constexpr double idleRatio = 1.6;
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

std::optional<double> limitOfBlock(const Block& block, const Method& method, Interval range,
                                   const std::vector<double>& suspects) {
    const auto weightingAt = [&](double h) { return schemeWeighting(method, h, {{}}); };
    const auto unstable = [&](double h) { return countRoots({block, weightingAt(h)}, 0).beyond; };
    const std::vector<double> steps = stepsToTry(block, range, suspects);
    const std::optional<std::size_t> k =
        firstWhere(steps.size(), [&](std::size_t i) { return unstable(steps[i]) != 0; });
    if (!k)
        return range.to;
    if (!unstable(steps[*k]))
        return std::nullopt;
    if (k == 0)
        return range.from;
    return narrowedToCrossing(
               {{block}, block.isReal()}, weightingAt, [&](double h) { return unstable(h) != 0; },
               {steps[*k - 1], steps[*k]}, limitAccuracy)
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

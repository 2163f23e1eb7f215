#include "core/stability/crossing_step.h"

#include "core/roots/count.h"
#include "core/roots/rightmost.h"
#include "core/stability/step_limits.h"
#include "core/support/error.h"

namespace stabscope {
namespace {

/// Another root may cross before the one that was followed. So this many bisections thin them out before the next try.
constexpr int bisectionsPerRoot = 3;
constexpr int mostSecantSteps = 12;
/// The second step lies this share of the way to the start of the range.
constexpr double firstSecantShare = 0.05;

} // namespace

std::optional<double> crossingStepNear(const Blocks& blocks, const StepWeighting& weightingAt, double h, Interval range,
                                       double accuracy) try {
    if (blocks.parts.size() > 1 || blocks.parts.front().size() <= largestCheapBlock)
        return std::nullopt;
    const Weighting first = weightingAt(h);
    const CharacteristicMatrix f(blocks.parts.front(), first);
    const std::vector<Root> seeds = rootsFromFirstSeeds(f, countRoots(f, 0, Effort::Quick, Seeds::Always).seeds);
    std::optional<Root> root = seeds.empty() ? std::nullopt : std::optional(seeds.front());
    std::optional<Sample> before;
    for (int step = 0; step < mostSecantSteps && root && h > range.from && h <= range.to; ++step) {
        if (!(root = rightmostNear(blocks, weightingAt(h), root->x)))
            break;
        const Sample here{h, root->x.real()};
        h -=
            before ? here.value * (h - before->at) / (here.value - before->value) : firstSecantShare * (h - range.from);
        if (before && std::abs(h - here.at) < accuracy * h / 4)
            return h;
        before = here;
    }
    return std::nullopt;
} catch (const InputError&) {
    return std::nullopt; // at some step a stencil does not fit
}

Interval narrowedToCrossing(const Blocks& blocks, const StepWeighting& weightingAt, const Predicate& fails,
                            Interval bracket, double accuracy) {
    const auto tryStep = [&](double h) {
        if (h > bracket.from && h < bracket.to && bracket.length() > accuracy * bracket.to)
            (fails(h) ? bracket.to : bracket.from) = h;
    };
    for (int round = 0; bracket.length() > accuracy * bracket.to; ++round) {
        if (const std::optional<double> crossing =
                round % bisectionsPerRoot == 0 ? crossingStepNear(blocks, weightingAt, bracket.to, bracket, accuracy)
                                               : std::nullopt) {
            tryStep(*crossing * (1 - accuracy / 3));
            tryStep(*crossing * (1 + accuracy / 3));
        }
        tryStep((bracket.from + bracket.to) / 2);
    }
    return bracket;
}

} // namespace stabscope

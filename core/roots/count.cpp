#include "core/roots/count.h"

#include "core/roots/gain_profile.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <fmt/format.h>

namespace stabscope {
namespace {

/// Roots that may grow by more than this share over a delay, or over a step, cannot be called marginal.
constexpr double marginalGrowth = 1e-3;
/// Up to this delay * (range of Im x), following det F throughout is cheaper than finding the high-gain bands.
constexpr double fewRadians = 100;
/// A band with this delay * width is cheaper to follow than to bisect.
constexpr double resolvedRadians = 6;
constexpr double quickRadians = 1000;
/// The count is an integer, except for the phase that remains beyond the contour's end: at most 1/8 radian.
constexpr double largestRemainder = 0.1;
/// The linearised F locates a root only within this distance, in units of 1 / delay.
constexpr double longestSeedOffset = 1.5;
/// Under a loop gain g, roots stay about -ln(g) / delay from the line. Below this gain they are too far to matter.
constexpr double nearlyUnitGain = 0.6;
/// A line this many indentations from roots is clear of their errors. If not, up to this many further lines are tried.
constexpr double pastIndentation = 30;
constexpr int widerLines = 3;
/// An estimate of a root that is nearer to 0 than this share of the way from its node is of a root at 0.
constexpr double towardsOrigin = 0.3;

class ArgumentPrinciple {
public:
    ArgumentPrinciple(const CharacteristicMatrix& f, double line)
        : f_(f), line_(line), frequencies_(f.frequencies(line)) {}

    LineCount count(Effort effort, Seeds seeds) {
        LineCount count;
        if (const std::optional<double> turn = totalPhaseChange(effort))
            count.beyond = rootsFrom(*turn);
        count.damping = paths_.empty() ? 0 : infinity;
        for (const PhasePath& path : paths_) {
            count.indentation = std::max(count.indentation, path.indentation);
            for (const PathNode& node : path.nodes)
                count.damping = std::min(count.damping, node.sample.distance / std::abs(node.x.imag()));
        }
        if (seeds == Seeds::Always || (seeds == Seeds::UnlessRootFree && count.beyond != 0) ||
            (seeds == Seeds::IfUncounted && !count.beyond))
            count.seeds = rankedSeeds();
        if (seeds == Seeds::Nearest && count.beyond)
            addNearRoots(count);
        return count;
    }

private:
    [[nodiscard]] std::vector<Interval> highGainBands() {
        std::vector<Interval> bands = profile_->highGainBands(resolvedRadians / f_.delay());
        // The two ends of a period are one point, so both or neither must lie in a high-gain band.
        const std::vector<GainProfile::Node>& nodes = profile_->nodes();
        if (f_.isPeriodic() && !f_.block().isReal() && !bands.empty()) {
            const bool startsHigh = bands.front().from == frequencies_.from;
            if (startsHigh != (bands.back().to == frequencies_.to)) {
                const double smallGainEnd = (startsHigh ? nodes.back() : nodes.front()).omega();
                bands.insert(startsHigh ? bands.end() : bands.begin(), {smallGainEnd, smallGainEnd});
            }
        }
        return bands;
    }

    std::optional<double> totalPhaseChange(Effort effort) {
        if (!(frequencies_.length() * f_.delay() > fewRadians))
            return phaseChangeOfF(frequencies_, sampleBudget(f_.block().whole()));
        if (!profile_.emplace(f_, line_, GainProfile::Options{.persistence = Persistence::Nowhere}).exists())
            return std::nullopt;
        const std::vector<Interval> bands = highGainBands();
        double radians = 0;
        for (const Interval& band : bands)
            radians += band.length() * f_.delay();
        const std::size_t budget = sampleBudget(f_.block().whole());
        if (radians > std::min(static_cast<double>(budget) / 2, effort == Effort::Quick ? quickRadians : infinity))
            return std::nullopt;
        double turn = profile_->poles().phaseChange();
        for (const Interval& band : bands) {
            const std::optional<double> path = phaseChangeOfF(band, budget);
            const std::optional<double> start = phaseOfF(band.from, frequencies_.from);
            const std::optional<double> end = phaseOfF(band.to, frequencies_.to);
            if (!path || !start || !end)
                return std::nullopt;
            turn += *path - (*end - *start);
        }
        return turn;
    }

    std::optional<double> phaseChangeOfF(Interval band, std::size_t budget) {
        if (band.length() == 0)
            return 0;
        DeterminantSampler sampler = samplerOfF(f_);
        const PhasePath& path = paths_.emplace_back(tracePhase(sampler, {line_, band, f_.longestStep()}, budget));
        return path.finished ? std::optional(path.phaseChange()) : std::nullopt;
    }

    /// The phase of det F at the edge of a high-gain band: that of det P, plus the change in arg det(I - t G) as t goes
    /// from 0 to 1. At the contour's end no small-gain band follows, and nothing is added.
    [[nodiscard]] std::optional<double> phaseOfF(double omega, double contourEnd) const {
        const std::optional<double> poles = profile_->phaseChangeOfP(omega);
        if (!poles || omega == contourEnd)
            return poles;
        const Weights weights = f_.at({line_, omega}).value;
        const Layout& layout = f_.block().layout();
        DeterminantSampler sampler(f_.block().whole(), [&](Complex x) { // x = i t
            return Jet{layout.withDelayedScaled(weights, Complex(0, -1) * x), layout.delayedScaled(weights, {0, -1})};
        });
        const PhasePath closing = tracePhase(sampler, {0, {0, 1}}, sampleBudget(sampler.sum()));
        return closing.finished && closing.indentation == 0 ? std::optional(*poles + closing.phaseChange())
                                                            : std::nullopt;
    }

    /// For d rows, det F goes like x^d or exp(steps d x) far to the right. Each root beyond the line takes off a turn.
    [[nodiscard]] std::optional<std::int64_t> rootsFrom(double turn) const {
        const double far = f_.isPeriodic() ? *f_.steps() * frequencies_.length()
                                           : std::arg(Complex(line_, frequencies_.to)) * (f_.block().isReal() ? 1 : 2);
        const double roots =
            (static_cast<double>(f_.block().size()) * far - turn) / (f_.block().isReal() ? pi : 2 * pi);
        if (!(std::abs(roots - std::round(roots)) < largestRemainder && roots > -1 + largestRemainder))
            return std::nullopt;
        return std::llround(roots);
    }

    /// Also traces det F around local maxima of the gain that are just below 1, since roots lie near the line there.
    void addNearRoots(LineCount& count) {
        std::vector<std::pair<double, Complex>> found;
        const auto distanceOf = [&](const PathNode& node) {
            const Complex offset = node.sample.correction;
            const bool isLeftOut =
                f_.weighting().zeroRoots > 0 && modulus(node.x - offset) < towardsOrigin * modulus(offset);
            // Some node is almost level with each root, so an offset along the line mixes several roots.
            return std::isfinite(node.sample.distance) && !isLeftOut
                       ? std::max(std::abs(offset.real()), 0.9 * modulus(offset))
                       : infinity;
        };
        const auto consider = [&](const PhasePath& path) {
            double before = infinity;
            double here = path.nodes.empty() ? infinity : distanceOf(path.nodes.front());
            for (std::size_t k = 0; k < path.nodes.size(); ++k) {
                const double next = k + 1 < path.nodes.size() ? distanceOf(path.nodes[k + 1]) : infinity;
                if (here < before && here <= next)
                    found.emplace_back(here, path.nodes[k].x - path.nodes[k].sample.correction);
                before = std::exchange(here, next);
            }
        };
        const bool hadSmallGain = paths_.empty();
        for (const std::size_t k : profile_ ? profile_->localMaxima() : std::vector<std::size_t>{}) {
            const GainProfile::Node& maximum = profile_->nodes()[k];
            const double reach = pi / f_.delay();
            if (maximum.gain < 1 && (maximum.gain > nearlyUnitGain || (hadSmallGain && paths_.empty())))
                phaseChangeOfF({std::max(frequencies_.from, maximum.omega() - reach),
                                std::min(frequencies_.to, maximum.omega() + reach)},
                               sampleBudget(f_.block().whole()));
        }
        std::for_each(paths_.begin(), paths_.end(), consider);
        std::ranges::sort(found, {}, [](const auto& root) { return root.first; });
        for (std::size_t k = 0; k < std::min(found.size(), mostNearRoots); ++k)
            count.nearRoots.push_back(found[k].second);
        if (!found.empty())
            count.nearest = {found.front().first, std::abs(found.front().second.imag())};
    }

    struct Seed {
        Complex start;
        double expectedRealPart = 0;
        double distance = infinity; ///< from the node that gave the seed
    };

    /// A seed at each local minimum of the distance to a root. Newton's correction is trusted only within `reach`.
    void addNearestRoots(std::vector<Seed>& candidates, const PhasePath& path, double reach) const {
        const std::vector<PathNode>& nodes = path.nodes;
        for (std::size_t k = 0; k < nodes.size(); ++k) {
            const DeterminantSample& sample = nodes[k].sample;
            if ((k > 0 && sample.distance >= nodes[k - 1].sample.distance) ||
                (k + 1 < nodes.size() && sample.distance > nodes[k + 1].sample.distance))
                continue;
            const Complex start = nodes[k].x - sample.correction * std::min(1.0, reach / sample.distance);
            candidates.push_back(
                {start, sample.distance < reach ? start.real() : line_ - sample.distance, sample.distance});
        }
    }

    /// An eigenvalue g of G(x) becomes 1 at about x + (ln g + 2 pi i j) / delay: a chain of roots, one for each turn j.
    void addChain(std::vector<Seed>& candidates, Complex x, std::initializer_list<int> turns) const {
        const Complex g = f_.block().loop().eigenvalues(f_.at(x).value, infinity, roughGain).values.front();
        for (const int turn : turns) {
            const Complex root = x + (std::log(g) + Complex(0, 2 * pi * turn)) / f_.delay();
            candidates.push_back({root, root.real()});
        }
    }

    /// A slow mode can give the highest peak of the gain, and yet a peak too narrow for a chain of roots.
    [[nodiscard]] bool hasRoomForATurn(const GainProfile::Node& node) const {
        return node.distance * f_.delay() > 2 * pi;
    }

    /// The node of highest gain above 1, among those with room for a chain of roots.
    [[nodiscard]] std::optional<Complex> highestGainWithChain() const {
        std::optional<Complex> best;
        double highest = 1;
        for (const GainProfile::Node& node : profile_->nodes()) {
            if (node.gain > highest && hasRoomForATurn(node)) {
                best = node.x;
                highest = node.gain;
            }
        }
        return best;
    }

    [[nodiscard]] std::vector<Complex> rankedSeeds() const {
        std::vector<Seed> all;
        for (const PhasePath& path : paths_)
            addNearestRoots(all, path, longestSeedOffset / f_.delay());
        if (profile_ && profile_->exists()) {
            addNearestRoots(all, profile_->poles(), infinity);
            const GainProfile::Node peak = profile_->peak(0);
            addChain(all, peak.x, {0, -1, 1});
            if (const std::optional<Complex> broad = hasRoomForATurn(peak) ? std::nullopt : highestGainWithChain())
                addChain(all, *broad, {0});
        }
        std::erase_if(all,
                      [](const Seed& seed) { return !std::isfinite(std::abs(seed.start) + seed.expectedRealPart); });
        std::stable_sort(all.begin(), all.end(),
                         [](const Seed& a, const Seed& b) { return a.expectedRealPart > b.expectedRealPart; });
        // The seed closest to the line goes first, because successive lines converge on the rightmost root.
        const auto closest = std::min_element(all.begin(), all.end(),
                                              [](const Seed& a, const Seed& b) { return a.distance < b.distance; });
        if (closest != all.end())
            std::rotate(all.begin(), closest, closest + 1);
        std::vector<Complex> starts;
        starts.reserve(all.size());
        for (const Seed& seed : all)
            starts.push_back(seed.start);
        return starts;
    }

    const CharacteristicMatrix& f_;
    double line_;
    Interval frequencies_;
    std::optional<GainProfile> profile_;
    std::vector<PhasePath> paths_; ///< of det F
};

} // namespace

LineCount countRoots(const CharacteristicMatrix& f, double line, Effort effort, Seeds seeds) {
    if (seeds != Seeds::Always &&
        f.surelyLeftOf(seeds == Seeds::Nearest ? line + std::log(nearlyUnitGain) / f.delay() : line))
        return {0};
    return ArgumentPrinciple(f, line).count(effort, seeds);
}

Stability stabilityOf(double value, double error, double threshold) {
    if (std::abs(value - threshold) <= error)
        return Stability::Marginal;
    return value < threshold ? Stability::Stable : Stability::Unstable;
}

bool hasMarginalRoots(const Blocks& blocks, const Weighting& weighting, const std::vector<LineCount>& counts) {
    std::int64_t marginal = 0;
    for (std::size_t k = 0; k < counts.size() && marginal <= weighting.zeroRoots; ++k) {
        if (counts[k].indentation == 0)
            continue;
        if (weighting.zeroRoots == 0)
            return true;
        // A line just to the left has them all beyond it.
        LineCount wider = counts[k];
        double width = counts[k].indentation;
        for (int attempt = 0; attempt < widerLines && wider.indentation > 0; ++attempt)
            wider = countRoots({blocks.parts[k], weighting},
                               -(width = pastIndentation * std::max(width, wider.indentation)));
        if (!wider.beyond || wider.indentation > 0)
            return true;
        marginal += *wider.beyond - counts[k].beyond.value_or(0);
    }
    return marginal > weighting.zeroRoots;
}

RootCount countUnstable(const Blocks& blocks, const Weighting& weighting) {
    std::vector<LineCount> counts(blocks.parts.size());
    parallelFor(counts.size(), [&](std::size_t k) { counts[k] = countRoots({blocks.parts[k], weighting}, 0); });
    std::int64_t unstable = 0;
    double indentation = 0;
    bool complete = true;
    for (const LineCount& count : counts) {
        unstable += count.beyond.value_or(0);
        indentation = std::max(indentation, count.indentation);
        complete = complete && count.beyond;
    }
    const double span =
        std::max(*std::max_element(weighting.delays.begin(), weighting.delays.end()), weighting.steps ? 1.0 : 0.0);
    const std::string whose = weighting.steps ? "The scheme's" : "The equation's";
    RootCount result{unstable > 0 ? std::optional(Stability::Unstable) : std::nullopt};
    if (!complete)
        result.unstable.note = whose + " unstable roots were not counted: too many roots lie near the boundary, or the "
                                       "numbers overflow.";
    else if (indentation * span > marginalGrowth)
        result.unstable.note = fmt::format("{} unstable roots were not counted: the problem is so ill-conditioned that "
                                           "round-off moves roots across the boundary by up to {:.1g}.",
                                           whose, indentation);
    else {
        const bool marginal = hasMarginalRoots(blocks, weighting, counts);
        result = {unstable > 0 ? Stability::Unstable
                  : marginal   ? Stability::Marginal
                               : Stability::Stable,
                  {unstable},
                  marginal};
    }
    return result;
}

RootCount countUnstable(const Blocks& blocks, const Weighting& weighting, std::optional<Stability> byRightmost) {
    RootCount count = countUnstable(blocks, weighting);
    if (byRightmost != Stability::Unstable || count.stability == Stability::Unstable)
        return count;
    // The count and the search measure a root's error at different points, so a marginal count is no contradiction.
    if (count.stability == Stability::Stable)
        return {std::nullopt, Answer<std::int64_t>::none("The search found an unstable root and the count none, which "
                                                         "is a contradiction, so neither is trusted.")};
    count.stability = count.stability.value_or(Stability::Unstable);
    return count;
}

} // namespace stabscope

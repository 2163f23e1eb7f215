#include "core/roots/phase_path.h"

#include "core/support/progress.h"

#include <algorithm>
#include <array>

namespace stabscope {
namespace {

/// A step is this share of the distance to the nearest root. Heading straight at a root, it is then 1.2 times the
/// remaining distance. It is refused above 1.5 times, since a root beside its middle would give 2.
constexpr double stepShare = 0.55;
constexpr double longestFromEnd = 1.5;
constexpr double largestGrowth = 2;
/// The extrapolation error of ln det F that refuses a step, and the error that steps aim for. A skipped turn is 2 pi.
constexpr double largestMiss = 1;
constexpr double intendedMiss = 0.3;
/// The extrapolation uses the number of nodes that allows the longest step. Many rows make ln det F large but smooth,
/// which suits a high order. With few rows the roots limit the step, and a parabola is enough.
constexpr std::size_t fewestNodes = 3;
constexpr std::size_t mostNodes = 8;
constexpr Index largestWithParabola = 12;
/// Towards a cluster of roots, the error of a high order could leap to a whole turn in one step. So its steps are at
/// most this share of the distance, and this share of the next lower order's error counts as its own.
constexpr double highOrderStepShare = 0.25;
constexpr double shareOfLowerMiss = 0.5;
/// When even this share of the first step is refused, the extrapolation errors are round-off.
constexpr double roundOffStepShare = 1e-3;

/// A trapezoid by which the path leaves the line.
struct Indentation {
    double centre = 0;
    double height = 0;

    [[nodiscard]] double start() const { return centre - 2 * height; }
    [[nodiscard]] double offsetAt(double omega) const {
        return std::clamp(2 * height - std::abs(omega - centre), 0.0, height);
    }
};

using Extrapolations = std::array<Complex, mostNodes>;

/// ln det F at x, from the polynomials through the last 1, 2, ..., `count` nodes (Neville).
Extrapolations extrapolated(const std::vector<PathNode>& nodes, std::size_t count, Complex x) {
    const auto back = nodes.rbegin();
    Extrapolations values;
    for (std::size_t k = 0; k < count; ++k)
        values[k] = back[k].sample.logDeterminant;
    // Lengths enter as ratios only, whose squares cannot overflow.
    for (std::size_t span = 1; span < count; ++span)
        for (std::size_t k = count - 1; k >= span; --k)
            values[k] =
                values[k - 1] + (values[k - 1] - values[k]) * ((x - back[k - span].x) / (back[k - span].x - back[k].x));
    return values;
}

class PhaseTracer {
public:
    PhaseTracer(DeterminantSampler& sampler, const Contour& contour) : sampler_(sampler), contour_(contour) {}

    PhasePath run(std::size_t budget) {
        for (std::size_t samples = 0; !path_.finished && samples < budget; ++samples) {
            if (sampler_.sum().size() > 1 || samples % 1024 == 0)
                checkpoint();
            const double omega =
                nodes().empty() ? contour_.frequencies.from : std::min(contour_.frequencies.to, position() + step_);
            const Complex x(contour_.line + offsetAt(omega), omega);
            const DeterminantSample sample = sampler_(x);
            if (!sample.isFinite())
                break;
            const bool stuck = !nodes().empty() && (omega == position() || step_ < roundOffStepShare * firstStep());
            if (sample.isResolved() && !stuck)
                tryStep({x, sample});
            else if (!indent(omega, std::max(sampler_.errorRadius(x), stuck ? sample.distance : 0)))
                break;
        }
        return std::move(path_);
    }

private:
    [[nodiscard]] std::vector<PathNode>& nodes() { return path_.nodes; }
    [[nodiscard]] double position() const { return path_.nodes.back().x.imag(); }

    [[nodiscard]] double offsetAt(double omega) const {
        double offset = 0;
        // Indentations are made in order, and only the latest few can reach omega.
        for (auto indentation = indentations_.rbegin();
             indentation != indentations_.rend() && indentation - indentations_.rbegin() < 8; ++indentation)
            offset = std::max(offset, indentation->offsetAt(omega));
        return offset;
    }

    [[nodiscard]] double safeStep() const {
        return std::min(contour_.longestStep, stepShare * path_.nodes.back().sample.distance);
    }

    /// With no nodes to extrapolate from: so short that one root for each row changes ln det F by about intendedMiss.
    [[nodiscard]] double firstStep() const {
        const double divisor = contour_.followsPhase ? static_cast<double>(sampler_.sum().size()) / intendedMiss : 1;
        return std::min(safeStep(), contour_.frequencies.length()) / divisor;
    }

    /// Continues the phase to the next node. The factor for the next step, or nothing if the extrapolation misses.
    std::optional<double> continuePhase(PathNode& next) {
        const std::size_t most = sampler_.sum().size() > largestWithParabola ? mostNodes : fewestNodes;
        const std::size_t count = std::min({order_ + 1, most, nodes().size()});
        const Extrapolations expected = extrapolated(nodes(), count, next.x);
        const std::size_t used = std::min(order_, count);
        Complex& found = next.sample.logDeterminant;
        found.imag(expected[used - 1].imag() + std::remainder(found.imag() - expected[used - 1].imag(), 2 * pi));
        const auto missOf = [&](std::size_t order) {
            const double miss = modulus(found - expected[std::min(order, count) - 1]);
            return order > fewestNodes ? std::max(miss, shareOfLowerMiss * modulus(found - expected[order - 2])) : miss;
        };
        if (!(missOf(used) <= largestMiss))
            return std::nullopt;
        double growth = 0;
        for (std::size_t order = fewestNodes; order <= std::max(count, fewestNodes); ++order) {
            const double longest = order > fewestNodes ? highOrderStepShare * next.sample.distance : infinity;
            const double own = std::min({largestGrowth, longest / step_,
                                         std::pow(intendedMiss / missOf(order), 1 / static_cast<double>(order))});
            if (missOf(order) <= largestMiss && own > growth)
                std::tie(growth, order_) = std::pair(own, order);
        }
        return growth;
    }

    void tryStep(PathNode next) {
        double growth = largestGrowth;
        if (!nodes().empty()) {
            const PathNode& last = nodes().back();
            step_ = next.x.imag() - position();
            const double length = modulus(next.x - last.x); // exceeds the step on an indentation's flank
            const bool isClear = length <= longestFromEnd * next.sample.distance && length <= last.sample.distance;
            const std::optional<double> allowed = isClear && contour_.followsPhase ? continuePhase(next) : growth;
            if (!isClear || !allowed) {
                step_ /= 2;
                return;
            }
            growth = *allowed;
        }
        nodes().push_back(next);
        step_ = nodes().size() == 1 ? firstStep() : std::min(growth * step_, safeStep());
        path_.finished = position() == contour_.frequencies.to;
    }

    bool indent(double omega, double errorRadius) {
        const Indentation indentation{omega, 2 * (offsetAt(omega) + errorRadius)};
        indentations_.push_back(indentation);
        path_.indentation = std::max(path_.indentation, indentation.height);
        while (!nodes().empty() && position() > indentation.start())
            nodes().pop_back();
        if (!nodes().empty())
            step_ = firstStep();
        return std::isfinite(indentation.height);
    }

    DeterminantSampler& sampler_;
    const Contour& contour_;
    PhasePath path_;
    std::vector<Indentation> indentations_;
    double step_ = 0;
    std::size_t order_ = fewestNodes; ///< how many nodes the next extrapolation uses
};

} // namespace

PhasePath tracePhase(DeterminantSampler& sampler, const Contour& contour, std::size_t budget) {
    if (!std::isfinite(contour.frequencies.length()))
        return {};
    return PhaseTracer(sampler, contour).run(budget);
}

} // namespace stabscope

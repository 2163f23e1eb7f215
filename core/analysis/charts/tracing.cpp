#include "core/analysis/charts/tracing.h"

#include "core/method/delays.h"
#include "core/support/progress.h"

namespace stabscope {
namespace {

// Lengths are shares of the spans.

/// The corrector may move a predicted point this far. The chord then misses a smooth curve by a quarter of that.
constexpr double largestMissOfCurve = 5e-4;
constexpr double firstCurveStep = 4e-3;
constexpr double longestCurveStep = 1.0 / 24;
/// The next step is this share of the one that would just reach that miss, and at most this many times the last.
constexpr double stepCaution = 0.85;
constexpr double largestStepGrowth = 2.5;
/// A step that fails at this length has met a corner, or the end of the curve.
constexpr double cornerStep = 1e-4;
/// A root whose frequency changes by more than this share across a corner is another root.
constexpr double frequencyAcrossCorner = 0.2;
/// The cosine of the largest turn in a step, and in one that is shorter than twice the largest miss.
constexpr double straightTurn = 0.94;
constexpr double shortTurn = 0.7;
/// A root that is corrected by more than this, in units of 1 / delay, may have become its neighbour in a chain.
constexpr double largestRootCorrection = 0.1;
/// A step passes at most this share of a ripple of the scheme, unless the ripples are finer than the chart's accuracy.
constexpr double rippleShare = 0.26;
constexpr int mostCurveAttempts = 30'000;
/// A curve is at the frame when it gets no further than this, within a square that is as much wider.
constexpr double atFrame = 1e-5;
/// Two points are on one curve if they are this near, with frequencies that agree to this share.
constexpr double sameCurve = 7e-4;
constexpr double sameFrequency = 0.01;
constexpr int mostSeedIterations = 16;
constexpr double seedAccuracy = 1e-5;

double speedOf(const LocalRoot& root) {
    return std::sqrt(std::norm(root.byX) + std::norm(root.byY));
}

/// The shortest move that makes Re s = 0.
ParameterPoint wayToCurve(const LocalRoot& root) {
    return -root.s.real() * root.gradient() / std::norm(root.gradient());
}

/// With the unstable side on its right.
ParameterPoint tangentOf(const LocalRoot& root) {
    return Complex(0, 1) * root.gradient() / std::abs(root.gradient());
}

double cosineBetween(ParameterPoint a, ParameterPoint b) {
    return (a * std::conj(b)).real();
}

double roomAlong(ParameterPoint from, ParameterPoint direction) {
    const auto room = [](double at, double speed) {
        return speed == 0 ? infinity : ((speed > 0 ? 1 + atFrame : -atFrame) - at) / speed;
    };
    return std::min(room(from.real(), direction.real()), room(from.imag(), direction.imag()));
}

class Tracer {
public:
    Tracer(const InterpolatedSystem& system, Side side) : system_(system), side_(side) {}

    [[nodiscard]] double frequencyOf(const LocalRoot& root) const {
        const double h = system_.continuation().stepAt(root.place);
        return std::abs(side_ == Side::Scheme && h > 0 ? std::remainder(root.s.imag(), 2 * pi / h) : root.s.imag());
    }

    [[nodiscard]] bool hasFrequency(const LocalRoot& root, double frequency) const {
        return std::abs(frequencyOf(root) - frequency) <= sameFrequency * frequency + 2 * sameCurve * speedOf(root);
    }

    /// Appends the points after `start`, forwards for the sense 1 and backwards for -1. True if the curve has closed.
    bool extend(const LocalRoot& start, double sense, const std::function<bool(ParameterPoint)>& wanted,
                Outline& curve) const {
        LocalRoot at = start;
        double step = firstCurveStep;
        for (int attempt = 0; attempt < mostCurveAttempts && wanted(at.place); ++attempt) {
            checkpoint();
            const ParameterPoint tangent = sense * tangentOf(at);
            const double room = roomAlong(at.place, tangent);
            if (!(room > 3 * atFrame))
                break;
            step = std::min({step, longestCurveStep, room});
            std::optional<Corrected> next = corrected(at.movedBy(step * tangent));
            const double ripples = next && step > largestMissOfCurve ? ripplesFrom(at, next->root) : 0;
            if (!next || ripples > 2 * rippleShare ||
                cosineBetween(sense * tangentOf(next->root), tangent) <
                    (step > 2 * largestMissOfCurve ? straightTurn : shortTurn)) {
                if (step > cornerStep) {
                    step = std::max(step / 3, cornerStep);
                    continue;
                }
                if (!(next = pastCorner(at, sense)))
                    break;
            }
            const bool closes = attempt > 2 && passes(start, at, next->root);
            at = closes ? start : next->root;
            curve.points.push_back(at.place);
            curve.frequencies.push_back(frequencyOf(at));
            if (closes)
                return true;
            step *= std::min(
                {largestStepGrowth, stepCaution * std::sqrt(largestMissOfCurve / next->miss), rippleShare / ripples});
            step = std::max(step, cornerStep);
        }
        return false;
    }

private:
    struct Corrected {
        LocalRoot root;
        double miss = 0;
    };

    /// Nothing if the prediction was too far off.
    [[nodiscard]] std::optional<Corrected> corrected(const LocalRoot& predicted) const {
        const std::optional<LocalRoot> root = system_.improved(predicted, side_);
        if (!root)
            return std::nullopt;
        // An error in the frequency leaves a far smaller one in Re s.
        const double correction = std::abs(root->s - predicted.s);
        const double miss = std::max(std::abs(root->s.real()), correction / 10) / std::abs(root->gradient());
        if (!(miss <= largestMissOfCurve) || correction * longestDelay(root->delays) > largestRootCorrection)
            return std::nullopt;
        return Corrected{root->movedBy(wayToCurve(*root)), miss};
    }

    /// Where a delay is a multiple of h, the scheme's curve may turn back on itself. It goes on along the tangent that
    /// holds just beyond.
    [[nodiscard]] std::optional<Corrected> pastCorner(const LocalRoot& at, double sense) const {
        std::optional<LocalRoot> beyond = at.movedBy(1.5 * cornerStep * sense * tangentOf(at));
        for (int iteration = 0; iteration < 2 && beyond; ++iteration)
            beyond = system_.improved(*beyond, side_);
        if (!beyond || std::abs(beyond->s.imag() - at.s.imag()) >
                           frequencyAcrossCorner * std::abs(at.s.imag()) + epsilon * speedOf(at))
            return std::nullopt;
        const ParameterPoint tangent = sense * tangentOf(*beyond);
        for (const double length : {3 * cornerStep, 12 * cornerStep})
            if (std::optional<Corrected> next = corrected(beyond->movedBy(wayToCurve(*beyond) + length * tangent));
                next && cosineBetween(sense * tangentOf(next->root), tangent) > straightTurn &&
                std::abs(next->root.place - at.place) < 2 * length)
                return next;
        return std::nullopt;
    }

    [[nodiscard]] double ripplesFrom(const LocalRoot& a, const LocalRoot& b) const {
        const Continuation& continuation = system_.continuation();
        return side_ == Side::Scheme
                   ? ripplesBetween(a.delays, continuation.stepAt(a.place), b.delays, continuation.stepAt(b.place))
                   : 0;
    }

    [[nodiscard]] bool passes(const LocalRoot& start, const LocalRoot& from, const LocalRoot& to) const {
        const Complex relative = (start.place - from.place) / (to.place - from.place);
        return relative.real() > 0 && relative.real() <= 1 &&
               std::abs(relative.imag()) * std::abs(to.place - from.place) < sameCurve &&
               cosineBetween(tangentOf(start), tangentOf(to)) > shortTurn &&
               hasFrequency(start, std::lerp(frequencyOf(from), frequencyOf(to), relative.real()));
    }

    const InterpolatedSystem& system_;
    Side side_;
};

} // namespace

std::optional<LocalRoot> crossingNear(const InterpolatedSystem& system, Side side, ParameterPoint place,
                                      Complex estimate, double reach) {
    LocalRoot root{place, estimate};
    for (int iteration = 0; iteration < mostSeedIterations; ++iteration) {
        std::optional<LocalRoot> better = system.improved(root, side);
        if (!better)
            return std::nullopt;
        const double correction = std::abs(better->s - root.s);
        const ParameterPoint way = wayToCurve(root = std::move(*better));
        if (std::abs(way) < seedAccuracy && correction < 10 * seedAccuracy * std::abs(root.gradient()))
            return root.movedBy(way);
        // The slope says nothing until the root itself is known better than its real part.
        if (correction > std::abs(root.s.real()) / 2 && correction > seedAccuracy * speedOf(root))
            continue;
        if (!(std::abs(root.place + way - place) < (iteration < 2 ? 1 : 2) * reach))
            return std::nullopt;
        root = root.movedBy(way * std::min(1.0, 0.5 / (speedOf(root) * std::abs(way) * longestDelay(root.delays))));
    }
    return std::nullopt;
}

bool traceCurve(const InterpolatedSystem& system, Side side, const LocalRoot& seed,
                const std::function<bool(ParameterPoint)>& wanted, CurveSet& curves) {
    const Tracer tracer(system, side);
    if (!wanted(seed.place) || curves.nearest(seed.place, sameCurve, [&](const CurveSet::Foot& foot) {
            return cosineBetween(foot.direction, tangentOf(seed)) > shortTurn &&
                   tracer.hasFrequency(seed, foot.frequency);
        }))
        return false;
    Outline curve{{seed.place}, {tracer.frequencyOf(seed)}};
    const bool isClosed = tracer.extend(seed, -1, wanted, curve);
    std::ranges::reverse(curve.points);
    std::ranges::reverse(curve.frequencies);
    if (!isClosed)
        tracer.extend(seed, 1, wanted, curve);
    if (curve.points.size() < 2)
        return false;
    curves.add(std::move(curve));
    return true;
}

} // namespace stabscope

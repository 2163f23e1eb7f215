#include "core/method/faults.h"
#include "core/region/disc.h"
#include "core/roots/gain_profile.h"
#include "core/stability/step_limits.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Peaks of the gain that may exceed this are refined. It also scales the step in ln h, as a share of -ln(gain).
constexpr double refinedAboveGain = 0.8;
/// Any higher gain counts as this, which keeps poles out of the search for the crossing.
constexpr double gainCap = 2;
/// The search's steps in ln h, where the gain is near 1 and where it is small. Away from a pole, ln(gain) rises no
/// faster than ln h.
constexpr Interval strides{0.23, 1};
/// Closer to a gain of 1 the steps shorten, down to these for small blocks and for large blocks.
constexpr double shortestStride = 0.005;
constexpr double shortestCostlyStride = 0.06;
/// A gain that is 1 or more down to this h |lambda| stays so as h -> 0, as for a weakly stable method.
constexpr double vanishingStep = 1e-10;
/// An eigenvalue whose ray passes within this angle of the boundary locus puts a pole near the circle at some step.
constexpr double widestMiss = 0.3;
/// Within this distance in ln h of that step, the curvature of ln(gain) is up to 1 / angle. Elsewhere, usualCurvature.
constexpr double reachOfMiss = 0.6;
/// Steps or angles this close, relatively, are one.
constexpr double sameSample = 1e-6;
/// The search ends this much short of a known limit, at which a pole lies on the circle.
constexpr double shortOfLimit = 1e-10;

/// Below this angle on the circle the scheme follows the equation, and a peak of the gain changes like a power of h. So
/// it cannot pass 1 and return between two steps, and does not shorten them.
constexpr double followingAngle = 0.01;
/// An estimate is sought from and up to these multiples of the earlier value.
constexpr Interval nearEarlier{0.97, 1.5};

/// With several delays the limit is promised to 1e-3.
constexpr int searchedBits = 15;
/// An unknown real spectrum is sampled at its ends, and from this share of its width upwards in ratios of about 2.
constexpr double finestShare = 1e-9;
constexpr int sampledLambdas = 28;

struct Overflow {};

/// The largest loop gain of one block on the unit circle, as a function of h.
class LoopGain {
public:
    LoopGain(const Block& block, const Method& method, double peakGain)
        : block_(block), method_(method), peakGain_(peakGain) {}

    struct Gains {
        double largest = 0; ///< precise only near 1
        double hiding = 0;  ///< the largest that could rise past 1 and fall again as h grows
    };
    /// One eigenvalue's peak may hide between two nodes at which another's gain is larger.
    enum class Peaks { AtNodes, All };

    Gains operator()(double h, Peaks peaks) const {
        // The log of the spectral radius is subharmonic in s = rho / (h sigma), so for Re s >= 0 the peak gain bounds
        // it. An undelayed term spoils that.
        const auto bound = [this](Complex x) {
            const Zeta zeta = Zeta::fromLog(x);
            const Complex sigma = method_.sigma(zeta);
            return (method_.rho(zeta) * std::conj(sigma)).real() >= 0 && !block_.layout().hasUndelayed
                       ? peakGain_ * modulus(method_.sigmaStar(zeta)) / modulus(sigma)
                       : infinity;
        };
        const Weighting weighting = schemeWeighting(method_, h, std::vector<Delay>(block_.layout().delayCount));
        const CharacteristicMatrix f(block_, weighting);
        GainProfile profile(f, 0, {false, bound, true, Persistence::NearUnitGain});
        if (!profile.exists())
            throw Overflow{};
        if (profile.nodes()[profile.localMaxima().front()].gain > gainCap)
            return {gainCap, gainCap};
        GainProfile::Node peak = profile.peak(refinedAboveGain);
        if (peak.gain < 1 && peaks == Peaks::All)
            peak = profile.globalMaximum(peak, 1);
        double hiding = 0;
        for (std::size_t cell = 0; cell + 1 < profile.nodes().size(); ++cell)
            if (std::max(-profile.nodes()[cell].omega(), profile.nodes()[cell + 1].omega()) > followingAngle)
                hiding = std::max(hiding, profile.upperBound(cell));
        return {std::min(gainCap, peak.gain), std::min(peak.gain, hiding)};
    }

private:
    const Block& block_;
    const Method& method_;
    double peakGain_;
};

/// Where the ray of an eigenvalue just misses the method's boundary locus h lambda = -rho / sigma, a pole comes near
/// the circle for a narrow range of h, and turns back.
struct NearMiss {
    double step = 0;
    double angle = 0; ///< by which it misses
};

std::vector<NearMiss> nearMisses(const Method& method, const std::vector<Complex>& lambdas) {
    const auto locus = [&](double theta) {
        const Zeta zeta = Zeta::onCircle(theta);
        return -method.rho(zeta) / method.sigma(zeta);
    };
    const std::vector<double> angles = angleGrid(method);
    std::vector<NearMiss> misses;
    for (const Sample& extremum : localMinima([&](double theta) { return std::abs(std::arg(locus(theta))); },
                                              std::vector(angles.begin() + 1, angles.end() - 1)))
        for (const Complex lambda : lambdas)
            if (const double angle = std::abs(std::abs(std::arg(lambda)) - extremum.value);
                extremum.value < pi / 2 - sameSample && angle < widestMiss)
                misses.push_back({std::abs(locus(extremum.at) / lambda), angle});
    return misses;
}

std::vector<double> stepsOf(const std::vector<NearMiss>& misses) {
    std::vector<double> steps(misses.size());
    std::transform(misses.begin(), misses.end(), steps.begin(), std::mem_fn(&NearMiss::step));
    sortUnique(steps);
    return steps;
}

struct StepSearch {
    Interval steps;
    double softest = 0; ///< the least |lambda|
    std::vector<NearMiss> misses;
    int bits = 36; ///< of the result
    double leastStride = 0;
    LoopGain::Peaks peaks = LoopGain::Peaks::All;

    /// The next h to try. One eigenvalue's local maximum may hide behind another that is rising. With ln(gain) = -d
    /// here and a curvature of at most c in ln h, no maximum within sqrt(2 d / c) reaches 1. Near misses are tried too.
    [[nodiscard]] double after(double h, double gain) const {
        double curvature = usualCurvature;
        double end = steps.to;
        for (const NearMiss& miss : misses) {
            if (std::abs(std::log(h / miss.step)) < reachOfMiss)
                curvature = std::max(curvature, 1 / miss.angle);
            if (miss.step > h * (1 + sameSample))
                end = std::min(end, miss.step);
        }
        const double depth = -std::log(gain);
        const double stride = std::min(std::clamp(refinedAboveGain * depth, strides.from, strides.to),
                                       std::max(std::sqrt(2 * depth / curvature), leastStride));
        return std::min(h * std::exp(h * softest > stiffStep ? stiffStride : stride), end);
    }
};

/// The first h in the range at which the gain reaches 1.
std::optional<double> firstCrossing(const LoopGain& gain, const StepSearch& search, double norm) {
    LoopGain::Gains latest;
    const auto excess = [&](double h) { return (latest = gain(h, search.peaks)).largest - 1; };
    // The search for hidden peaks costs most, so it waits until the others have settled the crossing.
    const auto crossing = [&](Sample stable, Sample unstable) {
        const auto atNodes = [&](double h) { return gain(h, LoopGain::Peaks::AtNodes).largest - 1; };
        const double found = findRoot(atNodes, stable, unstable, search.bits);
        const double below = found * (1 - std::ldexp(4.0, -search.bits));
        const double hidden = search.peaks == LoopGain::Peaks::All && below > stable.at ? excess(below) : 0;
        return hidden > 0 ? findRoot(excess, stable, {below, hidden}, search.bits) : found;
    };
    Sample before{search.steps.from, excess(search.steps.from)};
    while (before.value >= 0) {
        const Sample shorter{before.at / 2, excess(before.at / 2)};
        if (shorter.value < 0)
            return crossing(shorter, before);
        if (shorter.at * norm < vanishingStep)
            return 0;
        before = shorter;
    }
    double hiding = latest.hiding;
    for (Sample earlier = before; before.at < search.steps.to;) {
        const double next = search.after(before.at, hiding);
        const Sample here{next, excess(next)};
        hiding = latest.hiding;
        if (here.value >= 0)
            return crossing(before, here);
        // The gain need not be monotone: a local maximum may exceed 1 between two steps.
        const double drop = before.value - std::min(earlier.value, here.value);
        if (before.value > std::max(earlier.value, here.value) && before.value + 2 * drop > 0) {
            const Sample top = minimise([&](double h) { return -excess(h); }, {earlier.at, here.at}, 14);
            if (top.value <= 0)
                return findRoot(excess, earlier, {top.at, -top.value}, search.bits);
        }
        earlier = std::exchange(before, here);
    }
    return std::nullopt;
}

/// The first step at which the scheme is unstable without its delayed terms. Only `steps` need be searched.
double limitWithoutDelays(const Pair& pair, const Method& method, Interval steps, const std::vector<double>& suspects) {
    if (pair.matrices().hasUndelayed) {
        if (const std::optional<double> limit = undelayedLimit(pair.matrices(), method, steps, suspects))
            return *limit;
        throw Overflow{};
    }
    // Real eigenvalues share one ray, on which the largest is the first to become unstable.
    const std::optional<double> largest = pair.spectrum().largest;
    const std::vector<Complex> lambdas = sampledEigenvalues(pair);
    const bool allReal =
        largest && std::all_of(lambdas.begin(), lambdas.end(), [](Complex lambda) { return lambda.imag() == 0; });
    for (const Complex lambda : allReal ? std::vector<Complex>{*largest} : lambdas)
        if (lambda.real() > 0 && (lambda.imag() >= 0 || !pair.isReal()))
            steps.to = std::min(steps.to, delayFreeLimit(method, lambda));
    return steps.to;
}

double limitOfCoupled(const Pair& pair, const Blocks& blocks, const PeakGain& peak, const Method& method,
                      const SharpSearch& where, double limit) {
    const double guaranteed = where.guaranteed();
    const double start = std::max(guaranteed, nearEarlier.from * where.near.value_or(0));
    StepSearch search{.misses = nearMisses(method, sampledEigenvalues(pair)),
                      .peaks = where.near ? LoopGain::Peaks::AtNodes : LoopGain::Peaks::All};
    limit = std::min(limit, nearEarlier.to * where.near.value_or(infinity));
    limit = std::min(limit, limitWithoutDelays(pair, method, {start, limit}, stepsOf(search.misses)));

    // The gain leaves its value for h = 0 like (h |lambda|)^2, at the scale of the method's own features.
    const double shortest = 1e7 * angleGrid(method)[1] * std::min(0.01, std::sqrt(1 - peak.value) / 10);
    for (const Block& block : blocks.parts) {
        if (block.isRealDecayingMode() || block.delayedNorm() == 0 || limit <= guaranteed)
            continue;
        const double norm = block.norm();
        search.bits = block.layout().acting.size() > 1 ? searchedBits : StepSearch{}.bits;
        search.leastStride = block.size() > largestCheapBlock ? shortestCostlyStride : shortestStride;
        search.softest = slowestRateOf(block);
        search.steps.to = std::min(limit * (1 - shortOfLimit), std::max(guaranteed, asymptoticStep / search.softest));
        search.steps.from = std::min(search.steps.to, std::max(start, shortest / norm));
        if (const std::optional<double> crossing = firstCrossing({block, method, peak.upperBound}, search, norm))
            limit = std::max(guaranteed, *crossing);
    }
    return limit;
}

} // namespace

std::vector<Complex> sampledEigenvalues(const Pair& pair) {
    const Spectrum& spectrum = pair.spectrum();
    std::vector<Complex> lambdas;
    if (pair.scalarEquations()) {
        for (const Mode& mode : *pair.scalarEquations())
            lambdas.push_back(mode.lambda);
    } else if (spectrum.values.empty() && spectrum.smallest) {
        for (const double above : logGrid(finestShare, 1, sampledLambdas))
            lambdas.emplace_back(std::lerp(*spectrum.smallest, *spectrum.largest, above == finestShare ? 0 : above));
    }
    return lambdas.empty() ? spectrum.values : lambdas;
}

StepLimit sharpLimitOf(const Pair& pair, const Blocks& blocks, const PeakGain& peak, const Method& method,
                       const SharpSearch& where) {
    const char* const overflows = "The sharp limit was not computed: the numbers overflow.";
    if (const std::optional<std::string> fault = faultOf(method))
        return {0.0, *fault};
    if (!blocks.canSearchPhases())
        return StepLimit::none("The sharp limit is not computed for more than three delays in coupled equations.");
    if (!peak.known)
        return StepLimit::none(overflows);
    if (!peak.isStableForEveryDelay())
        return {0.0, "The sharp limit is 0: the equation itself is unstable or marginal for some delay, or reaches "
                     "that in the limit, so no step can be relied on for every delay."};
    const std::vector<Mode> modes = blocks.realDecayingModes();
    StepLimit limit = modes.empty() ? StepLimit{infinity} : modeLimits(modes, method, 0).perMode;
    if (modes.size() == blocks.parts.size())
        return limit;
    if (sampledEigenvalues(pair).empty())
        return StepLimit::none(
            "The sharp limit was skipped: it needs the eigenvalues of A, which is too large for them.");
    try {
        const double coupled = limitOfCoupled(pair, blocks, peak, method, where, *limit);
        return coupled < *limit ? StepLimit{coupled} : limit;
    } catch (const Overflow&) {
        return StepLimit::none(overflows);
    }
}

} // namespace stabscope

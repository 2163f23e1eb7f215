#include "core/stability/reduction/certificate.h"

#include "core/roots/count.h"
#include "core/roots/gain_profile.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace stabscope {
namespace {

constexpr std::size_t mostFailedChecks = 4;
/// High-gain frequencies are sought on a grid with this ratio, and at most this far apart on the unit circle.
constexpr double frequencyRatio = 1.15;
constexpr double widestAngle = 0.05;
/// The search starts this far below the softest rate, and for the equation ends this far above the stiffest.
constexpr double frequencyReach = 1e3;
constexpr std::size_t mostPathNodes = 6000;
/// An eigenvalue of the loop matters when its modulus is within this factor of 1.
constexpr double mattersWithin = 2;
/// It needs no sample of its own if another's brings it as near to 1, within this factor.
constexpr double asNear = 1.1;
/// The relative accuracy that is asked of a gain: where it crosses 1, at a peak that is near 1, and at the finest.
constexpr double crossingAccuracy = 0.02;
constexpr double peakAccuracy = 2e-4;
constexpr double finestAccuracy = 1e-9;
constexpr Interval nearOne{0.85, 1.2};
/// Each further delay's phase is sampled at this many points of the circle.
constexpr int relativePhases = 5;
/// Steps fall in this ratio, from just inside the limit's accuracy down to the h omega at which the scheme follows the
/// equation. Above h lambda = 300 for the softest mode nothing changes, so that range is skipped.
constexpr double stepRatio = 3;
constexpr double shownLimit = 1e-8;
constexpr double followingStep = 0.1;
constexpr double stiffOnly = 300;
constexpr double endless = 1e12;

struct NotCertifiable {};

class CertificateCheck {
public:
    CertificateCheck(const Reduction& reduction, Interval lambdas, const SmallGainTest& hasSmallGain, bool isLocal)
        : reduction_(reduction), block_(reduction.matrices), lambdas_(lambdas), hasSmallGain_(hasSmallGain),
          isLocal_(isLocal) {}

    void line(const Certificate::Line& line) {
        const CharacteristicMatrix f(block_, line.weighting);
        const std::vector<Interval> bands = highGainBands(line.weighting, line.at);
        if (isLocal_ && line.frequency && !bands.empty())
            return test({weightsAt(line.weighting, {line.at, *line.frequency})});
        std::vector<Weights> samples;
        for (const Interval& band : bands) {
            DeterminantSampler sampler = samplerOfF(f);
            const PhasePath path = tracePhase(sampler, {line.at, band, f.longestStep(), false}, mostPathNodes);
            if (!path.finished)
                throw NotCertifiable{};
            for (const PathNode& node : path.nodes)
                samples.push_back(weightsAt(line.weighting, node.x));
        }
        test(samples);
    }

    /// Checks all phases of the delayed terms, for a weighting with zero delays. Returns the top high-gain frequency.
    double everyPhase(const Weighting& weighting) {
        const std::vector<Interval> bands = highGainBands(weighting, 0);
        if (bands.empty())
            return 0;
        const CharacteristicMatrix f(block_, weighting);
        const GainProfile profile(f, 0, {.followsPhase = false, .searchesPhases = block_.loop().canSearchPhases()});
        if (!profile.exists())
            throw NotCertifiable{};
        const GainProfile::Node peak = profile.peak(nearOne.from);
        const bool exact = block_.layout().acting.size() <= 1;
        std::vector<std::pair<Complex, Interval>> places{
            {peak.x, {exact ? finestAccuracy : peakAccuracy, peakAccuracy}}};
        for (const GainProfile::Node& node : profile.nodes())
            if (!isLocal_)
                places.push_back({node.x, {peak.gain < 1 ? places.front().second.from : crossingAccuracy, infinity}});
        std::vector<Weights> samples;
        for (const std::vector<Weights>& each : parallelMap(places, [&](const std::pair<Complex, Interval>& place) {
                 return phasesOf(weightsAt(weighting, place.first), place.second);
             }))
            samples.insert(samples.end(), each.begin(), each.end());
        test(samples);
        return std::max(-bands.front().from, bands.back().to);
    }

    void everyStep(const Certificate::Steps& steps, double frequency) {
        const double rate = softestRate();
        const std::vector<Delay> none(reduction_.matrices.delayCount());
        for (double h = std::min(steps.limit * (1 - shownLimit), endless / rate); h > steps.guaranteed;) {
            everyPhase(schemeWeighting(steps.method, h, none));
            h = std::min(h / stepRatio, stiffOnly / rate);
            if ((steps.guaranteed == 0 && h * std::max(frequency, rate) <= followingStep) ||
                failures_.size() >= mostFailedChecks || isLocal_)
                break;
        }
    }

    [[nodiscard]] std::vector<FailedCheck> worst() {
        std::stable_sort(failures_.begin(), failures_.end(),
                         [](const FailedCheck& a, const FailedCheck& b) { return a.coupling > b.coupling; });
        failures_.resize(std::min(failures_.size(), mostFailedChecks));
        return failures_;
    }

private:
    [[nodiscard]] double softestRate() const { return lambdas_.from + reduction_.complement.shift; }

    [[nodiscard]] Weights weightsAt(const Weighting& weighting, Complex x) const {
        return weighting.at(x, reduction_.matrices.hasUndelayed).value;
    }

    [[nodiscard]] std::vector<double> frequenciesOf(const Weighting& weighting, double line) const {
        const Jet atZero = weighting.at(0, false);
        const double unit = std::abs(atZero.value[1] / atZero.slope[0]); // h for a scheme
        const double end = weighting.steps ? pi : frequencyReach * (lambdas_.to + reduction_.complement.shift);
        std::vector<double> grid{0, end};
        for (double omega = std::min(unit * softestRate(), end) / frequencyReach; omega < end && omega > 0;
             omega = std::min(omega * frequencyRatio, weighting.steps ? omega + widestAngle : infinity))
            grid.push_back(omega);
        for (std::size_t k = 1, count = grid.size(); k < count && !block_.isReal(); ++k)
            grid.push_back(-grid[k]);
        sortUnique(grid);
        // Where -w_0 / w_1 is real, a mode with that lambda has a root on the line, however weak the feedback.
        const auto imaginaryPart = [&](double omega) {
            const Weights weights = weighting.at({line, omega}, false).value;
            return (weights[0] * std::conj(weights[1])).imag();
        };
        for (std::size_t k = 1, count = grid.size(); k < count; ++k)
            if (const Sample left{grid[k - 1], imaginaryPart(grid[k - 1])}, right{grid[k], imaginaryPart(grid[k])};
                left.value * right.value < 0)
                grid.push_back(findRoot(imaginaryPart, left, right));
        sortUnique(grid);
        return grid;
    }

    /// The bands of Im x outside which F passes the small-gain test. Also checks that F_22 has no root beyond the line:
    /// it is never singular on the line, so all its modes have as many roots there as the stiffest.
    std::vector<Interval> highGainBands(const Weighting& weighting, double line) {
        const Block stiffest(Mode{lambdas_.to, 0, 0, std::vector<Complex>(weighting.delays.size() - 1)});
        if (const LineCount poles = countRoots({stiffest, weighting}, line); poles.beyond != 0 || poles.indentation > 0)
            throw NotCertifiable{};
        const std::vector<double> grid = frequenciesOf(weighting, line);
        std::vector<Interval> bands;
        FailedCheck thickest;
        for (std::size_t k = 0; k < grid.size(); ++k) {
            const Weights weights = weightsAt(weighting, {line, grid[k]});
            if (hasSmallGain_(weights))
                continue;
            if (k + 1 == grid.size() && !weighting.steps)
                throw NotCertifiable{};
            if (const double relativeThickness = reduction_.complement.relativeThickness(weights);
                !(relativeThickness <= thickest.coupling))
                thickest = {weights, std::isnan(relativeThickness) ? infinity : relativeThickness};
            if (bands.empty() || bands.back().to < grid[k - 1])
                bands.push_back({grid[k == 0 ? 0 : k - 1], 0});
            bands.back().to = grid[std::min(k + 1, grid.size() - 1)];
        }
        if (thickest.coupling < 1)
            return bands;
        failures_.push_back({thickest.weights, infinity});
        return {};
    }

    /// The weights to test: with the delayed terms off, with each loop eigenvalue turned towards 1, and with the
    /// largest turned away. Each eigenvalue's distance from 1 is brought into the range of `accuracy`.
    [[nodiscard]] std::vector<Weights> phasesOf(const Weights& weights, Interval accuracy) const {
        if (hasSmallGain_(weights))
            return {};
        const Layout& layout = block_.layout();
        std::vector<Weights> relative{weights};
        for (std::size_t k = 1; k < layout.acting.size(); ++k)
            for (std::size_t i = 0, count = relative.size(); i < count * (relativePhases - 1); ++i) {
                relative.push_back(relative[i]);
                relative.back()[layout.acting[k]] *= std::polar(1.0, 2 * pi / relativePhases);
            }
        std::vector<Weights> samples{layout.withDelayedScaled(weights, 0)};
        for (const Weights& each : relative) {
            const std::vector<Complex> gains = block_.loop().eigenvalues(each, 1 / mattersWithin, fineGain).values;
            samples.push_back(layout.withDelayedScaled(each, -std::polar(1.0, -std::arg(gains.front()))));
            std::vector<Complex> turns;
            for (const Complex g : gains) {
                const double size = std::abs(g);
                const double gap = std::abs(size - 1);
                const bool moved =
                    gap < accuracy.from || (gap > accuracy.to && size > nearOne.from && size < nearOne.to);
                const Complex turn =
                    moved ? (1 - std::clamp(gap, accuracy.from, accuracy.to)) / g : std::polar(1.0, -std::arg(g));
                const auto servesToo = [&](Complex other) {
                    return std::abs(1.0 - other * g) < asNear * std::abs(1.0 - turn * g);
                };
                if (size < mattersWithin && std::ranges::none_of(turns, servesToo))
                    samples.push_back(layout.withDelayedScaled(each, turns.emplace_back(turn)));
            }
        }
        return samples;
    }

    /// Records the worst of each run of samples whose coupling is too strong, or each of the few local ones.
    void test(const std::vector<Weights>& samples) {
        const std::vector<double> couplings = parallelMap(
            samples, [&](const Weights& weights) { return hasSmallGain_(weights) ? 0 : reduction_.coupling(weights); });
        for (std::size_t k = 0; k < samples.size(); ++k) {
            if (couplings[k] < trustedCoupling)
                continue;
            if (isLocal_ || k == 0 || couplings[k - 1] < trustedCoupling)
                failures_.emplace_back();
            if (couplings[k] > failures_.back().coupling)
                failures_.back() = {samples[k], couplings[k]};
        }
    }

    const Reduction& reduction_;
    Block block_;
    Interval lambdas_;
    const SmallGainTest& hasSmallGain_;
    bool isLocal_;
    std::vector<FailedCheck> failures_;
};

} // namespace

std::optional<std::vector<FailedCheck>> failedChecksOf(const Certificate& certificate, const Reduction& reduction,
                                                       Interval lambdas, const SmallGainTest& hasSmallGain) {
    try {
        CertificateCheck check(reduction, lambdas, hasSmallGain, certificate.isLocal);
        for (const Certificate::Line& line : certificate.lines)
            if (!certificate.isLocal || &line == certificate.lines.data())
                check.line(line);
        const double frequency =
            certificate.everyDelay && !(certificate.isLocal && certificate.steps)
                ? check.everyPhase(equationWeighting(std::vector<double>(reduction.matrices.delayCount())))
                : 0;
        if (certificate.steps)
            check.everyStep(*certificate.steps, frequency);
        return check.worst();
    } catch (const NotCertifiable&) {
        return std::nullopt;
    }
}

} // namespace stabscope

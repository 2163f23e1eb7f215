#include "core/analysis/charts/point_count.h"

#include "core/roots/count.h"
#include "core/roots/gain_profile.h"
#include "core/roots/rightmost.h"
#include "core/roots/root_list.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Newton's method starts from this many of the seeds nearest to the stability boundary.
constexpr std::size_t mostTriedSeeds = 12;

double timeUnit(const SystemAtPoint& system, Side side) {
    return side == Side::Scheme ? system.h : 1;
}

bool showsUnstableRoot(const CharacteristicMatrix& f) {
    const std::vector<Root> roots = rootsFromFirstSeeds(f, countRoots(f, 0, Effort::Quick, Seeds::IfUncounted).seeds);
    return !roots.empty() && roots.front().x.real() > roots.front().error;
}

} // namespace

PointCount countAt(const std::optional<SystemAtPoint>& system, Side side) {
    if (!system)
        return {};
    const std::optional<Weighting> weighting = system->weighting(side);
    if (!weighting || !system->blocks)
        return {weighting ? PointCount::Kind::Undecided : PointCount::Kind::Unusable};
    PointCount count{
        .kind = PointCount::Kind::Counted, .delays = system->delays, .h = side == Side::Scheme ? system->h : 0};
    std::vector<LineCount> counts;
    for (const Block& block : system->blocks->parts) {
        const CharacteristicMatrix f(block, *weighting);
        LineCount own = countRoots(f, 0, Effort::Quick, Seeds::Nearest);
        if (!own.beyond && showsUnstableRoot(f))
            return {PointCount::Kind::Counted, PointCount::many};
        if (!own.beyond)
            own = countRoots(f, 0, Effort::Full, Seeds::Nearest);
        if (!own.beyond)
            return {PointCount::Kind::Undecided};
        count.unstable += *own.beyond;
        counts.push_back(own);
        for (const Complex root : own.nearRoots)
            count.nearRoots.push_back(root / timeUnit(*system, side));
        if (const Complex nearest = own.nearest / timeUnit(*system, side); nearest.real() < count.margin)
            std::tie(count.margin, count.frequency) = std::pair(nearest.real(), nearest.imag());
    }
    if (counts.size() > 1)
        std::ranges::sort(count.nearRoots, {}, [](Complex root) { return std::abs(root.real()); });
    count.nearRoots.resize(std::min(count.nearRoots.size(), mostNearRoots));
    if (count.unstable == 0 && hasMarginalRoots(*system->blocks, *weighting, counts))
        count.kind = PointCount::Kind::Marginal;
    return count;
}

Resonance resonanceAt(std::optional<SystemAtPoint> system, Side side) {
    // Interpolation damps high frequencies, so the scheme's gain is largest where the delays are whole steps.
    for (std::size_t k = 0; system && side == Side::Scheme && system->h > 0 && k < system->delays.size(); ++k)
        system->delays[k] = system->h * std::ceil(system->delays[k] / system->h);
    const std::optional<Weighting> weighting = system && system->blocks ? system->weighting(side) : std::nullopt;
    Resonance found;
    if (!weighting)
        return found;
    double highestGain = 1;
    for (const Block& block : system->blocks->parts) {
        const CharacteristicMatrix f(block, *weighting);
        if (block.layout().acting.empty() || f.surelyLeftOf(0))
            continue;
        const GainProfile profile(f, 0, {.followsPhase = false, .persistence = Persistence::Nowhere});
        if (!profile.exists())
            continue;
        for (std::size_t cell = 0; cell + 1 < profile.nodes().size(); ++cell)
            for (const std::size_t end : {cell, cell + 1})
                if (!(profile.upperBound(cell) < 1) &&
                    std::max(profile.nodes()[cell].gain, profile.nodes()[cell + 1].gain) > negligibleGain)
                    found.highest =
                        std::max(found.highest, std::abs(profile.nodes()[end].omega()) / timeUnit(*system, side));
        if (const GainProfile::Node peak = profile.peak(highestGain); peak.gain >= highestGain)
            std::tie(highestGain, found.peak) = std::pair(peak.gain, std::abs(peak.omega()) / timeUnit(*system, side));
    }
    return found;
}

Resonance resonanceBetween(const Resonance& a, const Resonance& b) {
    const double highest = std::max(a.highest, b.highest);
    return {highest, (a.peak + b.peak) / 2, highest - std::min(a.highest - a.doubt, b.highest - b.doubt)};
}

double lobePhaseBetween(const PointCount& a, const PointCount& b) {
    const double highest = std::max(a.resonance.highest, b.resonance.highest);
    const double shift = std::fmax(0, std::abs(a.resonance.peak - b.resonance.peak)); // 0 for NaN
    double phase = 0;
    for (std::size_t k = 0; k < std::min(a.delays.size(), b.delays.size()); ++k)
        phase = std::max(phase, highest * std::abs(a.delays[k] - b.delays[k]) + shift * a.delays[k]);
    return phase;
}

double ripplesBetween(const std::vector<double>& delays, double h, const std::vector<double>& otherDelays,
                      double otherH) {
    double most = 0;
    for (std::size_t k = 0; h > 0 && otherH > 0 && k < std::min(delays.size(), otherDelays.size()); ++k)
        most = std::max(most, std::abs(delays[k] / h - otherDelays[k] / otherH));
    return most;
}

double frequencyOfLeastUnstable(const SystemAtPoint& system, Side side) {
    const Weighting weighting = system.weighting(side).value();
    Complex least = infinity;
    for (const Block& block : system.blocks->parts) {
        const CharacteristicMatrix f(block, weighting);
        std::vector<Complex> seeds = countRoots(f, 0, Effort::Full, Seeds::UnlessRootFree).seeds;
        std::sort(seeds.begin(), seeds.end(),
                  [](Complex a, Complex b) { return std::abs(a.real()) < std::abs(b.real()); });
        seeds.resize(std::min(seeds.size(), mostTriedSeeds));
        // A root that stays on the stability boundary, as that of a conserved quantity does, is skipped.
        for (const Root& root : polishedRoots(f, seeds))
            if (root.x.real() > root.error / 4 && root.x.real() < least.real())
                least = root.x;
    }
    return std::isinf(least.real()) ? countAt(system, side).frequency : std::abs(least.imag()) / timeUnit(system, side);
}

Complex rightmostRootAt(const SystemAtPoint& system, Side side) {
    const std::optional<Weighting> weighting = system.weighting(side);
    if (weighting && system.blocks && system.zeroRoots > 0)
        return rightmostBesideZeros(listRoots(*system.blocks, *weighting, system.zeroRoots + 1), system.zeroRoots)
                   .value_or(notANumber) /
               timeUnit(system, side);
    const FoundRoots found = weighting && system.blocks ? findRightmost(*system.blocks, *weighting) : FoundRoots{};
    return found.counted ? found.roots.front().x / timeUnit(system, side) : notANumber;
}

std::vector<std::string> notesOnKinds(const Continuation& continuation, const std::set<PointCount::Kind>& kinds) {
    std::vector<std::string> notes;
    if (continuation.hasFamily())
        notes.emplace_back(
            "The equilibria form a family, whose roots at 0 are left out. Stable means that every other root is.");
    if (kinds.contains(PointCount::Kind::Unusable))
        notes.emplace_back("In places the method cannot use the step. They are not stable for the scheme.");
    if (kinds.contains(PointCount::Kind::Undecided))
        notes.emplace_back(
            "In places the roots could not be counted, or no linearisation holds. They are not listed as stable.");
    if (kinds.contains(PointCount::Kind::Absent) && !continuation.firstInputError().empty())
        notes.push_back("In places the problem has no meaning: " + continuation.firstInputError() + ".");
    return notes;
}

} // namespace stabscope

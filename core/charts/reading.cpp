#include "core/charts/reading.h"

#include "core/roots/count.h"
#include "core/roots/rightmost.h"

#include <algorithm>

namespace stabscope {
namespace {

/// Of the hints around the boundary, this many are polished.
constexpr std::size_t mostTriedHints = 12;

double unitOf(const Site& site, Side side) {
    return side == Side::Scheme ? site.h : 1;
}

bool showsUnstableRoot(const CharacteristicMatrix& f) {
    const std::vector<Root> roots = rootsFromHints(f, countRoots(f, 0, Effort::Glance, Hints::IfUncounted).hints);
    return !roots.empty() && roots.front().x.real() > roots.front().error;
}

} // namespace

Reading readingAt(const std::optional<Site>& site, Side side) {
    if (!site)
        return {};
    const std::optional<Weighting> weighting = site->weighting(side);
    if (!weighting || !site->blocks)
        return {weighting ? Reading::Kind::Undecided : Reading::Kind::Unusable};
    Reading reading{Reading::Kind::Counted};
    bool onBoundary = false;
    for (const Block& block : site->blocks->parts) {
        const CharacteristicMatrix f(block, *weighting);
        Count count = countRoots(f, 0, Effort::Glance, Hints::Nearest);
        if (!count.beyond && showsUnstableRoot(f))
            return {Reading::Kind::Counted, Reading::many};
        if (!count.beyond)
            count = countRoots(f, 0, Effort::Full, Hints::Nearest);
        if (!count.beyond)
            return {Reading::Kind::Undecided};
        reading.unstable += *count.beyond;
        onBoundary = onBoundary || count.doubt > 0;
        if (const Complex nearest = count.nearest / unitOf(*site, side); nearest.real() < reading.clearance)
            std::tie(reading.clearance, reading.frequency) = std::pair(nearest.real(), nearest.imag());
    }
    if (onBoundary && reading.unstable == 0)
        reading.kind = Reading::Kind::Marginal;
    return reading;
}

double frequencyOfLeastUnstable(const Site& site, Side side) {
    const Weighting weighting = site.weighting(side).value();
    Complex least = infinity;
    for (const Block& block : site.blocks->parts) {
        const CharacteristicMatrix f(block, weighting);
        std::vector<Complex> hints = countRoots(f, 0, Effort::Full, Hints::UnlessClear).hints;
        std::sort(hints.begin(), hints.end(),
                  [](Complex a, Complex b) { return std::abs(a.real()) < std::abs(b.real()); });
        hints.resize(std::min(hints.size(), mostTriedHints));
        // A root that stays on the boundary, as that of a conserved quantity does, is not the one.
        for (const Root& root : polishedRoots(f, hints))
            if (root.x.real() > root.error / 4 && root.x.real() < least.real())
                least = root.x;
    }
    return std::isinf(least.real()) ? readingAt(site, side).frequency : std::abs(least.imag()) / unitOf(site, side);
}

double growthRateAt(const Site& site, Side side) {
    const std::optional<Weighting> weighting = site.weighting(side);
    const FoundRoots found = weighting && site.blocks ? findRightmost(*site.blocks, *weighting) : FoundRoots{};
    return found.counted ? found.roots.front().x.real() / unitOf(site, side) : notANumber;
}

std::vector<std::string> notesOnKinds(const Landscape& landscape, const std::set<Reading::Kind>& kinds) {
    std::vector<std::string> notes;
    if (kinds.contains(Reading::Kind::Unusable))
        notes.emplace_back("In places the method cannot use the step. They are not stable for the scheme.");
    if (kinds.contains(Reading::Kind::Undecided))
        notes.emplace_back(
            "In places the roots could not be counted, or no linearisation holds. They are not listed as stable.");
    if (kinds.contains(Reading::Kind::Absent) && !landscape.firstRefusal().empty())
        notes.push_back("In places the problem has no meaning: " + landscape.firstRefusal() + ".");
    return notes;
}

} // namespace stabscope

#include "core/analysis/charts/threshold.h"

#include "core/support/error.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

constexpr int gridCells = 64;
/// A scheme's roots ripple as a delay passes each multiple of h, so each ripple gets its own grid points.
constexpr double pointsInARipple = 4;
constexpr double mostRipples = 300;
/// Stability lobes repeat with omega tau, and eight points a lobe show every dip of the stability margin.
constexpr double phaseOfCell = pi / 4;
/// A cell is halved at most this often while a root may have crossed and come back in it.
constexpr int mostSuspectHalvings = 12;
/// A V-shaped stability margin reaches 0 in a cell if its two end values add up to the slope times the width. Beside a
/// double root it falls like a square root, which needs 2.7 times that.
constexpr double dipSafetyFactor = 4;
constexpr std::size_t mostPoints = 20'000; // a crossing takes about 15
/// A secant misses a crossing by up to this many times the squared width, and by this share of a wide cell.
constexpr double secantError = 20;
constexpr double widestStraddle = 0.04;
/// After so many rounds, every other one halves, in case the nearest root is not the one that crosses.
constexpr int secantRounds = 5;
/// In a narrower cell, round-off in the stability margin would look like a dip.
constexpr double narrowestSuspect = 1e-7;
/// A crossing's relative tolerance, a hundredth of the documented one, and its floor as a fraction of the span.
constexpr double valueAccuracy = 1e-10;
constexpr double leastFraction = 1e-14;
/// Changes of the count that lie within this many tolerances are one crossing.
constexpr double sameChange = 50;

struct ScanPoint {
    double fraction = 0;
    std::optional<SystemAtPoint> system;
    PointCount count;
};

std::optional<BranchPoint> branchPointOf(const ScanPoint& point) {
    return point.system ? std::optional(point.system->branchPoint) : std::nullopt;
}

/// The grid, with the equilibrium continued both ways from the model's own parameter value until its branch ends.
std::vector<ScanPoint> continuedGrid(const Continuation& continuation, std::vector<std::string>& notes) {
    const BranchPoint& start = continuation.start();
    const std::vector<double> fractions = linearGrid(0, 1, gridCells + 1);
    if (!start.state)
        return parallelMap(fractions, [&](double fraction) {
            return ScanPoint{fraction, continuation.follow(start, fraction)};
        });
    std::vector<ScanPoint> points;
    for (const bool upwards : {false, true}) {
        BranchPoint current = start;
        std::optional<BranchPoint> behind;
        for (int k = 0; k <= gridCells; ++k) {
            const double fraction = fractions[upwards ? k : gridCells - k];
            if ((fraction >= start.place.real()) != upwards)
                continue;
            BranchPoint reached;
            if (std::optional<SystemAtPoint> system =
                    continuation.follow(current, fraction, behind ? &*behind : nullptr, &reached)) {
                behind = std::exchange(current, system->branchPoint);
                points.push_back({fraction, std::move(system)});
                continue;
            }
            const double end = reached.place.real();
            if (end > 0 && end < 1 && reached.place != current.place)
                points.push_back({end, continuation.follow(reached, end)});
            const ParameterSpan& span = continuation.spans().front();
            notes.push_back(fmt::format("The answer ends at {} = {}, as the equilibrium does, {}.", span.name,
                                        pretty(span.at(end), 8), continuation.describeBranchEnd(current, fraction)));
            break;
        }
    }
    std::sort(points.begin(), points.end(),
              [](const ScanPoint& a, const ScanPoint& b) { return a.fraction < b.fraction; });
    return points;
}

class Scan {
public:
    Scan(const Continuation& continuation, Side side, std::vector<ScanPoint> points)
        : continuation_(continuation), span_(continuation.spans().front()), side_(side), points_(std::move(points)) {
        parallelFor(points_.size(), [&](std::size_t k) {
            points_[k].count = countAt(points_[k].system, side);
            points_[k].count.resonance = resonanceAt(points_[k].system, side);
        });
    }

    [[nodiscard]] bool hasUncountedRoots() const {
        return std::any_of(points_.begin(), points_.end(),
                           [](const ScanPoint& point) { return point.count.unstable == PointCount::many; });
    }

    [[nodiscard]] const std::vector<ScanPoint>& points() const { return points_; }

    /// False if there are too many ripples to follow.
    bool resolveRipples() {
        double ripples = 0;
        for (std::size_t k = 0; k + 1 < points_.size(); ++k)
            ripples += ripplesIn(k);
        while (ripples <= mostRipples && halve([&](std::size_t k) { return ripplesIn(k) * pointsInARipple > 1; })) {
        }
        return ripples <= mostRipples;
    }

    enum class Changes { OfCount, OfStability };

    /// Halves cells until no lobe, and no pair of crossings, is likely to hide in one.
    void resolveLobes(Changes changes) {
        while (halve([&](std::size_t k) {
            const PointCount& a = points_[k].count;
            const PointCount& b = points_[k + 1].count;
            const double phase = lobePhaseBetween(a, b);
            // A pair of roots crosses about once as omega tau gains 2 pi.
            return phase > phaseOfCell &&
                   (changes == Changes::OfCount || static_cast<double>(std::min(a.unstable, b.unstable)) <= 4 + phase);
        })) {
        }
        refineSuspects();
    }

    void bisectChanges(Changes changes) {
        const auto holdsChange = [&](std::size_t k) {
            return differ(points_[k].count, points_[k + 1].count, changes) &&
                   width(k) > accuracyAt(points_[k].fraction);
        };
        // Beside one crossing, the rest of its cell may hide two more.
        for (const bool isFirst : {true, false}) {
            for (int round = 0; split([&](std::size_t k) {
                     return !holdsChange(k)                          ? std::vector<double>{}
                            : round < secantRounds || round % 2 == 0 ? aroundCrossing(k)
                                                                     : std::vector{0.5};
                 });
                 ++round) {
            }
            if (isFirst)
                refineSuspects();
        }
        if (points_.size() >= mostPoints)
            throw InputError("there are too many crossings in this range; narrow it");
    }

    [[nodiscard]] Thresholds::OfSide result(Changes changes) const {
        Thresholds::OfSide found;
        if (points_.empty())
            return found;
        double from = span_.at(points_.front().fraction);
        // A cluster of close points is one parameter value: a marginal point between two intervals, say.
        for (std::size_t first = 0, last = 0; first < points_.size(); first = ++last) {
            while (last + 1 < points_.size() && width(last) <= sameChange * accuracyAt(points_[last].fraction))
                ++last;
            const ScanPoint& below = points_[first];
            const ScanPoint& above = points_[last];
            const bool atStart = first == 0;
            const bool atEnd = last + 1 == points_.size();
            if (!atEnd && (atStart || !differ(below.count, above.count, changes)))
                continue;
            const double value = atEnd ? span_.at(above.fraction) : valueBetween(first, last);
            if (below.count.isStable() && !atStart)
                found.stable.push_back({from, value});
            from = value;
            if (!atEnd && below.count.hasCount() && above.count.hasCount() &&
                below.count.unstable != above.count.unstable)
                found.crossings.push_back({value, frequencyAt(first, last), above.count.unstable});
        }
        return found;
    }

private:
    void refineSuspects() {
        for (int round = 0; round < mostSuspectHalvings && halve([&](std::size_t k) { return isSuspect(k); });
             ++round) {
        }
    }

    static bool differ(const PointCount& a, const PointCount& b, Changes changes) {
        return changes == Changes::OfCount ? !a.isAlike(b) : a.isStable() != b.isStable();
    }

    [[nodiscard]] double width(std::size_t cell) const { return points_[cell + 1].fraction - points_[cell].fraction; }

    [[nodiscard]] double accuracyAt(double fraction) const {
        return std::max(leastFraction,
                        valueAccuracy * std::min(1.0, std::abs(span_.at(fraction)) / span_.range.length()));
    }

    [[nodiscard]] double ripplesIn(std::size_t cell) const {
        return ripplesBetween(points_[cell].count, points_[cell + 1].count);
    }

    /// Two places on either side of where the root that crosses in this cell has Re x = 0, by the secant. Its error is
    /// about the square of the width, so a few such rounds do the work of forty halvings.
    [[nodiscard]] std::vector<double> aroundCrossing(std::size_t cell) const {
        const std::vector<Complex>& below = points_[cell].count.nearRoots;
        const std::vector<Complex>& above = points_[cell + 1].count.nearRoots;
        if (below.empty() || above.empty() || !(below.front().real() * above.front().real() < 0))
            return {0.5};
        const double zero = below.front().real() / (below.front().real() - above.front().real());
        const double reach = std::max(std::min(secantError * width(cell), widestStraddle),
                                      accuracyAt(points_[cell].fraction) / width(cell) / 3);
        std::vector<double> shares{zero - reach, zero + reach};
        std::erase_if(shares, [](double share) { return !(share > 0 && share < 1); });
        return shares.empty() ? std::vector{0.5} : shares;
    }

    [[nodiscard]] bool isSuspect(std::size_t cell) const {
        const auto slope = [&](std::size_t k) {
            const PointCount& a = points_[k].count;
            const PointCount& b = points_[k + 1].count;
            const double change = a.isAlike(b) ? std::abs(a.margin - b.margin) : a.margin + b.margin;
            return std::isfinite(change) ? change / width(k) : 0;
        };
        const double steepest =
            std::max(cell > 0 ? slope(cell - 1) : 0, cell + 2 < points_.size() ? slope(cell + 1) : 0);
        const PointCount& a = points_[cell].count;
        const PointCount& b = points_[cell + 1].count;
        return a.kind == PointCount::Kind::Counted && a.isAlike(b) && width(cell) > narrowestSuspect &&
               a.margin + b.margin < dipSafetyFactor * steepest * width(cell);
    }

    /// Halves the picked cells. False if there is none.
    bool halve(const std::function<bool(std::size_t)>& isPicked) {
        return split([&](std::size_t k) { return isPicked(k) ? std::vector{0.5} : std::vector<double>{}; });
    }

    /// Adds points at these ascending shares of each cell. False if there is none.
    bool split(const std::function<std::vector<double>(std::size_t)>& sharesOf) {
        std::vector<std::pair<std::size_t, double>> cells;
        for (std::size_t k = 0; k + 1 < points_.size() && points_.size() < mostPoints; ++k)
            for (const double share : width(k) > leastFraction ? sharesOf(k) : std::vector<double>{})
                cells.emplace_back(k, share);
        const std::vector<ScanPoint> added = parallelMap(cells, [&](const std::pair<std::size_t, double>& place) {
            const std::size_t k = place.first;
            const ScanPoint& known = points_[points_[k].system ? k : k + 1];
            ScanPoint point{points_[k].fraction + place.second * width(k)};
            point.system = continuation_.between(branchPointOf(known).value_or(continuation_.start()),
                                                 branchPointOf(points_[points_[k].system ? k + 1 : k]), point.fraction);
            point.count = countAt(point.system, side_);
            point.count.resonance = resonanceBetween(points_[k].count.resonance, points_[k + 1].count.resonance);
            return point;
        });
        const auto middle = points_.insert(points_.end(), added.begin(), added.end());
        std::inplace_merge(points_.begin(), middle, points_.end(),
                           [](const ScanPoint& a, const ScanPoint& b) { return a.fraction < b.fraction; });
        return !cells.empty();
    }

    /// The points that bracket every change of the count within a cluster.
    [[nodiscard]] std::pair<std::size_t, std::size_t> changesIn(std::size_t first, std::size_t last) const {
        while (points_[first + 1].count.isAlike(points_[first].count))
            ++first;
        while (points_[last - 1].count.isAlike(points_[last].count))
            --last;
        return {first, last};
    }

    [[nodiscard]] double valueBetween(std::size_t first, std::size_t last) const {
        std::tie(first, last) = changesIn(first, last);
        const Interval bracket{span_.at(points_[first].fraction), span_.at(points_[last].fraction)};
        return bracket.from <= 0 && bracket.to >= 0 ? 0 : (bracket.from + bracket.to) / 2;
    }

    [[nodiscard]] double frequencyAt(std::size_t first, std::size_t last) const {
        std::tie(first, last) = changesIn(first, last);
        const ScanPoint& beyond = points_[points_[first].count.unstable > points_[last].count.unstable ? first : last];
        return frequencyOfLeastUnstable(*beyond.system, side_);
    }

    const Continuation& continuation_;
    const ParameterSpan& span_;
    Side side_;
    std::vector<ScanPoint> points_;
};

} // namespace

Thresholds thresholdsOf(const Continuation& continuation, Rates rates) {
    Thresholds found;
    const std::vector<ScanPoint> grid = continuedGrid(continuation, found.notes);
    std::set<PointCount::Kind> kinds;
    for (const Side side : bothSides) {
        checkpoint(side == Side::Equation ? 0 : 0.5);
        Scan scan(continuation, side, grid);
        if (scan.hasUncountedRoots())
            throw InputError(
                "hundreds of roots are unstable in this range, too many to list their crossings; narrow it");
        if (!scan.resolveRipples())
            found.notes.emplace_back("A delay passes so many multiples of h that the scheme was not tried at each. A "
                                     "narrow range between two crossings may be missing.");
        scan.resolveLobes(Scan::Changes::OfCount);
        const std::vector<ScanPoint> drawn = rates == Rates::With ? scan.points() : std::vector<ScanPoint>{};
        scan.bisectChanges(Scan::Changes::OfCount);
        found.sides[side] = scan.result(Scan::Changes::OfCount);
        found.sides[side].rates = parallelMap(drawn, [&](const ScanPoint& point) {
            return Complex(continuation.spans().front().at(point.fraction),
                           point.system ? rightmostRootAt(*point.system, side).real() : notANumber);
        });
        for (const ScanPoint& point : scan.points())
            kinds.insert(point.count.kind);
    }
    const std::vector<std::string> more = notesOnKinds(continuation, kinds);
    found.notes.insert(found.notes.end(), more.begin(), more.end());
    return found;
}

std::vector<Interval> stableIntervalsOf(const Continuation& continuation) {
    std::vector<std::string> notes;
    Scan scan(continuation, Side::Equation, continuedGrid(continuation, notes));
    scan.resolveLobes(Scan::Changes::OfStability);
    scan.bisectChanges(Scan::Changes::OfStability);
    return scan.result(Scan::Changes::OfStability).stable;
}

} // namespace stabscope

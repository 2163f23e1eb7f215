#include "core/analysis/charts/probes.h"

#include "core/support/parallel.h"

namespace stabscope {
namespace {

/// Probes are this far apart along the boundary, and this far for a costly system. One follows each corner.
constexpr double probeSpacing = 1.0 / 32;
constexpr double costlyProbeSpacing = 1.0 / 8;
constexpr double cornerCosine = 0.8;
constexpr double pastCorner = 6e-3;
/// Every so many probes, one lies outside too. It would find a curve that interpolation has put too far inside.
constexpr int probesPerOuterOne = 4;

} // namespace

void Probes::want(const Probe& probe, double clearance) {
    const ParameterPoint place = probe.place;
    const auto isThere = [&](const Probe& other) { return std::abs(other.place - place) < probeOffset / 2; };
    const auto covers = [&](const Probe& other) {
        return isThere(other) ||
               (other.count.isStable() == probe.expectsStable && std::abs(other.place - place) < clearance);
    };
    const bool isInSquare = std::min(place.real(), place.imag()) > 0 && std::max(place.real(), place.imag()) < 1;
    if (isInSquare && !isLeftOut_(place) && !curves_.nearest(place, onCurve) &&
        std::ranges::none_of(counted_, covers) && std::ranges::none_of(wanted_, isThere))
        wanted_.push_back(probe);
}

void Probes::wantAlong(const std::vector<SpikeLine>& lines, const Face& face) {
    for (const SpikeLine& line : lines)
        for (const auto& [end, other] : {line, {line.second, line.first}}) {
            if (!face.holds(end))
                continue;
            want({end}, 0);
            if (face.holds(other))
                continue;
            const auto at = [from = end, way = other - end](double share) { return from + share * way; };
            const double share = lastWhere([&](double own) { return face.holds(at(own)); }, 0, 1);
            want({at(std::max(0.0, share - probeOffset / std::abs(other - end)))}, 0);
        }
}

void Probes::wantAround(const Face& face) {
    const double spacing = grid_.isCostly() ? costlyProbeSpacing : probeSpacing;
    for (const Polyline& polygon : face.polygons) {
        double ahead = pastCorner; // the way to the next probe
        double clearance = pastCorner;
        int placed = 0;
        Complex heading = 0;
        Complex from = polygon.back();
        for (const Complex to : polygon) {
            const double length = std::abs(to - from);
            const Complex direction = (to - from) / length;
            if (length > 10 * cutWidth &&
                (direction * std::conj(std::exchange(heading, direction))).real() < cornerCosine && !grid_.isCostly())
                std::tie(ahead, clearance) = std::pair(std::min(ahead, pastCorner), pastCorner);
            for (; ahead < length; ahead += spacing, clearance = spacing / 2) {
                const ParameterPoint place = from + ahead * direction;
                if (!curves_.nearest(place, 2 * cutWidth))
                    continue;
                want({place + Complex(0, probeOffset) * direction, true}, clearance);
                if (placed++ % probesPerOuterOne == 0)
                    want({place - Complex(0, probeOffset) * direction, false}, probesPerOuterOne * spacing / 2);
            }
            ahead -= length;
            from = to;
        }
    }
}

std::vector<Probe> Probes::countWanted() {
    parallelFor(wanted_.size(), [&](std::size_t k) {
        const std::optional<SystemAtPoint> system = grid_.near(wanted_[k].place);
        PointCount& count = wanted_[k].count = countAt(system, side_);
        // Several stable roots may be nearer to the boundary than the one that has crossed.
        if (wanted_[k].expectsStable && count.unstable > 0)
            count.nearRoots.insert(count.nearRoots.begin(), rightmostRootAt(*system, side_));
    });
    counted_.insert(counted_.end(), wanted_.begin(), wanted_.end());
    return std::exchange(wanted_, {});
}

} // namespace stabscope

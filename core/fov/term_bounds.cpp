#include "core/fov/term_bounds.h"

#include <algorithm>

namespace stabscope {
namespace {

/// The corner of such a wedge is 1e-9 beyond a circle, which is the accuracy of the planes.
constexpr double narrowestAngle = 1e-4;
/// An edge is probed again only for more accuracy. If that does not help either, round-off is in the way.
constexpr int mostProbesOfAnEdge = 3;
/// Where the profile is below this share of the radius, a weight must grow with nu to keep a probe's relative accuracy.
constexpr double smallProfile = 1e-4;

/// The farthest that a set reaches in the directions between two support lines, `width` apart, of these heights. It is
/// a convex function of the heights.
double reachOfWedge(double first, double second, double width) {
    const double cosine = std::cos(width);
    if (second <= first * cosine || first <= second * cosine)
        return std::max(first, second);
    const double across = (second - first * cosine) / std::sin(width);
    return first + second > 0 ? std::sqrt(first * first + across * across) : std::max(first, second);
}

} // namespace

const JointProbe& TermBounds::Direction::bestAt(double nu) const {
    return *std::min_element(planes.begin(), planes.end(),
                             [&](const JointProbe& a, const JointProbe& b) { return a.line(nu) < b.line(nu); });
}

std::size_t TermBounds::Direction::edgeAt(double nu) const {
    const auto isBefore = [&](const JointPoint& point) { return point.nu < nu; };
    return hull.size() == 1 ? 0 : std::partition_point(hull.begin() + 1, hull.end() - 1, isBefore) - hull.begin();
}

std::optional<Complex> TermBounds::Direction::innerAt(double nu) const {
    if (nu < hull.front().nu * (1 - sameEigenvalue) || nu > hull.back().nu * (1 + sameEigenvalue))
        return std::nullopt;
    const std::size_t end = edgeAt(nu);
    if (end == 0)
        return hull.front().mu;
    const double fraction = std::clamp((nu - hull[end - 1].nu) / (hull[end].nu - hull[end - 1].nu), 0.0, 1.0);
    return (1 - fraction) * hull[end - 1].mu + fraction * hull[end].mu;
}

TermBounds::TermBounds(const JointField& field, std::size_t term, const ProfileAllowances& known)
    : nus_(field.nus), term_(term), isReal_(field.terms[term].isReal), isDisc_(known.discs.contains(term)),
      radius_(known.radii[term]) {
    for (const JointPoint& point : field.terms[term].points)
        addPoint(point);
}

Angles TermBounds::firstAngles() const {
    return isDisc_ ? Angles{0, 0} : isReal_ ? linearGrid(0, pi, 3) : linearGrid(0, 2 * pi, 5);
}

void TermBounds::addPoint(JointPoint point) {
    point.nu = std::clamp(point.nu, nus_.from, nus_.to);
    if (isDisc_)
        point.mu = std::abs(point.mu);
    if (isReal_)
        point.mu.imag(std::abs(point.mu.imag()));
    const auto isBefore = [&](const JointPoint& other) { return other.nu < point.nu; };
    points_.insert(std::partition_point(points_.begin(), points_.end(), isBefore), point);
}

void TermBounds::add(const JointProbe& probe, const Support& support) {
    direction(probe.theta).planes.emplace_back(probe).line = support.bound;
    addPoint(support.point);
}

TermBounds::Direction& TermBounds::direction(double theta) {
    Direction& own = directions_[theta < 2 * pi ? theta : 0];
    if (own.planes.empty())
        own = {std::polar(1.0, -theta), {{term_, theta, {.value = radius_}}}};
    if (std::exchange(own.pointsInHull, points_.size()) == points_.size())
        return own;
    // Andrew's monotone chain.
    std::vector<JointPoint>& hull = own.hull;
    hull.clear();
    for (const JointPoint& point : points_) {
        if (!hull.empty() && point.nu == hull.back().nu && own.height(point.mu - hull.back().mu) <= 0)
            continue;
        const auto coversLast = [&] {
            const JointPoint& before = hull[hull.size() - 2];
            return own.height(hull.back().mu - before.mu) * (point.nu - before.nu) <=
                   own.height(point.mu - before.mu) * (hull.back().nu - before.nu);
        };
        while (!hull.empty() && (point.nu == hull.back().nu || (hull.size() > 1 && coversLast())))
            hull.pop_back();
        hull.push_back(point);
    }
    return own;
}

double TermBounds::lowerAt(const Angles& angles, double nu) {
    double squared = 0;
    for (const double theta : angles)
        squared = std::max(squared, std::norm(direction(theta).innerAt(nu).value_or(0)));
    return std::sqrt(squared);
}

std::array<double, 3> TermBounds::upperOn(const Angles& angles, Interval cell) {
    const std::array nus{cell.from, (cell.from + cell.to) / 2, cell.to};
    std::array<double, 3> reach{};
    Affine before = direction(angles.front()).bestAt(nus[1]).line;
    for (std::size_t j = 1; j < angles.size(); ++j) {
        const Affine line = direction(angles[j]).bestAt(nus[1]).line;
        for (std::size_t i = 0; i < nus.size(); ++i)
            reach[i] = std::max(reach[i], reachOfWedge(before(nus[i]), line(nus[i]), angles[j] - angles[j - 1]));
        before = line;
    }
    return reach[1] < radius_ ? reach : std::array{radius_, radius_, radius_};
}

std::vector<JointProbe> TermBounds::planesAt(const Angles& angles, double nu) {
    std::vector<JointProbe> planes;
    for (const double theta : angles)
        if (const JointProbe& plane = direction(theta).bestAt(nu); theta < 2 * pi && plane.weight.value > 0)
            planes.push_back(plane);
    return planes;
}

bool TermBounds::narrow(Angles& angles, double nu, double accuracy, std::vector<JointProbe>& probes) {
    std::vector<double> outer;
    for (const double theta : angles)
        outer.push_back(direction(theta).bestAt(nu).line(nu));
    const auto reachOf = [&](std::size_t j) { return reachOfWedge(outer[j - 1], outer[j], angles[j] - angles[j - 1]); };
    std::size_t worst = 1;
    for (std::size_t j = 2; j < angles.size(); ++j)
        worst = reachOf(j) > reachOf(worst) ? j : worst;

    // Beyond the hull, its nearest point stands in for the inner height.
    const auto innerOf = [&](std::size_t j) {
        const Direction& own = direction(angles[j]);
        return own.height(*own.innerAt(std::clamp(nu, own.hull.front().nu, own.hull.back().nu)));
    };
    const double width = angles[worst] - angles[worst - 1];
    const double innerReach = reachOfWedge(innerOf(worst - 1), innerOf(worst), width);
    const double lower = lowerAt(angles, std::clamp(nu, points_.front().nu, points_.back().nu));
    if (innerReach - lower > std::abs(reachOf(worst) - innerReach) && width > narrowestAngle) {
        angles.insert(angles.begin() + static_cast<std::ptrdiff_t>(worst), angles[worst - 1] + width / 2);
        return true;
    }
    // The side whose plane, if it came down to the hull, would gain the most.
    const double byFirst = reachOfWedge(innerOf(worst - 1), outer[worst], width);
    const double bySecond = reachOfWedge(outer[worst - 1], innerOf(worst), width);
    const std::size_t side =
        byFirst < bySecond || (byFirst == bySecond && outer[worst - 1] > outer[worst]) ? worst - 1 : worst;
    return addProbe(angles[side], nu, std::min(radius_, reachOf(worst)), accuracy, probes);
}

// Probing along an edge of the hull finishes a flat part at once.
bool TermBounds::addProbe(double theta, double nu, double scale, double accuracy, std::vector<JointProbe>& probes) {
    Direction& own = direction(theta);
    const std::size_t end = own.edgeAt(nu);
    const JointPoint& first = own.hull[std::max<std::size_t>(end, 1) - 1];
    const JointPoint& second = own.hull[end];
    std::set<std::size_t>& rounds = own.probed[{first.nu, second.nu}];
    if (rounds.contains(points_.size()))
        return true; // another cell has just asked for this probe
    const auto earlier = static_cast<double>(rounds.size());
    if (earlier >= mostProbesOfAnEdge || !(scale > 0))
        return false;
    rounds.insert(points_.size());

    const JointPoint& nearer = nu - first.nu < second.nu - nu ? first : second;
    Affine line{nearer.nu, own.height(nearer.mu),
                end == 0 ? 0 : own.height(second.mu - first.mu) / (second.nu - first.nu)};
    // Beyond the hull, where its last edge was not enough, the line must come down more steeply.
    if (earlier > 0 && !own.innerAt(nu))
        line.slope += std::copysign(earlier * (std::abs(line.slope) + scale / nearer.nu), nearer.nu - nu);

    // The weight is `scale` at the end of the spectrum towards which the line falls, and rises as the line does.
    const bool fallsToSoftEnd = line.slope < 0 && 2 * nu > nus_.to;
    const double rise = std::abs(line.slope) + (scale < smallProfile * radius_ ? scale / nu : 0);
    const Affine weight = fallsToSoftEnd ? Affine{nus_.to, scale, -rise} : Affine{nus_.from, scale, rise};
    probes.push_back({term_, theta, line, weight, accuracy / weight(nu)});
    return true;
}

} // namespace stabscope

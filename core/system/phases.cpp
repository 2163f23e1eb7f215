#include "core/system/phases.h"

#include "core/support/numbers.h"
#include "core/support/search.h"

#include <algorithm>

namespace stabscope {
namespace {

constexpr int pointsInATurn = 8;
constexpr double gridSpacing = 2 * pi / pointsInATurn;
/// Three equal terms, two of them half a spacing out of line, add up to 0.95 of their most.
constexpr double gridMargin = 1.08;
/// A summit's height has twice the digits of its place.
constexpr int phaseBits = 10;
constexpr double settledRise = 1e-6;
constexpr int mostRounds = 6;

struct Point {
    std::vector<double> phases;
    double value = 0;
};

std::vector<Point> onGrid(const OfPhases& f, std::size_t phases) {
    std::vector<Point> points;
    for (int i = 0; i < pointsInATurn; ++i) {
        for (int j = 0; j < (phases > 1 ? pointsInATurn : 1); ++j) {
            std::vector<double> at{i * gridSpacing, j * gridSpacing};
            at.resize(phases);
            points.push_back({at, f(at)});
        }
    }
    std::stable_sort(points.begin(), points.end(), [](const Point& a, const Point& b) { return a.value > b.value; });
    return points;
}

bool areNeighbours(const Point& a, const Point& b) {
    return std::equal(a.phases.begin(), a.phases.end(), b.phases.begin(),
                      [](double x, double y) { return std::abs(std::remainder(x - y, 2 * pi)) < 1.5 * gridSpacing; });
}

/// Turns one term at a time. To turn the fixed one is to turn all the others back.
double climbed(const OfPhases& f, Point point) {
    const std::size_t count = point.phases.size();
    for (int round = 0; round < mostRounds; ++round) {
        const double before = point.value;
        for (std::size_t term = 0; term < (count > 1 ? count + 1 : 1); ++term) {
            const auto turned = [&](double angle) {
                std::vector<double> phases = point.phases;
                for (std::size_t k = 0; k < count; ++k)
                    phases[k] += k == term || term == count ? angle : 0;
                return phases;
            };
            const Sample top =
                minimise([&](double angle) { return -f(turned(angle)); }, {-gridSpacing, gridSpacing}, phaseBits);
            if (-top.value > point.value)
                point = {turned(top.at), -top.value};
        }
        if (count == 1 || point.value <= before * (1 + settledRise))
            break;
    }
    return point.value;
}

} // namespace

double roughMaximum(const OfPhases& f, std::size_t phases) {
    return gridMargin * onGrid(f, phases).front().value;
}

double refinedMaximum(const OfPhases& f, std::size_t phases) {
    const std::vector<Point> points = onGrid(f, phases);
    double best = points.front().value;
    for (auto point = points.begin(); point != points.end() && gridMargin * point->value > best; ++point)
        if (std::none_of(points.begin(), point, [&](const Point& higher) { return areNeighbours(higher, *point); }))
            best = std::max(best, climbed(f, *point));
    return best;
}

} // namespace stabscope

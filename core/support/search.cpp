#include "core/support/search.h"

#include "core/support/numbers.h"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cmath>

namespace stabscope {
namespace {

constexpr std::uintmax_t mostIterations = 200;
/// A dip shallower than this, relative to the value, is round-off on a flat function.
constexpr double flatness = 32 * epsilon;

} // namespace

Sample minimise(const RealFunction& f, Interval interval, int bits) {
    // Boost's tolerance is partly absolute, so search the unit interval.
    const auto place = [&](double t) { return std::lerp(interval.from, interval.to, t); };
    std::uintmax_t iterations = mostIterations;
    const auto [t, value] =
        boost::math::tools::brent_find_minima([&](double s) { return f(place(s)); }, 0.0, 1.0, bits, iterations);
    return {place(t), value};
}

std::vector<Sample> localMinima(const RealFunction& f, const std::vector<double>& grid, int bits) {
    std::vector<Sample> samples;
    samples.reserve(grid.size());
    for (const double x : grid)
        samples.push_back({x, f(x)});
    return localMinima(f, samples, bits, infinity);
}

std::vector<Sample> localMinima(const RealFunction& f, const std::vector<Sample>& samples, int bits, double ceiling) {
    std::vector<Sample> minima;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const Sample& left = samples[i == 0 ? i : i - 1];
        const Sample& right = samples[std::min(i + 1, samples.size() - 1)];
        Sample best = samples[i];
        if ((i > 0 && !(best.value < left.value)) || best.value > right.value)
            continue;
        const double noise = flatness * std::abs(best.value);
        if (best.value <= ceiling && std::max(left.value, right.value) - best.value > noise) {
            const Sample refined = minimise(f, {left.at, right.at}, bits);
            if (refined.value < best.value - noise)
                best = refined;
        }
        minima.push_back(best);
    }
    std::stable_sort(minima.begin(), minima.end(), [](Sample a, Sample b) { return a.value < b.value; });
    return minima;
}

double findRoot(const RealFunction& f, Sample left, Sample right, int bits) {
    if (left.at > right.at)
        std::swap(left, right);
    std::uintmax_t iterations = mostIterations;
    const auto [low, high] = boost::math::tools::toms748_solve(
        f, left.at, right.at, left.value, right.value, boost::math::tools::eps_tolerance<double>(bits), iterations);
    return (low + high) / 2;
}

double lastWhere(const Predicate& predicate, double holds, double fails) {
    for (std::uintmax_t i = 0; i < mostIterations; ++i) {
        const double middle = (holds + fails) / 2;
        if (middle == holds || middle == fails)
            break;
        (predicate(middle) ? holds : fails) = middle;
    }
    return holds;
}

std::vector<Interval> intervalsWhere(const Predicate& predicate, const std::vector<double>& grid) {
    std::vector<Interval> intervals;
    bool inside = false;
    for (std::size_t i = 0; i < grid.size(); ++i) {
        const bool holds = predicate(grid[i]);
        if (holds && !inside)
            intervals.push_back({i == 0 ? grid[i] : lastWhere(predicate, grid[i], grid[i - 1]), grid.back()});
        if (!holds && inside)
            intervals.back().to = lastWhere(predicate, grid[i - 1], grid[i]);
        inside = holds;
    }
    return intervals;
}

std::vector<double> gridWithin(const std::vector<double>& grid, Interval interval) {
    std::vector<double> points{interval.from};
    std::copy_if(grid.begin(), grid.end(), std::back_inserter(points),
                 [&](double x) { return interval.from < x && x < interval.to; });
    points.push_back(interval.to);
    return points;
}

} // namespace stabscope

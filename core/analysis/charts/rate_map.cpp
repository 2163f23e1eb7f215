#include "core/analysis/charts/rate_map.h"

#include "core/analysis/charts/point_count.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <atomic>

namespace stabscope {
namespace {

constexpr Index coarsestStride = 8;
/// A growth rate goes like 1/tau. Between rates that differ by this factor, linear interpolation is 4% off.
constexpr double largestRateRatio = 1.5;
/// Below this stride that ratio is not tested: a large system's rates cost more than their ripples are worth.
constexpr Index finestComputedStride = 4;

/// The mean rate of the neighbours on the grid of twice `stride`, if stability is proven there.
std::optional<double> interpolatedRate(const StabilityMap& map, Index i, Index j, Index stride, double provenBelow) {
    const Index di = i % (2 * stride);
    const Index dj = j % (2 * stride);
    if (stride == coarsestStride || i + di >= map.rate.rows() || j + dj >= map.rate.cols() ||
        !(map.step(j + dj) < provenBelow))
        return std::nullopt;
    const Eigen::Array4d around(map.rate(i - di, j - dj), map.rate(i - di, j + dj), map.rate(i + di, j - dj),
                                map.rate(i + di, j + dj));
    if (!around.allFinite() || around.maxCoeff() >= 0 ||
        (stride >= finestComputedStride && around.minCoeff() < largestRateRatio * around.maxCoeff()))
        return std::nullopt;
    return around.mean();
}

} // namespace

RateInRow fixedRates(const Study& study, const Method& method, const StabilityMap& map) {
    return [&study, method, map](Index row, double h) {
        const Answer<Roots> roots = study.rootsAt(method, h, map.delay(row));
        return roots ? std::log(roots->radius) / h : notANumber;
    };
}

RateInRow continuedRates(const Continuation& continuation, const StabilityMap& map) {
    const Interval taus = continuation.spans().front().range;
    std::vector<std::optional<SystemAtPoint>> systems(map.rate.rows());
    parallelFor(systems.size(), [&](std::size_t row) {
        systems[row] =
            continuation.follow(continuation.start(), (map.delay(static_cast<Index>(row)) - taus.from) / taus.length());
    });
    return [systems = std::move(systems)](Index row, double h) {
        std::optional<SystemAtPoint> system = systems[row];
        if (!system)
            return notANumber;
        system->h = h;
        return rightmostRootAt(*system, Side::Scheme).real();
    };
}

StabilityMap filledMap(StabilityMap map, const RateInRow& rate, double provenBelow,
                       const std::function<void(const StabilityMap&)>& show) {
    const Index rows = map.rate.rows();
    const Index columns = map.rate.cols();
    std::atomic<Index> done = 0;
    for (Index size = coarsestStride; size >= 1; size /= 2) {
        // Each block takes the value of its first cell, which the coarser stage may have computed already.
        std::vector<std::pair<Index, Index>> cells;
        for (Index j = 0; j < columns; j += size)
            for (Index i = 0; i < rows; i += size)
                if (size == coarsestStride || i % (2 * size) != 0 || j % (2 * size) != 0)
                    cells.emplace_back(i, j);
        parallelFor(cells.size(), [&](std::size_t k) {
            const Index i = cells[k].first;
            const Index j = cells[k].second;
            const std::optional<double> between = interpolatedRate(map, i, j, size, provenBelow);
            map.rate.block(i, j, std::min(size, rows - i), std::min(size, columns - j))
                .setConstant(between ? *between : rate(i, map.step(j)));
            checkpoint(static_cast<double>(++done) / static_cast<double>(map.rate.size()));
        });
        if (show && size > 1)
            show(map);
    }
    return map;
}

} // namespace stabscope

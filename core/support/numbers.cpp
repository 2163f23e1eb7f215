#include "core/support/numbers.h"

#include <algorithm>
#include <cmath>

namespace stabscope {

std::vector<double> linearGrid(double first, double last, int count) {
    std::vector<double> grid(count, first);
    for (int i = 1; i < count; ++i)
        grid[i] = std::lerp(first, last, static_cast<double>(i) / (count - 1));
    return grid;
}

std::vector<double> logGrid(double first, double last, int count) {
    std::vector<double> grid = linearGrid(std::log(std::abs(first)), std::log(std::abs(last)), count);
    for (double& value : grid)
        value = std::copysign(std::exp(value), first);
    grid.back() = last;
    grid.front() = first;
    return grid;
}

std::vector<double> decadeGrid(double first, double last, double perDecade) {
    const double decades = std::abs(std::log10(std::abs(last)) - std::log10(std::abs(first)));
    return logGrid(first, last, 2 + static_cast<int>(perDecade * decades));
}

void sortUnique(std::vector<double>& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

} // namespace stabscope

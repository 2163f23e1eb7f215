#pragma once

#include <complex>
#include <limits>
#include <numbers>
#include <vector>

namespace stabscope {

using Complex = std::complex<double>;
using Polyline = std::vector<Complex>;

constexpr double pi = std::numbers::pi;
constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

/// `count` values from `first` to `last`, with equal differences.
[[nodiscard]] std::vector<double> linearGrid(double first, double last, int count);

/// `count` values from `first` to `last`, with equal ratios. Both ends have one sign.
[[nodiscard]] std::vector<double> logGrid(double first, double last, int count);

/// From `first` to `last` with about `perDecade` values in each factor of ten.
[[nodiscard]] std::vector<double> decadeGrid(double first, double last, double perDecade);

/// Sorts and drops repeats.
void sortUnique(std::vector<double>& values);

} // namespace stabscope

#include "ui/plot/ticks.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope::ui {
namespace {

/// An end of the range that misses a round value by this much of a step still gets its tick.
constexpr double slack = 1e-6;

Text powerOfTen(int exponent) {
    return "10" + Text::plain((exponent < 0 ? "−" : "") + std::to_string(std::abs(exponent)), Text::Level::Above);
}

Text decimal(double value, int decimals) {
    return Text::plain((value < 0 ? "−" : "") + fmt::format("{:.{}f}", std::abs(value), std::max(decimals, 0)));
}

std::vector<Tick> linearTicks(Interval range, double most) {
    int exponent = static_cast<int>(std::floor(std::log10(range.length() / most)));
    int digit = 10;
    for (const int candidate : {5, 2, 1})
        if (candidate * std::pow(10.0, exponent) * most >= range.length())
            digit = candidate;
    if (digit == 10)
        std::tie(digit, exponent) = std::pair(1, exponent + 1);
    const double step = digit * std::pow(10.0, exponent);
    const int size = static_cast<int>(std::floor(std::log10(std::max(-range.from, range.to))));
    const int shown = size > 5 || size < -3 ? size : 0;

    std::vector<Tick> ticks;
    // Multiples of the step, so that zero is exactly zero.
    const double first = std::ceil(range.from / step - slack);
    for (int k = 0; k <= most + 1 && (first + k) * step <= range.to + slack * step; ++k) {
        const double at = (first + k) * step;
        const Text digits = decimal(at / std::pow(10.0, shown), shown - exponent);
        ticks.push_back({at, shown == 0 ? digits : at == 0 ? "0" : digits + "×" + powerOfTen(shown)});
    }
    return ticks;
}

std::vector<Tick> logTicks(Interval range, double most) {
    const double low = std::log10(range.from) - slack;
    const double high = std::log10(range.to) + slack;
    std::vector<Tick> ticks;
    if (3 * (high - low) <= most && low > -5 && high < 6) {
        for (int exponent = static_cast<int>(std::floor(low)); exponent <= high; ++exponent)
            for (const double digit : {1, 2, 5})
                if (const double at = digit * std::pow(10.0, exponent); low <= std::log10(at) && std::log10(at) <= high)
                    ticks.push_back({at, decimal(at, -exponent)});
        return ticks.size() >= 3 ? ticks : linearTicks(range, most);
    }
    for (const Tick& tick : linearTicks({low, high}, std::min(most, (high - low) * (1 + slack))))
        if (std::abs(tick.at - std::round(tick.at)) < slack)
            ticks.push_back({std::pow(10.0, std::round(tick.at)), powerOfTen(static_cast<int>(std::lround(tick.at)))});
    return ticks.size() >= 2 || high - low > 1.5 ? ticks : linearTicks(range, most);
}

} // namespace

std::vector<Tick> ticksFor(Interval range, Scale scale, double most) {
    most = std::clamp(most, 2.6, 12.0);
    if (scale == Scale::Count && range.length() >= 1)
        return linearTicks(range, std::min(most, range.length()));
    return scale == Scale::Log ? logTicks(range, most) : linearTicks(range, most);
}

} // namespace stabscope::ui

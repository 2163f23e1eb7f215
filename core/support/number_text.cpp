#include "core/support/number_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace stabscope {

std::string pretty(double value, int digits) {
    if (std::isnan(value))
        return "–";
    std::string text = value < 0 ? "−" : "";
    const double size = std::abs(value);
    if (std::isinf(size))
        return text + "∞";
    const std::string plain = fmt::format("{:.{}g}", size, digits);
    const std::size_t e = plain.find('e');
    if (e == std::string::npos)
        return text + plain;
    const int exponent = std::stoi(plain.substr(e + 1));
    if (exponent > 0 && exponent < 6)
        return text + fmt::format("{:.0f}", size);
    static constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    text += plain.starts_with("1e") ? "10" : plain.substr(0, e) + "×10";
    for (const char c : std::to_string(exponent))
        text += c == '-' ? "⁻" : raised[c - '0'];
    return text;
}

std::string pretty(Complex value, int digits) {
    if (value.imag() == 0)
        return pretty(value.real(), digits);
    return pretty(value.real(), digits) + (value.imag() < 0 ? " − " : " + ") + pretty(std::abs(value.imag()), digits) +
           "i";
}

std::string prettyFactor(double value) {
    const double distance = std::clamp(std::abs(value - 1), 1e-14, 0.1);
    return pretty(value, static_cast<int>(-std::log10(distance)) + (value < 1 ? 2 : 3));
}

double roundedTo(double value, int digits) {
    const std::string text = fmt::format("{:.{}g}", value, digits);
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value + 0.0; // adding 0 turns -0 into 0
}

std::string exact(double value) {
    return fmt::format("{}", value);
}

} // namespace stabscope

#pragma once

#include "core/support/error.h"
#include "core/support/numbers.h"

#include <QTest>
#include <fmt/format.h>

#include <functional>

namespace stabscope::testing {

/// Empty if the two agree to a relative tolerance, and otherwise the complaint.
inline std::string disagreement(Complex actual, Complex expected, double tolerance) {
    if (actual == expected || std::abs(actual - expected) <= tolerance * std::min(std::abs(expected), 1e300))
        return "";
    return fmt::format("{}{:+}i, expected {}{:+}i", actual.real(), actual.imag(), expected.real(), expected.imag());
}

/// The message of the InputError that the action throws, or a sentence saying that it threw none.
inline std::string refusalOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(it was accepted)";
}

} // namespace stabscope::testing

#define CHECK_CLOSE(actual, expected, tolerance)                                                                       \
    do {                                                                                                               \
        const std::string complaint = stabscope::testing::disagreement(actual, expected, tolerance);                   \
        QVERIFY2(complaint.empty(), (#actual " is " + complaint).c_str());                                             \
    } while (false)

#define CHECK_HOLDS(text, part)                                                                                        \
    do {                                                                                                               \
        const std::string& whole = std::string(text);                                                                  \
        QVERIFY2(whole.find(part) != std::string::npos, (whole + "\n  lacks: " + (part)).c_str());                     \
    } while (false)

#define CHECK_REFUSED(expression, part) CHECK_HOLDS(stabscope::testing::refusalOf([&] { (void)(expression); }), part)

#include "core/io/problem_edits.h"

#include "core/io/toml_editor.h"
#include "core/problem/equilibrium.h"

#include <fmt/format.h>

#include <regex>

namespace stabscope {
namespace {

/// Newton's method finds the other digits.
std::string guessLiteral(const Vector<Complex>& state) {
    std::vector<std::string> entries;
    for (const Complex value : state)
        entries.push_back(tomlFromTyped(value.imag() == 0 ? fmt::format("{:.6g}", value.real())
                                                          : fmt::format("{:.6g}{:+.6g}i", value.real(), value.imag())));
    return entries.size() == 1 ? entries.front() : fmt::format("[{}]", fmt::join(entries, ", "));
}

std::string negated(const std::string& typed) {
    const bool isNumber = typed.find_first_not_of("0123456789.", typed.starts_with('-') ? 1 : 0) == std::string::npos;
    if (!isNumber)
        return tomlQuoted(fmt::format("-({})", typed));
    return tomlFromTyped(typed.starts_with('-') ? typed.substr(1) : fmt::format("-{}", typed));
}

std::string coefficientsLiteral(const Polynomial& polynomial) {
    std::vector<double> values;
    for (const Complex c : polynomial.aboutZero())
        values.push_back(c.real());
    return fmt::format("[{:#}]", fmt::join(values, ", "));
}

} // namespace

std::optional<std::string> missingParameter(const InputError& error) {
    static const std::regex complaint(
        R"re(unknown name '(\w{1,64})'|^"(\w{1,64})" in row \d+, column \d+ is not a number)re");
    std::smatch match;
    if (!std::regex_search(error.cause(), match, complaint))
        return std::nullopt;
    const std::string name = match[match[1].matched ? 1 : 2];
    // A function that does not exist, or a component past the last, is another slip.
    const bool isOther = std::regex_search(error.cause(), std::regex("\\b" + name + " *\\(")) ||
                         std::regex_match(name, std::regex("y\\d*"));
    return isUsableName(name) && !isOther ? std::optional(name) : std::nullopt;
}

std::string withParameter(const std::string& text, const std::string& name) {
    return withTomlValue(text, "parameters." + name, "1");
}

std::string withNegatedA(const std::string& text) {
    const std::string a = tomlLiteral(text, "system.A").value_or("");
    if (a.starts_with('{')) {
        const std::string scale = tomlTyped(text, "system.A.scale");
        return scale == "-1" ? withoutTomlValue(text, "system.A.scale")
                             : withTomlValue(text, "system.A.scale", negated(scale.empty() ? "1" : scale));
    }
    const bool isNumber = a.find_first_not_of("-0123456789.") == std::string::npos;
    return withTomlValue(text, "system.A", isNumber ? negated(a) : fmt::format("{{ entries = {}, scale = -1 }}", a));
}

std::string withOwnMethod(std::string text, const Method& method) {
    if (const std::optional<std::string> old = tomlLiteral(text, "method")) {
        std::string comment;
        for (const char c : *old)
            comment.append(1, c).append(c == '\n' ? "#" : "");
        text = fmt::format("{}\n# method = {}\n", withoutTomlValue(text, "method"), comment);
    }
    text = withTomlValue(text, "method.name", tomlQuoted(method.name));
    text = withTomlValue(text, "method.rho", coefficientsLiteral(method.rho));
    text = withTomlValue(text, "method.sigma", coefficientsLiteral(method.sigma));
    return withTomlValue(text, "method.sigma_star", coefficientsLiteral(method.sigmaStar));
}

std::string withEquilibriumNear(std::string text, const Problem& problem, const Vector<Complex>& equilibrium) {
    const std::size_t tables = problem.grid ? problem.grid->fields.size() : 1;
    for (std::size_t k = 1; k <= tables; ++k) {
        const std::string table = problem.grid ? fmt::format("pde.field[{}].", k) : "system.";
        const std::string guess = !problem.grid && problem.size() <= mostListedUnknowns
                                      ? guessLiteral(equilibrium)
                                      : tomlLiteral(text, table + "linearize_at")
                                            .value_or(tomlLiteral(text, table + "history").value_or("1"));
        text = withoutTomlValue(withTomlValue(text, table + "equilibrium_near", guess), table + "linearize_at");
    }
    return text;
}

} // namespace stabscope

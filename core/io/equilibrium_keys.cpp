#include "core/io/equilibrium_keys.h"

#include "core/io/toml_editor.h"
#include "core/problem/equilibrium.h"

#include <fmt/format.h>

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

} // namespace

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

#include "core/formula/equations.h"

#include "core/formula/names.h"
#include "core/support/error.h"
#include "core/support/limits.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace stabscope {
namespace {

struct Piece {
    std::string text;
    std::size_t line = 0;
};

std::string withoutBlanks(const std::string& text) {
    const std::size_t first = text.find_first_not_of(' ');
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(' ') + 1 - first);
}

std::vector<Piece> piecesOf(const std::string& text) {
    std::vector<Piece> pieces;
    std::size_t line = 1;
    for (std::size_t at = 0; at < text.size();) {
        std::size_t end = std::min(text.find_first_of(";#\n", at), text.size());
        limits::require(static_cast<double>(end - at), limits::equationBytes, "characters in an equation");
        if (std::string piece = withoutBlanks(inPlainSpelling(text.substr(at, end - at))); !piece.empty())
            pieces.push_back({std::move(piece), line});
        limits::require(static_cast<double>(pieces.size()), limits::equations, "equations");
        if (text[end] == '#')
            end = std::min(text.find('\n', end), text.size());
        line += text[end] == '\n' ? 1 : 0;
        at = end + 1;
    }
    return pieces;
}

/// dx/dt becomes x', and x" becomes x''.
std::string withPrimes(const std::string& text) {
    std::string result;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view name = rest.substr(0, nameLength(rest));
        const std::string_view after = rest.substr(name.size());
        const bool isQuotient = name.size() > 1 && name[0] == 'd' && after.starts_with("/dt") &&
                                nameLength(after.substr(1)) == 2 && text.find('\'') == std::string::npos;
        const std::size_t length = std::max<std::size_t>(name.size(), 1);
        result += isQuotient       ? std::string(name.substr(1)) + "'"
                  : rest[0] == '"' ? "''"
                                   : std::string(rest.substr(0, length));
        rest.remove_prefix(isQuotient ? length + 3 : length);
    }
    return result;
}

/// The place of the one = that is not part of a comparison.
std::size_t equalsSignIn(const std::string& text) {
    std::vector<std::size_t> signs;
    for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1))
        if (text[at + 1] != '=' && (at == 0 || std::string_view("<>!=").find(text[at - 1]) == std::string_view::npos))
            signs.push_back(at);
    if (signs.size() != 1)
        throw InputError(fmt::format("'{}' has {}; write each equation on one line, as in x' = -x(t - 1)", text,
                                     signs.empty() ? "no =" : "more than one ="));
    if (signs.front() == 0 || signs.front() + 1 == text.size())
        throw InputError(fmt::format("'{}' has nothing on one side of its =", text));
    return signs.front();
}

bool isDelayed(const Formula::Reference& reference) {
    return reference.argument && withoutBlanks(*reference.argument) != "t";
}

void forEachReference(const Formula& formula, const std::function<void(const Formula::Reference&)>& visit) {
    for (const Formula::Reference& reference : formula.references()) {
        visit(reference);
        if (reference.parsedArgument)
            forEachReference(*reference.parsedArgument, visit);
    }
}

void forEachReference(const Equations::Equation& equation,
                      const std::function<void(const Formula::Reference&)>& visit) {
    forEachReference(equation.left, visit);
    forEachReference(equation.right, visit);
}

} // namespace

void Equations::onLine(std::size_t line, const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        if (!error.key().empty())
            throw;
        throw InputError(fmt::format("line {}: {}", line, error.what()));
    }
}

Equations::Equations(const std::string& text) {
    for (const Piece& piece : piecesOf(text))
        onLine(piece.line, [&] { add(withPrimes(piece.text), piece.line); });
    if (list_.empty())
        throw InputError("there is no equation; write one such as x' = -x(t - 1)");
    std::map<std::string, int> orders;
    for (const Equation& equation : list_)
        forEachReference(equation, [&](const Formula::Reference& reference) {
            if (reference.primes > 0 && !isDelayed(reference))
                orders[reference.name] = std::max(orders[reference.name], reference.primes);
        });
    for (std::size_t k = 0; k < list_.size(); ++k)
        onLine(list_[k].line, [&] { assignVariable(k, orders); });
}

void Equations::add(std::string text, std::size_t line) {
    const std::size_t sign = equalsSignIn(text);
    Formula left(withoutBlanks(text.substr(0, sign)));
    Formula right(withoutBlanks(text.substr(sign + 1)));
    list_.push_back({std::move(text), line, std::move(left), std::move(right)});
}

void Equations::assignVariable(std::size_t index, const std::map<std::string, int>& orders) {
    Equation& equation = list_[index];
    std::set<std::string> highest;
    forEachReference(equation, [&](const Formula::Reference& reference) {
        const auto order = orders.find(reference.name);
        if (order == orders.end() || reference.primes < order->second)
            return;
        if (isDelayed(reference))
            throw InputError(fmt::format("{} delays the highest derivative, and such a neutral term is not supported",
                                         reference.spelled()));
        highest.insert(reference.name + std::string(reference.primes, '\''));
        std::tie(equation.variable, equation.order) = *order;
    });
    if (highest.empty())
        throw InputError(fmt::format("'{}' holds the highest derivative of no variable. Each equation needs one, as in "
                                     "x' = …; a constant belongs in [parameters], and a start in history",
                                     equation.text));
    if (highest.size() > 1)
        throw InputError(fmt::format("'{}' holds the highest derivatives {}, and an equation may hold only one; "
                                     "substitute the others, or give a [system] with a mass matrix M",
                                     equation.text, fmt::join(highest, " and ")));
    if (!isFreeName(equation.variable))
        throw InputError(fmt::format("{} cannot name a variable", equation.variable));
    if (!places_.emplace(equation.variable, index).second)
        throw InputError(
            fmt::format("{} has an equation already, on line {}", *highest.begin(), of(equation.variable)->line));
    limits::require(equation.order, limits::derivativeOrder, "primes on a variable");
    equation.first = state_.size();
    for (int primes = 0; primes < equation.order; ++primes)
        state_.push_back(equation.variable + std::string(primes, '\''));
}

const Equations::Equation* Equations::of(const std::string& name) const {
    const auto found = places_.find(name);
    return found == places_.end() ? nullptr : &list_[found->second];
}

std::vector<std::string> Equations::parameterNames() const {
    std::vector<std::string> names;
    std::set<std::string> seen;
    const auto consider = [&](const Formula::Reference& reference) {
        const std::string& name = reference.name;
        if (!reference.argument && reference.primes == 0 && of(name) == nullptr && isFreeName(name) &&
            !isBuiltInName(name) && seen.insert(spelledOut(name)).second)
            names.push_back(name);
    };
    // The steps have the order of the text.
    const std::function<void(const Formula&)> scan = [&](const Formula& formula) {
        for (const Expression::Step& step : formula.steps()) {
            if (step.kind != StepKind::Variable)
                continue;
            const Formula::Reference& reference = formula.references()[static_cast<std::size_t>(step.slot)];
            consider(reference);
            if (reference.parsedArgument)
                scan(*reference.parsedArgument);
        }
    };
    for (const Equation& equation : list_) {
        scan(equation.left);
        scan(equation.right);
    }
    return names;
}

} // namespace stabscope

#include "core/io/tables/problem_reader.h"

#include "core/problem/dependence.h"
#include "core/problem/equilibrium.h"
#include "core/problem/term_evaluator.h"
#include "core/support/limits.h"
#include "core/support/spelling.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {

Constants::Constants(const TomlValue& root, const Overrides& overrides) {
    if (const std::optional<TomlValue> table = root.find("parameters")) {
        for (const std::string& name : table->keys()) {
            if (!isUsableName(name))
                table->require(name).refuse(name == "tau" ? "belongs at the top of the file, before the first [table]"
                                                          : "cannot name a parameter: use ASCII letters, digits and _, "
                                                            "and not t, x, pi or a function's name");
            entries_[name].source = table->require(name);
            order_.push_back(name);
        }
    }
    entries_["tau"].source = overrides.contains("tau") ? root.find("tau") : root.require("tau");
    entries_["tau"].usesDelay = true;
    for (const auto& [name, text] : overrides) {
        if (!has(name))
            root.refuse(fmt::format("there is no parameter '{}' to set; {}", name, suggestion(name, scope().names)));
        entries_[name].override = text;
    }
}

double Constants::value(const std::string& name) {
    Entry& entry = entries_.at(name);
    if (!underway_.empty())
        entries_.at(underway_.back()).derived = true;
    delayUses_ += entry.usesDelay ? 1 : 0;
    if (entry.value)
        return *entry.value;
    const int usesBefore = delayUses_;
    if (const auto first = std::find(underway_.begin(), underway_.end(), name); first != underway_.end())
        throw InputError(
            fmt::format("the parameters form a cycle: {} → {}", fmt::join(first, underway_.end(), " → "), name));
    limits::require(static_cast<double>(underway_.size()), limits::nesting, "parameters that use one another");
    underway_.push_back(name);
    try {
        entry.value = entry.override ? realConstant(*entry.override, scope()) : number(*entry.source);
    } catch (const InputError& error) {
        throw error.key().empty() ? InputError("", name, error.what()) : error;
    }
    underway_.pop_back();
    entry.usesDelay = entry.usesDelay || delayUses_ > usesBefore;
    return *entry.value;
}

std::vector<Parameter> Constants::parameters() {
    std::vector<Parameter> all;
    for (const std::string& name : order_)
        all.push_back({name, value(name), entries_.at(name).derived});
    return all;
}

Scope Constants::scope(Variables variables) {
    std::vector<std::string> names = order_;
    names.emplace_back("tau");
    for (const auto& variable : variables)
        names.push_back(variable.first);
    return {[this, variables = std::move(variables)](const std::string& name) -> std::optional<Scope::Symbol> {
                if (const auto found = variables.find(name); found != variables.end())
                    return found->second;
                return has(name) ? std::optional(value(name)) : std::nullopt;
            },
            std::move(names)};
}

Scope Constants::delayScope(Variables variables) {
    Scope result = scope(std::move(variables));
    result.find = [this, outer = result.find](const std::string& name) -> std::optional<Scope::Symbol> {
        if (name == "t")
            return 0.0;
        return has(name) && entries_.at(name).usesDelay ? timeSlot : outer(name);
    };
    return result;
}

double Constants::number(const TomlValue& value) {
    const Complex result = *readExpression(value, scope()).constant();
    if (result.imag() != 0)
        value.refuse("must be a real number");
    return result.real();
}

Expression readExpression(const TomlValue& value, const Scope& scope) {
    if (value.node().is_boolean())
        value.refuse("must be a number, or an expression in quotes");
    if (!value.node().is_number())
        return value.within([&] { return Expression(value.spelled(), scope); });
    const double number = value.node().is_integer() ? static_cast<double>(value.node().as_integer()->get())
                                                    : value.node().as_floating_point()->get();
    if (!std::isfinite(number))
        value.refuse(fmt::format("is {}, not a finite number", std::isnan(number) ? "NaN" : "infinite"));
    return Expression(number);
}

Vector<Complex> finiteValues(const Problem& problem, const Term& term, double t, const TomlValue& blamed) {
    const bool real = std::all_of(term.parts.begin(), term.parts.end(), std::mem_fn(&Expression::isReal));
    Vector<Complex> values = blamed.within([&]() -> Vector<Complex> {
        if (real)
            return TermEvaluator<double>(problem, term)(t).cast<Complex>();
        return TermEvaluator<Complex>(problem, term)(t);
    });
    if (!values.allFinite())
        blamed.refuse(fmt::format("{} is {} at t = {:.6g}", term.key, values.hasNaN() ? "NaN" : "infinite", t));
    return values;
}

void readLinearisation(Problem& problem, LinearisationKeys keys, const TomlValue& blamed) {
    const bool needsState = dependenceOf(keys.how.term).nonlinear;
    if (keys.guess && needsState) {
        const std::optional<Vector<Complex>> found = equilibriumFrom(problem, keys.how.state);
        if (!found)
            keys.guess->refuse(fmt::format("no equilibrium was found: Newton's method does not converge from {}; "
                                           "start nearer to one, or give linearize_at",
                                           describeState(keys.how.state)));
        keys.how.state = *found;
        keys.how.point = Linearisation::Point::Found;
    }
    blamed.within([&] { linearise(problem, keys.how); });
    const Dependence onDelay = dependenceOf(keys.termOfDelay);
    problem.matricesUseDelay =
        problem.matricesUseDelay || (needsState ? onDelay.onTime || keys.stateUsesDelay : onDelay.slopeOnTime);
}

} // namespace stabscope

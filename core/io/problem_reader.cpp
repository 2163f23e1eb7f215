#include "core/io/problem_reader.h"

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
    if (entry.value)
        return *entry.value;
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

void linearise(Problem& problem, const Linearisation& how, const TomlValue& blamed) {
    problem.b = jacobian(problem, how.term, 0, how.state);
    std::string about = how.stateIsGiven ? "the state linearize_at" : "the history at t = −τ";
    if (how.state.size() <= 4 && how.state.imag().isZero(0)) {
        const Vector<double> state = how.state.real();
        about += fmt::format(", y = {:.6g}", fmt::join(state.begin(), state.end(), ", "));
    }
    if (!problem.b.isFinite())
        blamed.refuse("the delayed term has no finite derivative at " + about + "; choose another linearize_at");
    const auto usesTime = [](const Expression& part) {
        return !part.variables().empty() && part.variables().front() == timeSlot;
    };
    if (how.termIsGiven)
        problem.linearisation = "The analysis is of a linearisation: the term given as linearized stands for the "
                                "delayed term. The simulation uses the real term.";
    else if (problem.isNonlinear())
        problem.linearisation = "The analysis is of a linearisation: the Jacobian of the delayed term about " + about +
                                ". The simulation uses the real term.";
    else if (std::any_of(how.term.parts.begin(), how.term.parts.end(), usesTime))
        problem.linearisation = "The delayed term depends on t, so the analysis is of its linearisation at t = 0.";
}

} // namespace stabscope

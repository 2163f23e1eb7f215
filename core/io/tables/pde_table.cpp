#include "core/io/tables/problem_reader.h"
#include "core/problem/array_evaluator.h"
#include "core/problem/dependence.h"
#include "core/support/limits.h"
#include "core/support/spelling.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

Boundary readBoundary(const TomlValue& value) {
    const std::vector<std::string> names{"dirichlet", "neumann", "periodic"};
    const auto found = std::find(names.begin(), names.end(), lowerCase(value.text()));
    if (found == names.end())
        value.refuse(fmt::format("unknown boundary '{}'; {}", value.text(), suggestion(value.text(), names)));
    return static_cast<Boundary>(found - names.begin());
}

Grid readGrid(const TomlValue& table, std::size_t fields, Constants& constants) {
    Grid grid;
    const TomlValue domain = table.require("domain");
    if (domain.items().size() != 2)
        domain.refuse("must be [left, right]");
    grid.left = constants.number(domain.items()[0]);
    grid.right = constants.number(domain.items()[1]);
    if (!(grid.left < grid.right) || !std::isfinite(grid.right - grid.left))
        domain.refuse("the left end must be less than the right");
    if (const std::optional<TomlValue> boundary = table.find("boundary"))
        grid.boundary = readBoundary(*boundary);
    const TomlValue intervals = table.require("intervals");
    const double count = constants.number(intervals);
    if (std::abs(count - std::round(count)) > 1e-9 * count || count < 1.5)
        intervals.refuse(fmt::format("must be a whole number, at least 2, and is {}", count));
    const double perField = std::round(count) - (grid.boundary == Boundary::Dirichlet ? 1 : 0);
    intervals.within([&] { limits::require(perField * static_cast<double>(fields), limits::unknowns, "unknowns"); });
    grid.intervals = std::lround(count);
    return grid;
}

/// Names the grid's fields, and returns the variables of a delayed term.
Constants::Variables readNames(const std::vector<TomlValue>& fields, const Constants& constants, Grid& grid) {
    Constants::Variables variables{{"t", timeSlot}, {"x", placeSlot}};
    for (const TomlValue& field : fields) {
        field.allowOnly({"name", "diffusion", "decay", "delayed", "history", "forcing", "exact", "linearize_at",
                         "equilibrium_near", "linearized"});
        const std::string name = fields.size() == 1 && !field.find("name") ? "u" : field.require("name").text();
        for (const std::string& word : {name, name + "_x"}) {
            const auto slot = static_cast<Slot>(variables.size());
            if (!isUsableName(word) || constants.has(word) || !variables.emplace(word, slot).second)
                field.find("name").value_or(field).refuse(
                    fmt::format("'{}' is taken, or is not a name of ASCII letters, digits and _", word));
        }
        grid.fields.push_back(name);
    }
    return variables;
}

Vector<double> coefficientAt(const Vector<double>& x, const std::optional<TomlValue>& value, const Scope& scope) {
    Vector<double> values = Vector<double>::Zero(x.size());
    if (!value)
        return values;
    const Expression expression = readExpression(*value, scope);
    if (!expression.isReal())
        value->refuse("must be real");
    value->within([&] {
        ArrayEvaluator<double>(expression, x.size(), [&](Slot) {
            return Binding<double>{x.data(), true};
        }).evaluate(values.data());
    });
    for (Index i = 0; i < x.size(); ++i)
        if (!std::isfinite(values[i]))
            value->refuse(fmt::format("is {} at x = {:.6g}", std::isnan(values[i]) ? "NaN" : "infinite", x[i]));
    return values;
}

Matrix readStiffness(const std::vector<TomlValue>& fields, const Grid& grid, const Scope& inSpace) {
    std::vector<Matrix::Entry> entries;
    Index size = 0;
    for (const TomlValue& field : fields) {
        grid.addStiffness(entries, size, coefficientAt(grid.faces(), field.require("diffusion"), inSpace),
                          coefficientAt(grid.points(), field.find("decay"), inSpace));
        size += grid.size();
    }
    return {size, size, entries};
}

bool anyHas(const std::vector<TomlValue>& fields, const std::string& key) {
    return std::any_of(fields.begin(), fields.end(), [&](const TomlValue& field) { return field.find(key); });
}

/// Fields without the key take their part of `fallback`.
Term readFieldTerm(const std::vector<TomlValue>& fields, const std::string& key, const Scope& scope,
                   const Term& fallback) {
    Term term{key};
    for (const TomlValue& field : fields) {
        const std::optional<TomlValue> value = field.find(key);
        term.parts.push_back(value ? readExpression(*value, scope)
                                   : fallback.part(static_cast<Index>(term.parts.size())));
    }
    return term;
}

TomlValue firstWith(const std::vector<TomlValue>& fields, const std::string& key) {
    for (const TomlValue& field : fields)
        if (field.find(key))
            return field.require(key);
    return fields.front();
}

/// The variables are those of a delayed term.
void lineariseFields(const std::vector<TomlValue>& fields, Constants& constants, const Constants::Variables& variables,
                     Problem& problem) {
    const Term zero{"", {Expression(0)}};
    const bool guessed = anyHas(fields, "equilibrium_near");
    if (guessed && anyHas(fields, "linearize_at"))
        firstWith(fields, "equilibrium_near").refuse("excludes linearize_at, in every field; give one of the two");
    const std::string point = guessed ? "equilibrium_near" : "linearize_at";
    const Scope ofDelay = constants.delayScope(variables);
    LinearisationKeys keys{
        {readFieldTerm(fields, "linearized", constants.scope(variables), problem.delayed),
         finiteValues(problem, problem.history, -problem.tau, firstWith(fields, "history")),
         anyHas(fields, point) ? Linearisation::Point::Given : Linearisation::Point::History,
         anyHas(fields, "linearized")},
        guessed ? std::optional(firstWith(fields, point)) : std::nullopt,
        readFieldTerm(fields, "linearized", ofDelay, readFieldTerm(fields, "delayed", ofDelay, zero))};
    const Term about = readFieldTerm(fields, point, constants.scope({{"t", timeSlot}, {"x", placeSlot}}), zero);
    const Vector<Complex> given = finiteValues(problem, about, 0, firstWith(fields, point));
    const Index size = problem.grid->size();
    for (Index k = 0; k < std::ssize(fields); ++k) {
        const TomlValue& field = fields[k];
        const auto usesDelay = [&](const std::string& key) {
            return dependenceOf(readFieldTerm({field}, key, ofDelay, zero)).onTime;
        };
        if (field.find(point))
            keys.how.state.segment(k * size, size) = given.segment(k * size, size);
        keys.stateUsesDelay =
            keys.stateUsesDelay || usesDelay("forcing") ||
            (field.find(point) ? usesDelay(point)
                               : usesDelay("history") || dependenceOf(problem.history.part(k)).onTime);
        if (field.find("linearized") && !keys.how.term.part(k).isAffine(firstStateSlot))
            field.require("linearized").refuse("must be linear in the fields and their derivatives");
    }
    readLinearisation(problem, std::move(keys), firstWith(fields, "delayed"));
}

} // namespace

void readPde(const TomlValue& table, Constants& constants, Problem& problem) {
    table.allowOnly({"domain", "intervals", "boundary", "field"});
    const TomlValue list = table.require("field");
    if (!list.node().is_array_of_tables())
        list.refuse("give each field as a [[pde.field]] table, with double brackets");
    const std::vector<TomlValue> fields = list.items();
    const int delayUses = constants.delayUses();
    Grid& grid = problem.grid.emplace(readGrid(table, fields.size(), constants));
    const Constants::Variables variables = readNames(fields, constants, grid);
    const Scope inSpaceTime = constants.scope({{"t", timeSlot}, {"x", placeSlot}});
    problem.a = readStiffness(fields, grid, constants.scope({{"x", placeSlot}}));
    if (!problem.a.isFinite())
        table.refuse("diffusion / Δx² overflows");
    problem.matricesUseDelay = constants.delayUses() > delayUses;

    const Term zero{"", {Expression(0)}};
    problem.history = readFieldTerm(fields, "history", inSpaceTime, problem.history);
    std::ignore = finiteValues(problem, problem.history, 0, firstWith(fields, "history"));
    problem.delayed = readFieldTerm(fields, "delayed", constants.scope(variables), zero);
    if (anyHas(fields, "forcing"))
        problem.forcing = readFieldTerm(fields, "forcing", inSpaceTime, zero);
    if (anyHas(fields, "exact")) {
        for (const TomlValue& field : fields)
            if (!field.find("exact"))
                field.refuse("has no exact solution, and another field has; give one for every field, or for none");
        problem.exact = readFieldTerm(fields, "exact", inSpaceTime, zero);
    }
    lineariseFields(fields, constants, variables, problem);
}

} // namespace stabscope

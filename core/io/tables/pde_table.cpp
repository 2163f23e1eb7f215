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

Grid readGrid(const TomlValue& table, std::size_t fields, ProblemReader& reader) {
    const auto number = [&](const TomlValue& value) { return reader.constants.number(value, &reader.usedByMatrices); };
    Grid grid;
    const TomlValue domain = table.require("domain");
    if (domain.items().size() != 2)
        domain.refuse("must be [left, right]");
    grid.left = number(domain.items()[0]);
    grid.right = number(domain.items()[1]);
    if (!(grid.left < grid.right) || !std::isfinite(grid.right - grid.left))
        domain.refuse("the left end must be less than the right");
    if (const std::optional<TomlValue> boundary = table.find("boundary"))
        grid.boundary = readBoundary(*boundary);
    const TomlValue intervals = table.require("intervals");
    const double count = number(intervals);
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
                         "equilibrium_near", "linearized", "explicit", "initial"});
        const std::string name = fields.size() == 1 && !field.find("name") ? "u" : field.require("name").text();
        for (const std::string& word : {name, name + "_x"}) {
            const auto slot = static_cast<Slot>(variables.size());
            if (!isUsableName(word) || constants.has(word) || !variables.emplace(word, slot).second)
                field.find("name").value_or(field).refuse(
                    fmt::format("'{}' is taken, or is not a name of letters, digits and _", word));
        }
        grid.fields.push_back(name);
    }
    return variables;
}

Vector<double> coefficientAt(const Vector<double>& x, const std::optional<TomlValue>& value, ProblemReader& reader) {
    Vector<double> values = Vector<double>::Zero(x.size());
    if (!value)
        return values;
    const Expression expression =
        reader.constants.expression(*value, reader.constants.scope({{"x", placeSlot}}, &reader.usedByMatrices));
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

Matrix readStiffness(const std::vector<TomlValue>& fields, const Grid& grid, ProblemReader& reader) {
    std::vector<Matrix::Entry> entries;
    Index size = 0;
    for (const TomlValue& field : fields) {
        grid.addStiffness(entries, size, coefficientAt(grid.faces(), field.require("diffusion"), reader),
                          coefficientAt(grid.points(), field.find("decay"), reader));
        size += grid.size();
    }
    return {size, size, entries};
}

bool anyHas(const std::vector<TomlValue>& fields, const std::string& key) {
    return std::any_of(fields.begin(), fields.end(), [&](const TomlValue& field) { return field.find(key); });
}

TomlValue firstWith(const std::vector<TomlValue>& fields, const std::string& key) {
    for (const TomlValue& field : fields)
        if (field.find(key))
            return field.require(key);
    return fields.front();
}

/// For display. `delayed` is only named, since its bare names would read as present values.
std::string equationOf(const TomlValue& field, const std::string& u, const Constants& constants) {
    const auto factor = [&](const std::string& key) {
        const std::string text = field.require(key).spelled();
        return text == "1" ? "" : text.find_first_of("+-") == std::string::npos ? text + "*" : "(" + text + ")*";
    };
    const std::vector<Formula::Reference>& names = constants.parts().formula(field.require("diffusion")).references();
    const bool varies =
        std::any_of(names.begin(), names.end(), [](const Formula::Reference& name) { return name.name == "x"; });
    std::string text =
        fmt::format(fmt::runtime(varies ? "{0}_t = ({1}{0}_x)_x" : "{0}_t = {1}{0}_xx"), u, factor("diffusion"));
    if (field.find("decay"))
        text += " - " + factor("decay") + u;
    if (const std::optional<TomlValue> term = field.find("explicit"))
        text += term->spelled().starts_with('-') ? " - " + term->spelled().substr(1) : " + " + term->spelled();
    return text + (field.find("delayed") ? " + g(t - tau)" : "") + (field.find("forcing") ? " + f" : "");
}

class PdeFields {
public:
    PdeFields(std::vector<TomlValue> fields, ProblemReader& reader)
        : fields_(std::move(fields)), reader_(reader), problem_(reader.problem), constants_(reader.constants),
          variables_(readNames(fields_, constants_, *problem_.grid)),
          inSpaceTime_(constants_.scope({{"t", timeSlot}, {"x", placeSlot}})) {}

    void readTerms(bool ownDelay) {
        problem_.history = termOf(fields_, "history", inSpaceTime_, problem_.history);
        std::ignore = reader_.finiteValues(problem_.history, 0, firstWith(fields_, "history"));
        if (anyHas(fields_, "initial")) {
            problem_.initial = termOf(fields_, "initial", inSpaceTime_, problem_.history);
            std::ignore = reader_.finiteValues(problem_.initial, 0, firstWith(fields_, "initial"));
        }
        if (ownDelay)
            problem_.delayed = termOf(fields_, "delayed", constants_.scope(variables_), zero_);
        problem_.explicitTerm = explicitTerm(constants_.scope(variables_));
        if (!problem_.explicitTerm.empty() && problem_.lags.empty())
            reader_.lags.present();
        if (anyHas(fields_, "forcing"))
            problem_.forcing = termOf(fields_, "forcing", inSpaceTime_, zero_);
        if (!anyHas(fields_, "exact"))
            return;
        for (const TomlValue& field : fields_)
            if (!field.find("exact"))
                field.refuse("has no exact solution, and another field has; give one for every field, or for none");
        problem_.exact = termOf(fields_, "exact", inSpaceTime_, zero_);
    }

    void linearise() {
        const bool guessed = anyHas(fields_, "equilibrium_near");
        if (guessed && anyHas(fields_, "linearize_at"))
            firstWith(fields_, "equilibrium_near").refuse("excludes linearize_at, in every field; give one of the two");
        const std::string point = guessed ? "equilibrium_near" : "linearize_at";
        const Scope ofDelay = constants_.delayScope(variables_);
        LinearisationKeys keys{
            {problem_.delayed.empty() ? Term{}
                                      : termOf(fields_, "linearized", constants_.scope(variables_), problem_.delayed),
             reader_.finiteValues(problem_.history, reader_.timeOfDefaultState(), firstWith(fields_, "history")),
             anyHas(fields_, point) ? Linearisation::Point::Given : Linearisation::Point::History,
             anyHas(fields_, "linearized")},
            guessed ? std::optional(firstWith(fields_, point)) : std::nullopt,
            {termOf(fields_, "linearized", ofDelay, termOf(fields_, "delayed", ofDelay, zero_)),
             explicitTerm(ofDelay)}};
        const Vector<Complex> given =
            reader_.finiteValues(termOf(fields_, point, inSpaceTime_, zero_), 0, firstWith(fields_, point));
        const Index size = problem_.grid->size();
        for (Index k = 0; k < std::ssize(fields_); ++k) {
            const TomlValue& field = fields_[k];
            const auto usesDelay = [&](const std::string& key) {
                return dependenceOf(termOf({field}, key, ofDelay, zero_)).onTime;
            };
            if (field.find(point))
                keys.how.state.segment(k * size, size) = given.segment(k * size, size);
            keys.forcingUsesDelay = keys.forcingUsesDelay || usesDelay("forcing");
            keys.stateUsesDelay =
                keys.stateUsesDelay ||
                (field.find(point) ? usesDelay(point)
                                   : usesDelay("history") || dependenceOf(problem_.history.part(k)).onTime);
            if (field.find("linearized") && !keys.how.term.part(k).isAffine(firstStateSlot))
                field.require("linearized").refuse("must be linear in the fields and their derivatives");
        }
        reader_.linearise(std::move(keys), firstWith(fields_, problem_.explicitTerm.empty() ? "delayed" : "explicit"));
    }

private:
    /// Fields without the key take their part of `fallback`.
    Term termOf(const std::vector<TomlValue>& fields, const std::string& key, const Scope& scope, const Term& fallback,
                const Formula::Resolver& resolver = {}) {
        Term term{key};
        for (const TomlValue& field : fields) {
            const std::optional<TomlValue> value = field.find(key);
            term.parts.push_back(value ? constants_.expression(*value, scope, resolver)
                                       : fallback.part(std::ssize(term.parts)));
        }
        return term;
    }

    Term explicitTerm(const Scope& scope) {
        const auto placeOf = [&](const Formula::Reference& reference) -> std::optional<Index> {
            const auto found = variables_.find(reference.name);
            if (found == variables_.end() || found->second < firstStateSlot || reference.primes > 0)
                return std::nullopt;
            return static_cast<Index>(found->second) - static_cast<Index>(firstStateSlot);
        };
        return anyHas(fields_, "explicit") ? termOf(fields_, "explicit", scope, zero_, reader_.lags.resolver(placeOf))
                                           : Term{};
    }

    const Term zero_{"", {Expression(0)}};
    std::vector<TomlValue> fields_;
    ProblemReader& reader_;
    Problem& problem_;
    Constants& constants_;
    Constants::Variables variables_; ///< of a delayed term
    Scope inSpaceTime_;
};

} // namespace

bool pdeNeedsOwnDelay(const TomlValue& table) {
    const std::optional<TomlValue> list = table.find("field");
    const std::vector<TomlValue> fields = list && list->node().is_array() ? list->items() : std::vector<TomlValue>{};
    return anyHas(fields, "delayed") || anyHas(fields, "linearized") || !anyHas(fields, "explicit");
}

void readPde(const TomlValue& table, ProblemReader& reader) {
    table.allowOnly({"domain", "intervals", "boundary", "field"});
    const TomlValue list = table.require("field");
    if (!list.node().is_array_of_tables())
        list.refuse("give each field as a [[pde.field]] table, with double brackets");
    Problem& problem = reader.problem;
    problem.grid = readGrid(table, list.items().size(), reader);
    PdeFields fields(list.items(), reader);
    problem.a = readStiffness(list.items(), *problem.grid, reader);
    if (!problem.a.isFinite())
        table.refuse("diffusion / Δx² overflows");
    fields.readTerms(pdeNeedsOwnDelay(table));
    reader.closeDelays();
    fields.linearise();
    for (const TomlValue& field : list.items())
        problem.equations.push_back(
            equationOf(field, problem.grid->fields[problem.equations.size()], reader.constants));
}

} // namespace stabscope

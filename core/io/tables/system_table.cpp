#include "core/io/tables/problem_reader.h"
#include "core/problem/dependence.h"
#include "core/support/limits.h"

#include <fmt/format.h>

#include <charconv>
#include <set>

namespace stabscope {
namespace {

Matrix oneByOne(Complex value) {
    return {1, 1, {{0, 0, value}}};
}

Matrix matrixFromRows(const TomlValue& value, const Scope& scope) {
    std::vector<TomlValue> rows = value.items();
    if (rows.empty())
        value.refuse("the matrix is empty");
    if (!rows.front().node().is_array())
        rows = {value};
    std::vector<Matrix::Entry> entries;
    const std::size_t columns = rows.front().items().size();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::vector<TomlValue> row = rows[i].items();
        if (row.size() != columns)
            rows[i].refuse(fmt::format("row {} has {} entries, and row 1 has {}", i + 1, row.size(), columns));
        for (std::size_t j = 0; j < columns; ++j)
            entries.emplace_back(i, j, *readExpression(row[j], scope).constant());
    }
    return {static_cast<Index>(rows.size()), static_cast<Index>(columns), entries};
}

/// A string is an expression for a 1 x 1 matrix, or a matrix in any of the text forms.
MatrixReading matrixFromText(const TomlValue& value, const Scope& scope) {
    const std::string text = value.text();
    const bool laidOut = text.find_first_of("[{;&\n\t") != std::string::npos;
    std::optional<InputError> asExpression;
    try {
        if (!laidOut)
            return {oneByOne(*readExpression(value, scope).constant())};
    } catch (const InputError& error) {
        asExpression = error;
    }
    try {
        return value.within([&] { return readingOfText(text, scope); });
    } catch (const InputError&) {
        const std::string extension = std::filesystem::path(text).extension().string();
        if (!laidOut && extension.size() == 4 && std::isalpha(static_cast<unsigned char>(extension[1])) != 0)
            value.refuse(fmt::format("to read a file, write {{ file = \"{}\" }}", text));
        if (asExpression)
            throw InputError(*asExpression);
        throw;
    }
}

MatrixReading matrixFromTable(const TomlValue& value, const std::filesystem::path& folder, const Scope& scope) {
    value.allowOnly({"file", "variable", "entries", "scale"});
    const std::optional<TomlValue> entries = value.find("entries");
    const std::optional<TomlValue> variable = value.find("variable");
    if (entries && (variable || value.find("file")))
        entries->refuse("excludes file and variable");
    if (entries && entries->node().is_table())
        entries->refuse("must be rows, a number or pasted text");
    const std::filesystem::path file = entries ? "" : folder / value.require("file").text();
    MatrixReading reading = entries
                                ? readMatrix(*entries, folder, scope)
                                : value.within([&] { return readingOfFile(file, variable ? variable->text() : ""); });
    if (const std::optional<TomlValue> scale = value.find("scale"))
        reading.matrix = reading.matrix.scaled(*readExpression(*scale, scope).constant());
    return reading;
}

Term readTerm(const TomlValue& table, const std::string& key, Index size, const Scope& scope) {
    Term term{table.key() + "." + key};
    const std::optional<TomlValue> value = table.find(key);
    if (!value)
        return term;
    for (const TomlValue& entry : value->node().is_array() ? value->items() : std::vector{*value})
        term.parts.push_back(readExpression(entry, scope));
    if (term.parts.size() != 1 && static_cast<Index>(term.parts.size()) != size)
        value->refuse(fmt::format("has {} entries; give one for each of the {} components, or one for all",
                                  term.parts.size(), size));
    return term;
}

/// Adds y1, y2, ... without listing what may be a million names.
Scope withComponents(Scope scope, Index size) {
    scope.names.insert(scope.names.end(), {"y1", fmt::format("y{}", size)});
    if (size == 1)
        scope.names.pop_back();
    scope.find = [outer = scope.find, size](const std::string& name) -> std::optional<Scope::Symbol> {
        Index k = name == "y" && size == 1 ? 1 : 0;
        const char* end = name.data() + name.size();
        if (!name.starts_with('y') || std::from_chars(name.data() + 1, end, k).ptr != end || k < 1 || k > size)
            return outer(name);
        if (outer(name))
            throw InputError(fmt::format("'{}' is both a parameter and a component; rename the parameter", name));
        return static_cast<Slot>(static_cast<Index>(firstStateSlot) + k - 1);
    };
    return scope;
}

/// People who write both names mean the present value by one of them.
Term readDelayed(const TomlValue& table, const Scope& scope, Problem& problem) {
    std::set<std::string> used;
    Scope watched = scope;
    watched.find = [&](const std::string& name) {
        const std::optional<Scope::Symbol> symbol = scope.find(name);
        if (symbol && std::holds_alternative<Slot>(*symbol))
            used.insert(name);
        return symbol;
    };
    Term term = readTerm(table, "delayed", problem.size(), watched);
    if (used.contains("y") && used.contains("y1"))
        problem.notes.emplace_back("In delayed, y and y1 are two names for the same delayed value y(t−τ). Neither is "
                                   "the present value y(t).");
    return term;
}

} // namespace

MatrixReading readMatrix(const TomlValue& value, const std::filesystem::path& folder, const Scope& scope) {
    const toml::node& node = value.node();
    MatrixReading reading = node.is_array()    ? MatrixReading{matrixFromRows(value, scope)}
                            : node.is_table()  ? matrixFromTable(value, folder, scope)
                            : node.is_string() ? matrixFromText(value, scope)
                                               : MatrixReading{oneByOne(*readExpression(value, scope).constant())};
    const Matrix& matrix = reading.matrix;
    if (matrix.rows() != matrix.columns() || matrix.rows() == 0)
        value.refuse(fmt::format("must be square, and is {}×{}", matrix.rows(), matrix.columns()));
    if (!matrix.isFinite())
        value.refuse("has an entry that overflows");
    value.within([&] { limits::require(static_cast<double>(matrix.rows()), limits::unknowns, "unknowns"); });
    return reading;
}

void readSystem(const TomlValue& table, const std::filesystem::path& folder, Constants& constants, Problem& problem) {
    table.allowOnly({"A", "B", "history", "forcing", "exact", "delayed", "linearize_at", "equilibrium_near"});
    const auto readMatrixOf = [&](const TomlValue& value) {
        const int uses = constants.delayUses();
        MatrixReading reading = readMatrix(value, folder, constants.scope());
        for (const std::string& note : reading.notes)
            problem.notes.push_back(fmt::format("{}: {}", value.key().back(), note));
        problem.matricesUseDelay = problem.matricesUseDelay || constants.delayUses() > uses;
        if (value.find("file"))
            problem.files.push_back(folder / value.require("file").text());
        return std::move(reading.matrix);
    };
    problem.a = readMatrixOf(table.require("A"));
    const Index size = problem.size();
    const Scope inTime = constants.scope({{"t", timeSlot}});
    if (const std::optional<TomlValue> history = table.find("history")) {
        problem.history = readTerm(table, "history", size, inTime);
        std::ignore = finiteValues(problem, problem.history, 0, *history);
    }
    problem.forcing = readTerm(table, "forcing", size, inTime);
    problem.exact = readTerm(table, "exact", size, inTime);
    problem.delayed = readDelayed(table, withComponents(inTime, size), problem);
    const std::optional<TomlValue> guess = table.find("equilibrium_near");
    if (guess && table.find("linearize_at"))
        guess->refuse("excludes linearize_at; give one of the two");
    const std::string point = guess ? "equilibrium_near" : table.find("linearize_at") ? "linearize_at" : "history";
    const bool isHistory = point == "history";
    const Term about = isHistory ? problem.history : readTerm(table, point, size, inTime);

    if (table.find("B") || problem.delayed.empty()) {
        const TomlValue b = table.require("B");
        problem.b = readMatrixOf(b);
        if (problem.b.rows() != size)
            b.refuse(fmt::format("is {0}×{0}, and A is {1}×{1}; they must be of one size", problem.b.rows(), size));
        if (problem.delayed.empty())
            return;
        problem.linearised.kind = Linearised::Kind::Given;
        problem.linearisation = "The analysis is of a linearisation: the given B stands for the delayed term. The "
                                "simulation uses the real term.";
        return;
    }
    const auto usesDelay = [&](const std::string& key) {
        return dependenceOf(readTerm(table, key, size, constants.delayScope())).onTime;
    };
    readLinearisation(problem,
                      {{problem.delayed,
                        finiteValues(problem, about, isHistory ? -problem.tau : 0, table.find(point).value_or(table)),
                        isHistory ? Linearisation::Point::History : Linearisation::Point::Given},
                       guess,
                       readTerm(table, "delayed", size, withComponents(constants.delayScope(), size)),
                       usesDelay(point) || usesDelay("forcing") || (isHistory && dependenceOf(about).onTime)},
                      table.require("delayed"));
}

} // namespace stabscope

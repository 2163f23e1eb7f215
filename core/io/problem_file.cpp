#include "core/io/problem_file.h"

#include "core/io/fence.h"
#include "core/io/tables/problem_reader.h"
#include "core/io/text_file.h"
#include "core/support/limits.h"
#include "core/support/spelling.h"

#include <fmt/format.h>

namespace stabscope {
namespace {

/// First of all, so that a newer file is refused for its format and not for a key that is unknown here.
void requireKnownFormat(const TomlValue& root) {
    const std::optional<TomlValue> format = root.find("format");
    for (int known = 1; format && known <= problemFormat; ++known)
        if (format->spelled() == std::to_string(known))
            return;
    if (format)
        format->refuse(fmt::format("this file has format {}, and this release reads formats up to {}; a newer format "
                                   "needs a newer stabscope",
                                   format->spelled(), problemFormat));
}

/// For reading a part of a file, which need not have a delay.
Overrides placeholderDelay(const TomlValue& root) {
    return root.find("tau") ? Overrides{} : Overrides{{"tau", "0"}};
}

Method readMethod(const TomlValue& table, Constants& constants) {
    table.allowOnly({"name", "rho", "sigma", "sigma_star"});
    const auto coefficients = [&](const std::string& key) {
        std::vector<double> values;
        for (const TomlValue& item : table.require(key).items())
            values.push_back(constants.number(item));
        return values;
    };
    const std::string name = table.find("name") ? table.require("name").text() : "own method";
    return table.within(
        [&] { return customMethod(name, coefficients("rho"), coefficients("sigma"), coefficients("sigma_star")); });
}

Method ownOrNamed(const std::string& word, const std::optional<Method>& own) {
    return own && lowerCase(own->name) == lowerCase(word) ? *own : methodNamed(word);
}

Settings readSettings(const std::optional<TomlValue>& table, Constants& constants, const Problem& problem) {
    const double span = problem.tau > 0 ? problem.tau : 1;
    Settings settings{.h = span / 10, .tEnd = 20 * span};
    settings.method = problem.ownMethod.value_or(settings.method);
    if (!table)
        return settings;
    table->allowOnly({"method", "h", "p", "t_end", "start"});
    if (const std::optional<TomlValue> method = table->find("method"))
        settings.method = method->within([&] { return ownOrNamed(method->text(), problem.ownMethod); });
    if (const std::optional<TomlValue> h = table->find("h"); h && (settings.h = constants.number(*h)) <= 0)
        h->refuse(fmt::format("the step h must be positive, and is {}", settings.h));
    if (const std::optional<TomlValue> end = table->find("t_end"); end && (settings.tEnd = constants.number(*end)) < 0)
        end->refuse("must not be negative");
    if (const std::optional<TomlValue> p = table->find("p"))
        settings.p = lowerCase(p->spelled()) == "best" ? std::nullopt : std::optional(constants.number(*p));
    if (const std::optional<TomlValue> start = table->find("start"))
        settings.start = start->within([&] { return startNamed(start->text()); });
    return settings;
}

} // namespace

ProblemSource readProblemSource(const std::filesystem::path& path) {
    const std::string bytes = readBytes(path, limits::problemFileBytes);
    ProblemSource source{"", path.string(), path.parent_path()};
    try {
        source.text = decodeText(bytes);
    } catch (const InputError& error) {
        throw InputError(path.string(), "", error.what());
    }
    return withoutFence(std::move(source));
}

Problem parseProblem(const ProblemSource& source, const Overrides& overrides) {
    const toml::table document = parseToml(withoutFence(source).text, source.name);
    const TomlValue root(document, source.name, "");
    requireKnownFormat(root);
    root.allowOnly({"format", "title", "description", "tau", "parameters", "run", "system", "pde", "method", "view"});
    if (root.find("system").has_value() == root.find("pde").has_value())
        root.refuse("a problem needs exactly one of the tables [system] and [pde]");
    // A misplaced tau is reported where it stands, which helps more than "is missing".
    for (const char* name : {"system", "pde", "run"})
        if (const std::optional<TomlValue> table = root.find(name); table && table->find("tau"))
            table->require("tau").refuse("belongs at the top of the file, before the first [table]");

    Problem problem;
    Constants constants(root, overrides);
    for (const auto& [key, text] : {std::pair{"title", &problem.title}, {"description", &problem.description}})
        if (const std::optional<TomlValue> value = root.find(key))
            *text = value->text();
    problem.tau = constants.value("tau");
    if (problem.tau < 0)
        root.find("tau").value_or(root).refuse(
            fmt::format("the delay tau must not be negative, and is {}", problem.tau));
    problem.parameters = constants.parameters();
    if (const std::optional<TomlValue> method = root.find("method"))
        problem.ownMethod = readMethod(*method, constants);
    problem.settings = readSettings(root.find("run"), constants, problem);
    if (const std::optional<TomlValue> view = root.find("view"))
        for (const std::string& key : view->keys())
            problem.view[key] = view->require(key).spelled();
    if (const std::optional<TomlValue> system = root.find("system"))
        readSystem(*system, source.folder, constants, problem);
    else
        readPde(root.require("pde"), constants, problem);
    return problem;
}

Matrix parseSystemMatrix(const ProblemSource& source, const std::string& name) {
    return readingOfSystemMatrix(source, name).matrix;
}

MatrixReading readingOfSystemMatrix(const ProblemSource& source, const std::string& name) {
    const toml::table document = parseToml(source.text, source.name);
    const TomlValue root(document, source.name, "");
    Constants constants(root, placeholderDelay(root));
    return readMatrix(root.require("system").require(name), source.folder, constants.scope());
}

Method readMethodFile(const std::filesystem::path& path) {
    const ProblemSource source = readProblemSource(path);
    const toml::table document = parseToml(source.text, source.name);
    const TomlValue root(document, source.name, "");
    requireKnownFormat(root);
    Constants constants(root, placeholderDelay(root));
    return readMethod(root.require("method"), constants);
}

Method findMethod(const std::string& word, const std::optional<Method>& own) {
    try {
        return ownOrNamed(word, own);
    } catch (const InputError&) {
        std::error_code ignored;
        if (!lowerCase(word).ends_with(".toml") && !std::filesystem::is_regular_file(word, ignored))
            throw;
    }
    return readMethodFile(word);
}

Start startNamed(const std::string& name) {
    for (const Start start : {Start::History, Start::Restart})
        if (lowerCase(name) == nameOf(start))
            return start;
    throw InputError(fmt::format("unknown start '{}'; it is restart or history", name));
}

std::string nameOf(Start start) {
    return start == Start::History ? "history" : "restart";
}

Scope scopeOf(const Problem& problem) {
    std::map<std::string, double> values{{"tau", problem.tau}};
    Scope scope{{}, {"tau"}};
    for (const Parameter& parameter : problem.parameters) {
        values[parameter.name] = parameter.value;
        scope.names.push_back(parameter.name);
    }
    scope.find = [values](const std::string& name) {
        return values.contains(name) ? std::optional<Scope::Symbol>(values.at(name)) : std::nullopt;
    };
    return scope;
}

} // namespace stabscope

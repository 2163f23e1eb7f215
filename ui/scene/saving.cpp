#include "ui/scene/saving.h"

#include "core/io/format_version.h"
#include "core/io/problem_edits.h"
#include "core/io/toml_editor.h"
#include "core/support/error.h"
#include "ui/scene/file_output.h"
#include "ui/scene/options.h"

#include <algorithm>
#include <fstream>

namespace stabscope::ui {
namespace {

/// Matrix files are named relative to the problem file, which may be moving.
std::string withMovedFiles(std::string text, const std::filesystem::path& from, const std::filesystem::path& to) {
    const auto full = [](const std::filesystem::path& folder) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(folder / "."));
    };
    for (const char* key : {"system.A.file", "system.B.file"}) {
        const std::filesystem::path file = tomlTyped(text, key);
        if (!file.empty() && file.is_relative() && full(from) != full(to))
            text = withTomlValue(
                text, key,
                tomlQuoted((full(from) / file).lexically_normal().lexically_relative(full(to)).generic_string()));
    }
    return text;
}

/// Whether its name alone finds the method again.
bool isNamed(const Method& method, const std::optional<Method>& own) {
    try {
        return findMethod(method.name, own) == method;
    } catch (const InputError&) {
        return false;
    }
}

bool sameCoefficients(const Method& a, const Method& b) {
    return a.rho.aboutZero() == b.rho.aboutZero() && a.sigma.aboutZero() == b.sigma.aboutZero() &&
           a.sigmaStar.aboutZero() == b.sigmaStar.aboutZero();
}

/// What of `scene` the other lacks; empty if nothing.
std::string lossIn(const Scene& read, const Scene& scene) {
    Settings settings = read.settings;
    if (sameCoefficients(settings.method, scene.settings.method))
        settings.method = scene.settings.method;
    const auto constants = [](const Scene& of) {
        std::map<std::string, double> values{{"tau", of.problem().tau}};
        for (const Parameter& parameter : of.problem().parameters)
            values[parameter.name] = parameter.value;
        return values;
    };
    const auto view = [](Scene of) {
        of.choices.compare.reset();
        return viewOf(of);
    };
    return settings != scene.settings            ? "the settings"
           : constants(read) != constants(scene) ? "the parameters"
           : view(read) != view(scene)           ? "the view"
                                                 : "";
}

bool canBeRead(const Scene& scene) {
    try {
        std::ignore = parseProblem(scene.source, scene.overrides);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

std::string textWithOverrides(const Scene& scene) {
    std::string text = scene.source.text;
    for (const auto& [name, value] : scene.overrides)
        text = withTomlValue(text, keyOfConstant(name), tomlFromTyped(value));
    return text;
}

std::string savedText(const Scene& scene, const std::filesystem::path& folder) {
    std::string text = withMovedFiles(textWithOverrides(scene), scene.source.folder, folder);
    if (const std::string format = std::to_string(formatNeededBy(text)); tomlTyped(text, "format") != format)
        text = withTomlValue(text, "format", format);
    Scene asWritten{.settings = scene.problem().settings};
    std::optional<Method> own = scene.problem().ownMethod;
    if (!isNamed(scene.settings.method, own)) {
        text = withOwnMethod(text, *(own = scene.settings.method));
        asWritten.settings.method.name.clear();
    }
    for (const Option& option : runOptions()) {
        std::string key = "run." + option.name;
        std::replace(key.begin(), key.end(), '-', '_');
        const std::string value = option.write(scene);
        if (value != option.write(asWritten))
            text = withTomlValue(text, key, option.name == "method" ? tomlQuoted(value) : tomlFromTyped(value));
    }
    std::map<std::string, std::string> view = viewOf(scene);
    const std::map<std::string, std::string>& before = scene.problem().view;
    // A second method that has no name here came from the file that the view names, or from a table that has gone.
    if (scene.choices.compare && !isNamed(*scene.choices.compare, own)) {
        view.erase("compare");
        if (before.contains("compare") && before.at("compare") != scene.choices.compare->name)
            view["compare"] = before.at("compare");
    }
    for (const auto& entry : before)
        if (!view.contains(entry.first))
            text = withoutTomlValue(text, "view." + entry.first);
    for (const auto& [key, value] : view)
        if (!before.contains(key) || before.at(key) != value)
            text = withTomlValue(text, "view." + key, tomlQuoted(value));
    return text;
}

Scene openScene(ProblemSource source, Overrides overrides, const Study* earlier) {
    Scene scene = loadScene(std::move(source), std::move(overrides), earlier);
    applyView(scene, scene.problem().view);
    return scene;
}

std::string checkedText(const Scene& scene, const std::filesystem::path& path) {
    std::string text = savedText(scene, path.parent_path());
    std::string loss;
    try {
        loss = lossIn(openScene({text, path.string(), path.parent_path()}, {}, scene.study.get()), scene);
    } catch (const InputError& error) {
        // If a matrix file has gone since, the text is not at fault, and is all the more worth saving.
        if (canBeRead(scene))
            throw InputError(std::string("the file would not open again: ") + error.what());
    }
    if (!loss.empty())
        throw InputError("the file would not restore " + loss);
    return text;
}

void writeProblem(const std::filesystem::path& path, const std::string& text) {
    std::string firstLine;
    std::error_code ignored;
    if (std::ifstream old; std::filesystem::is_regular_file(path, ignored)) {
        old.open(path, std::ios::binary);
        std::getline(old, firstLine);
    }
    const std::string_view lineEnd = firstLine.find('\r') != std::string::npos ? "\r\n" : "\n";
    std::string bytes;
    for (const char& c : text)
        bytes += c == '\n' ? lineEnd : std::string_view(&c, 1);
    writeFile(path, bytes);
}

} // namespace stabscope::ui

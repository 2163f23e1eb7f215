#include "ui/scene/saving.h"

#include "core/io/format_version.h"
#include "core/io/toml_editor.h"
#include "core/support/error.h"
#include "ui/scene/file_output.h"
#include "ui/scene/options.h"

#include <QFile>

#include <algorithm>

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

} // namespace

std::string textWithOverrides(const Scene& scene) {
    std::string text = scene.source.text;
    for (const auto& [name, value] : scene.overrides)
        text = withTomlValue(text, name == "tau" ? name : "parameters." + name, tomlFromTyped(value));
    return text;
}

std::string savedText(const Scene& scene, const std::filesystem::path& folder) {
    std::string text = withMovedFiles(textWithOverrides(scene), scene.source.folder, folder);
    if (const std::string format = std::to_string(formatNeededBy(text)); tomlTyped(text, "format") != format)
        text = withTomlValue(text, "format", format);
    const Scene asWritten{.settings = scene.problem().settings};
    for (const Option& option : runOptions()) {
        std::string key = "run." + option.name;
        std::replace(key.begin(), key.end(), '-', '_');
        const std::string value = option.write(scene);
        if (value != option.write(asWritten))
            text = withTomlValue(text, key, option.name == "method" ? tomlQuoted(value) : tomlFromTyped(value));
    }
    const std::map<std::string, std::string> view = viewOf(scene);
    const std::map<std::string, std::string>& before = scene.problem().view;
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

std::string saveScene(const Scene& scene, const std::filesystem::path& path) {
    std::string text = savedText(scene, path.parent_path());
    QByteArray bytes = QByteArray::fromStdString(text);
    if (QFile old(path); old.open(QIODevice::ReadOnly) && old.read(4096).contains('\r'))
        bytes.replace("\n", "\r\n");
    writeFile(path, std::string_view(bytes.data(), bytes.size()));
    return text;
}

} // namespace stabscope::ui

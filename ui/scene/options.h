#pragma once

#include "ui/scene/scene.h"

namespace stabscope::ui {

/// A part of a scene as a name and a text. The same names are the command line's flags, the keys of a file's [view]
/// table and the settings of a lesson's step.
struct Option {
    std::string name;
    std::string placeholder; ///< "LIST"
    std::string help;
    std::function<void(Scene&, const std::string&)> read;
    std::function<std::string(const Scene&)> write;
};

/// method, h, p, t-end and start: the file's [run] table.
[[nodiscard]] const std::vector<Option>& runOptions();
/// The members of Choices.
[[nodiscard]] const std::vector<Option>& choiceOptions();
/// x-range, y-range and hide, of one kind of figure.
[[nodiscard]] std::vector<Option> framingOptions(const std::string& kind);

/// Among the run and the choice options.
[[nodiscard]] const Option& optionNamed(const std::string& name);

/// The choices, framings and page that differ from a new scene's. A framing's keys start with its kind.
[[nodiscard]] std::map<std::string, std::string> viewOf(const Scene& scene);
/// Applies such keys, and run options too. Throws InputError with the key.
void applyView(Scene& scene, const std::map<std::string, std::string>& view);

} // namespace stabscope::ui

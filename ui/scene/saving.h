#pragma once

#include "ui/scene/scene.h"

namespace stabscope::ui {

/// The problem's text with the overridden constants written in.
[[nodiscard]] std::string textWithOverrides(const Scene& scene);

/// The problem's text as a file in `folder` that restores the whole scene. Only values that changed are rewritten.
[[nodiscard]] std::string savedText(const Scene& scene, const std::filesystem::path& folder);

/// The scene that such a file holds. Throws InputError.
[[nodiscard]] Scene openScene(ProblemSource source, Overrides overrides = {}, const Study* earlier = nullptr);

/// Replaces the file in one step, or throws InputError and leaves it as it was.
void writeFile(const std::filesystem::path& path, std::string_view content);

/// The same for content that comes in pieces.
using Sink = std::function<void(std::string_view)>;
void writeFile(const std::filesystem::path& path, const std::function<void(const Sink&)>& produce);

/// Writes savedText, with the line ends that the file had.
std::string saveScene(const Scene& scene, const std::filesystem::path& path);

} // namespace stabscope::ui

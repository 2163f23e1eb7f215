#pragma once

#include "ui/scene/scene.h"

namespace stabscope::ui {

/// The problem's text with the overridden constants written in.
[[nodiscard]] std::string textWithOverrides(const Scene& scene);

/// The problem's text as a file in `folder` that restores the whole scene. Only values that changed are rewritten.
[[nodiscard]] std::string savedText(const Scene& scene, const std::filesystem::path& folder);

/// The scene that such a file holds. Throws InputError.
[[nodiscard]] Scene openScene(ProblemSource source, Overrides overrides = {}, const Study* earlier = nullptr);

} // namespace stabscope::ui

#pragma once

#include "ui/scene/scene.h"

namespace stabscope::ui {

/// savedText, once it has been read back and found to give the same scene. Throws InputError otherwise.
[[nodiscard]] std::string checkedText(const Scene& scene, const std::filesystem::path& path);

/// Writes a problem's text with the line ends that the file had. Throws InputError, and leaves the old file whole.
void writeProblem(const std::filesystem::path& path, const std::string& text);

} // namespace stabscope::ui

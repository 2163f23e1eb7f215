#pragma once

#include "ui/scene/scene.h"

/// What a threshold or a chart of a scene varies.
namespace stabscope::ui {

/// Its parameters, tau if it names one, and h.
[[nodiscard]] std::vector<std::string> variableNames(const Scene& scene);
/// With the range of that name's slider.
[[nodiscard]] Varied usualSpan(const Scene& scene, const std::string& name);
[[nodiscard]] double presentValue(const Scene& scene, const std::string& name);

/// As chosen, or else a likely one: a delay across and a parameter up, with h for whatever is missing.
[[nodiscard]] Varied thresholdSpan(const Scene& scene);
/// Throws InputError if the problem has nothing but h to vary.
[[nodiscard]] std::array<Varied, 2> chartSpans(const Scene& scene);

/// Throws InputError for spans that do not fit the problem.
[[nodiscard]] Landscape landscapeOf(const Scene& scene, std::vector<Varied> spans);

} // namespace stabscope::ui

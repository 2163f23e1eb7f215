#include "ui/scene/spans.h"

#include "core/formula/names.h"
#include "core/problem/lags.h"
#include "core/support/error.h"

#include <algorithm>

namespace stabscope::ui {
namespace {

/// A delay, then the parameters that are neither delays nor computed, and h.
std::vector<std::string> likelyNames(const Scene& scene) {
    std::vector<std::string> delays;
    std::vector<std::string> names;
    for (const Parameter& constant : constantsOf(scene.problem())) {
        // A PDE's large whole number is most likely the size of its grid.
        const bool isCount =
            scene.problem().grid && constant.value >= 8 && constant.value == std::round(constant.value);
        if (scene.home.delays.contains(constant.name))
            delays.push_back(constant.name);
        else if (!constant.derived && !isCount)
            names.push_back(constant.name);
    }
    names.insert(names.begin(), delays.begin(), delays.begin() + (delays.empty() ? 0 : 1));
    names.insert(names.end(), delays.begin() + (delays.empty() ? 0 : 1), delays.end());
    names.emplace_back("h");
    return names;
}

} // namespace

std::vector<std::string> variableNames(const Scene& scene) {
    std::vector<std::string> names;
    for (const Parameter& constant : constantsOf(scene.problem()))
        names.push_back(constant.name);
    if (std::count(names.begin(), names.end(), "h") == 0)
        names.emplace_back("h");
    return names;
}

Varied usualSpan(const Scene& scene, const std::string& name) {
    for (const auto& constant : scene.home.constants)
        if (spelledOut(constant.first) == spelledOut(name))
            return {name, scene.home.sliderRange(constant.first)};
    return {name, {scene.home.h / 4, 10 * scene.home.h}};
}

double presentValue(const Scene& scene, const std::string& name) {
    for (const Parameter& constant : constantsOf(scene.problem()))
        if (spelledOut(constant.name) == spelledOut(name))
            return constant.value;
    return scene.settings.h;
}

Varied thresholdSpan(const Scene& scene) {
    Varied span = usualSpan(scene, scene.choices.over.empty() ? likelyNames(scene).front() : scene.choices.over);
    span.range = {scene.choices.from.value_or(span.range.from), scene.choices.to.value_or(span.range.to)};
    return span;
}

std::array<Varied, 2> chartSpans(const Scene& scene) {
    std::vector<std::string> names = likelyNames(scene);
    const std::array<std::optional<Varied>, 2> chosen{scene.choices.x, scene.choices.y};
    for (const std::optional<Varied>& span : chosen)
        std::erase_if(names,
                      [&](const std::string& name) { return span && spelledOut(span->name) == spelledOut(name); });
    std::array<Varied, 2> spans;
    for (std::size_t k = 0, taken = 0; k < spans.size(); ++k) {
        if (!chosen[k] && taken == names.size())
            throw InputError("a chart needs two names to vary, and this problem has no parameter besides the step");
        spans[k] = chosen[k] ? *chosen[k] : usualSpan(scene, names[taken++]);
    }
    return spans;
}

Landscape landscapeOf(const Scene& scene, std::vector<Varied> spans) {
    return {scene.family, scene.overrides, *scene.study, scene.settings, std::move(spans)};
}

} // namespace stabscope::ui

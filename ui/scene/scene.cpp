#include "ui/scene/scene.h"

#include "core/io/fence.h"
#include "core/support/error.h"
#include "core/support/number_text.h"

namespace stabscope::ui {
namespace {

Home homeOf(const Problem& problem) {
    Home home{problem.settings.h, {{"tau", problem.tau}}};
    for (const Parameter& parameter : problem.parameters)
        home.constants[parameter.name] = parameter.value;
    return home;
}

} // namespace

Framing Scene::framing(const std::string& kind) const {
    const auto found = framings.find(kind);
    return found == framings.end() ? Framing{} : found->second;
}

Scope Scene::scope() const {
    return study ? scopeOf(problem()) : Scope{};
}

Scene loadScene(ProblemSource source, Overrides overrides, const Study* earlier) {
    source = withoutFence(std::move(source));
    const auto study = std::make_shared<const Study>(parseProblem(source, overrides), earlier);
    Scene scene{std::move(source), std::move(overrides), study, study->problem().settings, homeOf(study->problem())};
    try {
        if (!scene.overrides.empty())
            scene.home = homeOf(parseProblem(scene.source));
    } catch (const InputError&) {
        return scene; // the file works only with its overrides, so they are its home
    }
    return scene;
}

Scene withConstant(Scene scene, const std::string& name, double value) {
    scene.overrides[name] = exact(value);
    scene.study = std::make_shared<const Study>(parseProblem(scene.source, scene.overrides), scene.study.get());
    return scene;
}

} // namespace stabscope::ui

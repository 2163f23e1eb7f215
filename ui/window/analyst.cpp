#include "ui/window/analyst.h"

#include "core/study/sweeps.h"

namespace stabscope::ui {
namespace {

Findings study(const Scene& scene, const std::function<void(const Findings&)>& show) {
    const Study& study = *scene.study;
    Findings findings{scene,
                      analyze(study, scene.settings, Depth::Guarantees),
                      {},
                      stepRange(study, scene.settings.method, scene.home.h)};
    const auto judged = [&] {
        findings.verdict = verdictOf(study, findings.analysis);
        return findings;
    };
    show(judged());
    findings.analysis.sharp = study.sharpLimit(scene.settings.method);
    findings.analysis.criticalDelay = study.criticalDelay();
    findings.analysis.rightmostRoot = study.rightmostRoot();
    show(judged());
    try {
        findings.analysis = analyze(study, scene.settings);
    } catch (const InputError& error) {
        findings.refusal = error.what();
    }
    return judged();
}

} // namespace

Analyst::Analyst(Document& document) : document_(document) {
    connect(&document, &Document::changed, this, &Analyst::refresh);
    connect(&lane_, &Lane::stateChanged, this, &Analyst::changed);
    connect(&document.loader(), &Lane::stateChanged, this, &Analyst::changed);
    refresh();
}

void Analyst::refresh() {
    const Scene& scene = document_.scene();
    const decltype(asked_) question{scene.study, scene.settings.method, scene.settings.h, scene.settings.p};
    if (std::exchange(asked_, question) == question)
        return;
    const auto delivery = [this](const Findings& findings) -> Lane::Delivery {
        return [this, findings] { findings_ = findings; };
    };
    lane_.start(
        [scene, delivery](const Lane::Post& post) {
            return delivery(study(scene, [&](const Findings& stage) { post(delivery(stage)); }));
        },
        [this, scene](const InputError& error) {
            findings_ =
                Findings{.scene = scene, .steps = {scene.home.h / 10, scene.home.h * 10}, .refusal = error.what()};
        });
}

} // namespace stabscope::ui

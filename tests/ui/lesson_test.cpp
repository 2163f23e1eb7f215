#include "core/region/disc.h"
#include "core/region/region.h"
#include "core/support/number_text.h"
#include "tests/support/driver.h"
#include "tests/support/files.h"
#include "ui/figures/comparison.h"
#include "ui/figures/truth.h"
#include "ui/scene/lesson.h"
#include "ui/window/lesson_bar.h"

#include <QPlainTextEdit>

using namespace stabscope;
using namespace stabscope::testing;

namespace {

/// What the core says of the things that a lesson may claim.
std::variant<double, std::string> measure(const std::string& claim, const ui::Scene& scene) {
    const Method& method = scene.settings.method;
    const Delay delay{std::llround(scene.choices.m.front()), scene.choices.u};
    const double z = scene.choices.z.front();
    const Complex probe = scene.choices.probe.value_or(0);
    const Analysis analysis = analyze(*scene.study, scene.settings);
    const auto truth = [](bool holds) { return holds ? "true" : "false"; };
    const std::map<std::string, std::function<std::variant<double, std::string>()>> measures{
        {"probe",
         [&] { return allRoots(scalarRecurrence(method, delay, z, probe)).radius < 1 ? "stable" : "unstable"; }},
        {"probe-in-disc", [&] { return truth(std::abs(probe) < psi(method, z)); }},
        {"turns", [&] { return 1.0 * windingNumber(BoundaryCurve(method, delay, z).whole(), 0); }},
        {"psi", [&] { return psi(method, z); }},
        {"psi-at-infinity", [&] { return psi(method, -infinity); }},
        {"chi-of-one", [&] { return *chi(method, 1); }},
        {"verdict", [&] { return nameOf(verdictOf(*scene.study, analysis).kind); }},
        {"guaranteed", [&] { return truth(analysis.h < analysis.guarantees.best()); }},
        {"modes", [&] { return static_cast<double>(scene.study->pair().modes()->size()); }},
        {"limiting-mode", [&] { return static_cast<double>(analysis.guarantees.limitingMode.value() + 1); }},
        {"per-mode", [&] { return *analysis.guarantees.perMode; }},
        {"field-of-values", [&] { return *analysis.guarantees.fieldOfValues; }},
        {"joint", [&] { return *analysis.guarantees.jointFieldOfValues; }},
        {"radius", [&] { return analysis.field->radius; }},
        {"sharp", [&] { return *analysis.sharp; }},
        {"spectral-radius", [&] { return analysis.roots->radius; }},
        {"error", [&] { return ui::truthOf(scene).reference.deviation.error; }},
        {"best", [&] { return ui::comparisonOf(scene).best()->method.name; }},
        {"critical-delay", [&] { return *analysis.criticalDelay; }}};
    return measures.at(claim)();
}

/// A number is rounded to as many decimals as the claim has.
std::string spelledLike(const std::variant<double, std::string>& value, const std::string& claimed) {
    if (const auto* text = std::get_if<std::string>(&value))
        return *text;
    const std::size_t point = claimed.find('.');
    return fmt::format("{:.{}f}", std::get<double>(value), point == std::string::npos ? 0 : claimed.size() - point - 1);
}

} // namespace

class LessonTest : public QObject {
    Q_OBJECT

private slots:
    void everyStepShowsWhatItClaims() {
        QCOMPARE(ui::bundledNames("lessons").size(), 8);
        Driver app;
        for (const std::string& name : ui::bundledNames("lessons")) {
            const ui::Lesson lesson = ui::parseLesson(ui::bundledSource("lessons", name));
            if (name == ui::bundledNames("lessons").front())
                app.menu(QString::fromStdString(lesson.title));
            for (const ui::Lesson::Step& step : lesson.steps) {
                QCOMPARE(app.label("Lesson text"), step.says);
                QVERIFY(!step.invites.empty() && !step.claims.empty());
                for (const auto& [claim, value] : step.claims)
                    QCOMPARE(fmt::format("{}: {} = {}", name, claim, spelledLike(measure(claim, app.scene()), value))
                                 .c_str(),
                             fmt::format("{}: {} = {}", name, claim, value).c_str());
                // A clicker starts the move, ends it, and goes on.
                const ui::Scene before = app.scene();
                bool hasMoved = false;
                for (int click = 0; click < 3 && app.label("Lesson text") == step.says; ++click) {
                    hasMoved = app.scene() != before && app.shows("Try: ");
                    app.press(Qt::Key_PageDown);
                }
                QVERIFY2(hasMoved, step.says.c_str());
            }
        }
        QVERIFY(!app.get<QAbstractButton>("Next").isEnabled());
    }

    void aTeacherAddsViewsWithoutToml() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("mine.toml");
        Driver app("wright");
        for (const char* alpha : {"1", "2"}) {
            app.type("parameter alpha", alpha);
            app.menu("Add this view to a lesson");
            app.type("Lesson file", path);
            app.get<QPlainTextEdit>("What the step says").setPlainText("It's \\alpha, \"quoted\" '''");
            app.click("Add the step");
        }
        const ui::Lesson lesson = ui::parseLesson(readProblemSource(path.toStdString()));
        QCOMPARE(lesson.steps.at(1).says, "It's \\alpha, \"quoted\" '''");
        QCOMPARE(ui::presentValue(ui::sceneOf(lesson, 0), "alpha"), 1.0);
        QCOMPARE(ui::presentValue(ui::sceneOf(lesson, 1), "alpha"), 2.0);
        QCOMPARE(ui::sceneOf(lesson, 1).figures, std::vector<std::string>{"solution"});
    }

    void aTeachersOwnLessonOpensOrSaysWhyNot() {
        const QTemporaryDir folder;
        written(folder.filePath("own.toml"), "tau = 3\n[system]\nA = 2\nB = 1\n");
        Driver app;
        app.menu("Open a lesson");
        app.answerFileDialog(
            written(folder.filePath("lesson.toml"),
                    "title = '<b>Mine'\nproblem = 'own.toml'\n[[step]]\nsay = 'Look.'\ncontrols = { h = 'tau/4' }\n"
                    "[[step]]\nsay = 'Oops.'\ncontrols = { metod = 'bdf3' }\n"));
        QCOMPARE(app.scene().settings.h, 0.75);
        app.click("Next");
        CHECK_HOLDS(app.label("Lesson text"), "step 2: controls.metod: unknown key; did you mean 'method'?");
    }

    void aStepThatLoadsLateOffersNoMoveForABrokenLesson() {
        Driver app;
        const QList<QLabel*> labels = app.window.findChildren<QLabel*>();
        const QLabel* lessonText = *std::ranges::find(labels, "Lesson text", &QLabel::accessibleName);
        auto& bar = dynamic_cast<ui::LessonBar&>(*lessonText->parentWidget());
        bar.start([] { return ProblemSource{"title = 'Mine'\n[[step]]\nsay = 'Look.'\nmove = { h = 0.2 }\n"}; });
        bar.start([] { return ProblemSource{"title = "}; });
        Driver::settle();
        app.press(Qt::Key_PageDown);
        QVERIFY(app.shows("This lesson cannot be opened") && !app.window.document().inGesture());
    }
};

QTEST_MAIN(LessonTest)
#include "lesson_test.moc"

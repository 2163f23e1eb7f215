#include "tests/support/driver.h"
#include "ui/controls/ruler.h"
#include "ui/pages/page_list.h"
#include "ui/pages/pages.h"
#include "ui/sidebar/sidebar.h"

#include <QScreen>
#include <QScrollBar>
#include <QTabBar>
#include <QTableWidget>

using namespace stabscope;
using namespace stabscope::ui;
using testing::Driver;

namespace {

void pointAt(QWidget& widget, bool on) {
    QEnterEvent enter({}, {}, {});
    QEvent leave(QEvent::Leave);
    QApplication::sendEvent(&widget, on ? &enter : &leave);
}

} // namespace

class LectureTest : public QObject {
    Q_OBJECT

private slots:
    void keysStepHFromAnywhereButATextBox() {
        Driver app;
        const auto h = [&] { return app.scene().settings.h; };
        for (const auto& [key, expected] : {std::pair{Qt::Key_BracketRight, 0.12},
                                            {Qt::Key_ParenRight, 0.15},
                                            {Qt::Key_F8, 0.2},
                                            {Qt::Key_BracketLeft, 0.15},
                                            {Qt::Key_ParenLeft, 0.12},
                                            {Qt::Key_F7, 0.1},
                                            {Qt::Key_F7, 0.08}}) {
            app.press(key);
            QCOMPARE(h(), expected);
        }
        app.get<QComboBox>("Method").setFocus();
        app.press(Qt::Key_BracketRight);
        QCOMPARE(h(), 0.1);
        auto& box = app.get<QLineEdit>("More fields of values");
        box.setFocus();
        app.press(Qt::Key_BracketRight);
        app.press(Qt::Key_BracketRight, Qt::GroupSwitchModifier);
        QVERIFY(h() == 0.1 && box.text().startsWith(']'));
        app.press(Qt::Key_F8);
        QCOMPARE(h(), 0.12);
    }

    void steppingKeepsToTheRulerAndToSnapping() {
        Driver app;
        app.type("step h", "0.25");
        app.click("Snap h to τ/m");
        for (const double expected : {1.0 / 3, 0.5, 1.0, 1.0}) {
            app.press(Qt::Key_F8);
            QCOMPARE(app.scene().settings.h, expected);
        }
        app.click("Snap h to τ/m");
        for (int k = 0; k < 8; ++k)
            app.press(Qt::Key_F8);
        QCOMPARE(app.scene().settings.h, app.get<Ruler>().zones().steps.to);
        app.openPage("scalar");
        app.type("stiffness z", "-800");
        for (const auto& [key, z] : {std::pair{Qt::Key_F8, -infinity}, {Qt::Key_F7, -800.0}}) {
            app.press(key);
            QCOMPARE(app.scene().choices.z[0], z);
        }
    }

    void keysLeadThroughALessonAndNextStaysPut() {
        Driver app;
        app.press(Qt::Key_PageDown);
        app.menu("Sufficient against sharp");
        app.get<Ruler>().setFocus();
        const auto place = [&] { return app.get<QAbstractButton>("Next").mapTo(&app.window, QPoint()); };
        const QPoint first = place();
        for (const auto& [key, step] : {std::pair{Qt::Key_PageUp, 1},
                                        {Qt::Key_Right, 2},
                                        {Qt::Key_Right, 3},
                                        {Qt::Key_Right, 4},
                                        {Qt::Key_Right, 5},
                                        {Qt::Key_Right, 6},
                                        {Qt::Key_PageUp, 5},
                                        {Qt::Key_Right, 6}}) {
            app.press(key, key == Qt::Key_PageUp ? Qt::NoModifier : Qt::AltModifier);
            QVERIFY(app.shows(QString("step %1 of 7").arg(step)));
            QCOMPARE(place(), first);
        }
        QCOMPARE(app.scene().model().tau, 1.5);
    }

    void aFrenchKeyboardReachesEveryTab() {
        Driver app;
        for (const auto& [key, page] : {std::pair{Qt::Key_Eacute, "scalar"},
                                        {Qt::Key_QuoteDbl, "sweeps-p"},
                                        {Qt::Key_Apostrophe, "solution"},
                                        {Qt::Key_ParenLeft, "methods"},
                                        {Qt::Key_Minus, "chart"},
                                        {Qt::Key_Tab, "threshold"},
                                        {Qt::Key_Ampersand, "overview"}}) {
            app.press(key, Qt::ControlModifier);
            QCOMPARE(app.scene().page, page);
        }
        const std::vector<const PageKind*> pages = app.get<Pages>().offered();
        for (std::size_t k = 1; k <= pages.size(); ++k) {
            app.press(Qt::Key_Tab, Qt::ControlModifier);
            QCOMPARE(app.scene().page, pages[k % pages.size()]->id);
        }
    }

    /// A tab stays in view until the window has followed the change that emptied it.
    void choosingATabWithoutPagesChangesNothing() {
        Driver app;
        app.menu("New from equations");
        app.typeEquations("x' = -x + cos(t) x(t - 1)");
        app.openPage("solution");
        QVERIFY(app.get<Pages>().offered("Charts").empty());
        app.menu("Charts");
        QCOMPARE(app.scene().page, "solution");
    }

    void theWheelChangesOnlyASliderThatHasTheFocus() {
        Driver app("commuting");
        const Scene before = app.scene();
        for (QWidget* widget : app.window.findChildren<QWidget*>())
            if (widget->isVisible() && qobject_cast<PlotView*>(widget) == nullptr)
                for (const int notches : {1, -2})
                    Driver::wheel(*widget, {4, 4}, notches);
        Driver::settle();
        QVERIFY(app.scene() == before);
        app.get<Ruler>().setFocus();
        Driver::wheel(app.get<Ruler>(), {4, 4}, 1);
        QVERIFY(app.scene().settings.h > before.settings.h);
    }

    void aPresentationFitsTheProjector_data() {
        QTest::addColumn<QSize>("size");
        QTest::addColumn<int>("fontSize");
        QTest::newRow("1024") << QSize(1024, 768) << 18;
        QTest::newRow("1920") << QSize(1920, 1080) << 25;
    }

    void aPresentationFitsTheProjector() {
        QFETCH(QSize, size);
        QFETCH(int, fontSize);
        Driver app;
        app.menu("Presentation mode");
        app.window.resize(size);
        Driver::settle();
        QCOMPARE(app.panel("plane").font().pixelSize(), fontSize);
        QVERIFY(app.get<Sidebar>().width() < 0.23 * size.width() && !app.find<QComboBox>("Compare with"));
        app.click("More controls");
        app.chooseMethod("Compare with", "Crank–Nicolson", "AB2");
        app.click("More controls");
        QVERIFY(app.find<QComboBox>("Compare with") && !app.find<QLabel>("sharp limit"));
        app.click("More controls");
        for (const char* page : {"methods", "convergence"}) {
            app.openPage(page);
            auto& table = app.get<QTableWidget>();
            QVERIFY(table.rowCount() >= 5 && table.font().pixelSize() >= 11);
            QCOMPARE(table.horizontalScrollBar()->maximum() + table.verticalScrollBar()->maximum(), 0);
            QCOMPARE(app.window.size(), size);
        }
    }

    void aPresentationGivesItsOneFigureMostOfTheScreen() {
        Driver app;
        app.menu("Presentation mode");
        QVERIFY(app.window.isFullScreen());
        app.window.resize(1024, 768);
        app.menu("When the simulation lies");
        app.click("Next");
        app.click("Next");
        QVERIFY(app.find<QLabel>("Equation") && app.find<QSlider>("parameter w slider") && !app.find<QLabel>("Reason"));
        QVERIFY(!app.find<FigurePanel>("spectrum"));
        const auto areaOf = [&](const char* kind) { return app.panel(kind).width() * app.panel(kind).height(); };
        QVERIFY(areaOf("chart") + areaOf("solution") >= 0.45 * 1024 * 768);
        app.press(Qt::Key_F8); // a shortcut of the hidden menus
        QVERIFY(app.scene().settings.h > 0.3);
        app.press(Qt::Key_Escape);
        QVERIFY(!app.window.isFullScreen() && app.find<FigurePanel>("spectrum"));
    }

    void theDialogAndTheEditorFitASmallScreen() {
        Driver app("coupled-diffusion");
        app.window.resize(930, 480);
        app.menu("Edit the problem");
        QCOMPARE(app.window.size(), QSize(930, 480));
        QVERIFY(app.panel("plane").width() > 320 && app.find<QSlider>("delay τ slider"));
        app.menu("Export figure");
        QVERIFY(app.window.screen()->availableGeometry().contains(QRect({}, app.get<QDialog>().size())));
        QVERIFY(app.get<QDialog>().minimumSizeHint().height() < 300);
    }

    void pointingLightsUpWhatIsMeant() {
        Driver app;
        const QImage plain = app.panel("plane").grab().toImage();
        pointAt(app.get<QLabel>("field of values limit"), true);
        CHECK_CLOSE(app.get<Ruler>().lit().value(), 0.1651, 1e-3);
        QVERIFY(app.panel("plane").grab().toImage() != plain);
        pointAt(app.get<QLabel>("field of values limit"), false);
        QVERIFY(!app.get<Ruler>().lit() && app.panel("plane").grab().toImage() == plain);

        auto& reason = app.get<QLabel>("Reason");
        const QPointF onField(reason.fontMetrics().horizontalAdvance("Guaranteed for every delay: the field"), 7);
        for (int visit = 0; visit < 2; ++visit) {
            Driver::move(reason, onField, {});
            QVERIFY(app.panel("plane").grab().toImage() != plain);
            pointAt(reason, false);
            QCOMPARE(app.panel("plane").grab().toImage(), plain);
        }
    }

    void theVerdictsPhrasesHaveTopics() {
        for (const auto& [example, h, topic, words] :
             {std::tuple{"noncommuting", 0.1, Topic::FieldLimit, "up to h = 0.1651"},
              {"noncommuting", 0.25, Topic::JointLimit, "joint limit 0.3951"},
              {"noncommuting", 0.4, Topic::Profile, "profile"},
              {"noncommuting", 0.5, Topic::SharpLimit, "sharp limit 0.4043"},
              {"noncommuting", 0.5, Topic::GrowthFactor, "errors grow by a factor 1.015 a step"},
              {"commuting", 0.1, Topic::ModeLimit, "per-mode limit 0.1576"},
              {"commuting", 0.1, Topic::Mode, "each mode"},
              {"delay-sensitive", 0.05, Topic::Equation, "loses stability at τ = 1.209"}}) {
            Scene scene = loadScene(exampleSource(example));
            scene.settings.h = h;
            const Explanation verdict = explain(*scene.study, analyze(*scene.study, scene.settings));
            std::string found;
            for (const Prose::Phrase& phrase : (verdict.headline + verdict.why).phrases)
                found += phrase.topic == topic ? phrase.text : "";
            QCOMPARE(found, words);
        }
    }
};

QTEST_MAIN(LectureTest)
#include "lecture_test.moc"

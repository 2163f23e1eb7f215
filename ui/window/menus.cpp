#include "ui/controls/controls.h"
#include "ui/controls/value_control.h"
#include "ui/document/questions.h"
#include "ui/editor/problem_editor.h"
#include "ui/pages/pages.h"
#include "ui/scene/bundled.h"
#include "ui/window/lesson_bar.h"
#include "ui/window/lesson_dialog.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QMenuBar>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QSettings>
#include <QStatusBar>

namespace stabscope::ui {
namespace {

void tell(QWidget* parent, const QString& title, const QString& html) {
    auto* box = new QMessageBox(QMessageBox::NoIcon, title, html, QMessageBox::Close, parent);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

/// Ctrl with a digit, and with what the digit's key types on a French keyboard.
QList<QKeySequence> digitKeys(qsizetype digit) {
    const QString unshifted = "à&é\"'(-è_ç";
    if (digit >= unshifted.size())
        return {};
    return {QString("Ctrl+%1").arg(digit), "Ctrl+" + unshifted.sliced(digit, 1)};
}

constexpr const char* about = R"(<h3>stabscope %1</h3>
<p>The stability of IMEX multistep methods for delay equations.</p>
<p>The guaranteed limits are those of A. Tercero-Báez and J. Martín-Vaquero, “On the stability of IMEX BDF methods for
DDEs and PDDEs”, arXiv:2412.12297.</p>
<p>This program links Qt Charts, so it may be passed on only under the GNU GPL, version 3.</p>)";

} // namespace

void MainWindow::addFileMenu() {
    QMenu* menu = menuBar()->addMenu("&File");
    menu->addAction("&New from equations…", QKeySequence::New, this,
                    [this] { editor().startNew(ProblemEditor::Blank::Equations); });
    menu->addAction("New from &matrices…", this, [this] { editor().startNew(ProblemEditor::Blank::System); });
    menu->addAction("New &PDE…", this, [this] { editor().startNew(ProblemEditor::Blank::Pde); });
    menu->addAction("&Open…", QKeySequence::Open, &files_, &Files::askAndOpen);
    QMenu* recent = menu->addMenu("Open &recent");
    connect(menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : Files::recent())
            recent->addAction(menuText(path), this, [this, path] { files_.open(path.toStdString()); });
        recent->setEnabled(!recent->isEmpty());
    });
    menu->addAction("&Gallery…", QKeySequence("Ctrl+G"), this, &MainWindow::showGallery);
    menu->addAction("Restore &unsaved work…", this, [this] {
        if (!recovery_.offer())
            refuse("No window has left unsaved work behind.");
    });
    menu->addSeparator();
    menu->addAction("&Save", QKeySequence::Save, this, [this] { files_.save(); });
    menu->addAction("Save &as…", QKeySequence("Ctrl+Shift+S"), this, [this] { files_.saveAs(); });
    menu->addAction("&Export figure…", QKeySequence("Ctrl+E"), this, &MainWindow::exportFigure);
    menu->addAction("Export &whole page…", this, &MainWindow::exportPage);
    menu->addSeparator();
    menu->addAction("&Quit", QKeySequence("Ctrl+Q"), this, &QWidget::close);
}

void MainWindow::addEditMenu() {
    QMenu* menu = menuBar()->addMenu("&Edit");
    QAction* undo = menu->addAction("&Undo", QKeySequence::Undo, &document_, &Document::undo);
    QAction* redo = menu->addAction("&Redo", &document_, &Document::redo);
    redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
    const auto name = [this, undo, redo] {
        const QUndoStack& steps = document_.undoStack();
        undo->setText("&Undo " + menuText(steps.undoText()));
        redo->setText("&Redo " + menuText(steps.redoText()));
        undo->setEnabled(steps.canUndo() || document_.isReading());
        redo->setEnabled(steps.canRedo());
    };
    connect(&document_, &Document::changed, menu, name);
    connect(&document_, &Document::readingChanged, menu, name);
    name();
    menu->addSeparator();
    menu->addAction("&Copy figure", QKeySequence::Copy, this, &MainWindow::copyImage);
    menu->addAction("Copy as co&mmand", QKeySequence("Ctrl+Shift+C"), this, &MainWindow::copyCommand);
    menu->addSeparator();
    menu->addAction("Edit the &problem…", QKeySequence("F2"), this, [this] { editor().editCurrent(); });
    QAction* best =
        menu->addAction("&Best p", QKeySequence("Ctrl+B"), this, [this] { document_.setOption("p", "best"); });
    follow(analyst_, best, [best](const Scene&, const Traits& traits) { best->setVisible(traits.dependsOnP); });
    addStepActions(*menu);
}

/// On the scalar pages the step is part of z. A French keyboard has ( and ) where [ and ] need AltGr.
void MainWindow::addStepActions(QMenu& menu) {
    const auto add = [&](const QString& name, int direction, const QList<QKeySequence>& keys) {
        QAction* action = menu.addAction(
            name, this, [this, direction] { (pages_->isScalar() ? stiffness_ : step_)->stepBy(direction); });
        action->setShortcuts(keys);
        // A text box does not claim a character that is typed with AltGr.
        connect(qApp, &QApplication::focusChanged, action, [action, keys](QWidget*, QWidget* now) {
            const bool typing =
                qobject_cast<QLineEdit*>(now) != nullptr || qobject_cast<QPlainTextEdit*>(now) != nullptr;
            action->setShortcuts(typing ? QList{keys.back()} : keys);
        });
    };
    add("&Shorter step", -1, {Qt::Key_BracketLeft, Qt::Key_ParenLeft, Qt::Key_F7});
    add("&Longer step", 1, {Qt::Key_BracketRight, Qt::Key_ParenRight, Qt::Key_F8});
}

void MainWindow::addViewMenu() {
    QMenu* menu = menuBar()->addMenu("&View");
    for (const PageKind& page : pageKinds()) {
        if (&page != pageKinds().data() && (&page - 1)->tab == page.tab)
            continue;
        QAction* action = menu->addAction(page.tab, this, [this, &page] { pages_->openTab(page.tab); });
        follow(analyst_, action, [this, action, &page](const Scene&, const Traits&) {
            action->setVisible(!pages_->offered(page.tab).empty());
        });
    }
    for (qsizetype k = 0; k < menu->actions().size(); ++k)
        menu->actions()[k]->setShortcuts(digitKeys(k + 1));
    menu->addAction("&Next page", QKeySequence("Ctrl+Tab"), this, [this] { pages_->turnBy(1); });
    menu->addAction("Pre&vious page", QKeySequence("Ctrl+Shift+Tab"), this, [this] { pages_->turnBy(-1); });
    menu->addSeparator();
    QAction* layers = menu->addAction("&All layers of the plane", QKeySequence("Ctrl+L"), this,
                                      [this](bool on) { document_.setOption("layers", on ? "all" : "essential"); });
    layers->setCheckable(true);
    follow(analyst_, layers, [layers](const Scene& scene, const Traits& traits) {
        layers->setChecked(scene.choices.layers == Layers::All);
        layers->setVisible(traits.hasPlane);
    });
    menu->addAction("&Reset the view", this, [this] { pages_->activePanel().requestReset(); })
        ->setShortcuts(digitKeys(0));
    QAction* fill = menu->addAction("&Fill the window with the figure", pages_, &Pages::toggleFill);
    fill->setCheckable(true);
    const auto showFill = [this, fill] {
        fill->setChecked(pages_->isFilled());
        fill->setShortcuts(pages_->isFilled() ? QList{QKeySequence("Ctrl+F"), QKeySequence("Esc")}
                                              : QList{QKeySequence("Ctrl+F")});
    };
    connect(pages_, &Pages::layoutChanged, fill, showFill);
    showFill();
    menu->addAction("Full &screen", QKeySequence("F11"), this,
                    [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
    menu->addSeparator();
    QAction* dark = menu->addAction("&Dark theme", QKeySequence("Ctrl+D"), this, [](bool on) {
        QSettings().setValue("dark", on);
        applyAppearance(on, QApplication::font().pixelSize());
    });
    dark->setCheckable(true);
    dark->setChecked(QSettings().value("dark").toBool());
    QAction* presentation = menu->addAction("&Presentation mode", QKeySequence("F5"), this, &MainWindow::setPresenting);
    presentation->setCheckable(true);
    // Esc leaves one thing at a time: the editor, a figure that fills the window, and then the presentation.
    connect(this, &MainWindow::escaped, presentation, [presentation] {
        if (presentation->isChecked())
            presentation->trigger();
    });
}

void MainWindow::addLessonMenu() {
    QMenu* menu = menuBar()->addMenu("&Lessons");
    for (const std::string& name : bundledNames("lessons")) {
        const ProblemSource source = bundledSource("lessons", name);
        menu->addAction(QString("&%1  %2").arg(menu->actions().size() + 1).arg(menuText(qt(parseLesson(source).title))),
                        this, [this, name] { lesson_->startBundled(name); });
    }
    menu->addSeparator();
    menu->addAction("&Open a lesson…", this, [this] {
        askForFile(this, "Open a lesson", {}, "Lessons (*.toml)", [this](const std::filesystem::path& path) {
            lesson_->start([&] { return readProblemSource(path); });
        });
    });
    menu->addAction("&Add this view to a lesson…", this, [this] {
        document_.afterEdits([this] {
            Scene scene = document_.scene();
            scene.page = pages_->openPage().id;
            scene.figures = {pages_->activePanel().kind().name};
            askForLessonStep(scene, this, [this] { statusBar()->showMessage("The step was added to the lesson."); });
        });
    });
}

void MainWindow::addHelpMenu() {
    QMenu* menu = menuBar()->addMenu("&Help");
    menu->addAction("&Help on this page", QKeySequence("F1"), this, [this] { showManual(); });
    menu->addAction("&Tutorial", this, [this] { showManual("tutorial.md"); });
    menu->addAction("&Pointer and keys", this, [this] { showManual("window.md#pointer-and-keys"); });
    menu->addAction("&About stabscope", this,
                    [this] { tell(this, "About stabscope", QString(about).arg(QApplication::applicationVersion())); });
}

} // namespace stabscope::ui

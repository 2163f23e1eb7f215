#include "ui/window/main_window.h"

#include "ui/controls/sections.h"
#include "ui/editor/problem_editor.h"
#include "ui/export/command.h"
#include "ui/export/export.h"
#include "ui/pages/pages.h"
#include "ui/window/export_dialog.h"
#include "ui/window/lesson_bar.h"

#include <QApplication>
#include <QClipboard>
#include <QCloseEvent>
#include <QMimeData>
#include <QScreen>
#include <QScrollArea>
#include <QSettings>
#include <QStatusBar>

namespace stabscope::ui {
namespace {

constexpr int messageMs = 6000;

/// As wide as its text needs at any font size, and never scrolled sideways.
class Sidebar : public QScrollArea {
public:
    Sidebar() {
        setWidgetResizable(true);
        setFrameShape(QFrame::NoFrame);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Expanding);
        setFocusPolicy(Qt::NoFocus);
    }
    [[nodiscard]] QSize sizeHint() const override { return {qRound(17 * themeOf(*this).fontSize) + 84, 100}; }
};

} // namespace

MainWindow::MainWindow(Scene scene)
    : document_(std::move(scene)), analyst_(document_), files_(document_, this), recovery_(document_, files_, this) {
    const QSettings settings;
    applyAppearance(settings.value("dark").toBool(), false);
    setWindowIcon(QIcon(":/stabscope.svg"));
    setAcceptDrops(true);
    pages_ = new Pages(document_, verdictSection(document_, analyst_));
    lesson_ = new LessonBar(document_, files_);
    auto* right = new QVBoxLayout;
    right->addWidget(pages_, 1);
    right->addWidget(lesson_);
    auto* central = new QWidget;
    auto* layout = new QHBoxLayout(central);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(makeSidebar());
    layout->addLayout(right, 1);
    setCentralWidget(central);
    statusBar()->setSizeGripEnabled(false);
    for (const auto addMenu : {&MainWindow::addFileMenu, &MainWindow::addEditMenu, &MainWindow::addViewMenu,
                               &MainWindow::addLessonMenu, &MainWindow::addHelpMenu})
        (this->*addMenu)();

    connect(pages_, &Pages::pointed, this, [this](const QString& text) { statusBar()->showMessage(text); });
    connect(pages_, &Pages::exportRequested, this, &MainWindow::exportFigure);
    connect(&files_, &Files::reported, this, [this](const std::string& text) { statusBar()->showMessage(qt(text)); });
    connect(&files_, &Files::stateChanged, this, &MainWindow::showTitle);
    // A draft that was restored has to be seen.
    connect(&document_, &Document::draftChanged, this, [this] {
        if (document_.draft() && (editor_ == nullptr || !editor_->isVisible()))
            editor().editCurrent();
    });
    connect(&document_, &Document::settling, this, [this] {
        if (auto* box = dynamic_cast<EntryBox*>(focusWidget()))
            emit box->editingFinished();
    });
    showTitle();
    if (!restoreGeometry(settings.value("geometry").toByteArray()))
        resize(QSize(1360, 860).boundedTo(screen()->availableSize()));
    pages_->activePanel().setFocus();
}

// The widgets refer to the members, which would otherwise be destroyed first.
MainWindow::~MainWindow() {
    hide();
    delete centralWidget();
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
}

QWidget* MainWindow::makeSidebar() {
    auto* content = new QWidget;
    content->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* layout = new QVBoxLayout(content);
    layout->setContentsMargins(12, 0, 8, 6);
    layout->setSpacing(0);
    QWidget* scalar = scalarSection(document_);
    QWidget* method = methodSection(document_);
    const QList<QWidget*> sections{problemSection(document_, analyst_, files_, [this] { editor().editCurrent(); }),
                                   method, fieldSection(document_, analyst_), limitsSection(document_, analyst_),
                                   scalar};
    for (QWidget* section : sections)
        layout->addWidget(section);
    layout->addStretch(1);
    auto* sidebar = new Sidebar;
    sidebar->setWidget(content);
    content->setBackgroundRole(QPalette::AlternateBase);
    const auto arrange = [=, this] {
        if (sidebar->parentWidget() != nullptr)
            sidebar->setVisible(!pages_->isFilled());
        for (QWidget* section : sections)
            section->setVisible(section == method || (section == scalar) == pages_->isScalar());
    };
    connect(pages_, &Pages::layoutChanged, sidebar, arrange);
    arrange();
    return sidebar;
}

ProblemEditor& MainWindow::editor() {
    if (editor_ == nullptr)
        editor_ = new ProblemEditor(document_, files_, this);
    editor_->raise();
    editor_->activateWindow();
    return *editor_;
}

void MainWindow::showTitle() {
    setWindowTitle(qt(document_.name()) + "[*] – stabscope");
    setWindowModified(document_.isModified());
}

bool MainWindow::figureIsReady() {
    const bool ready = pages_->activePanel().isComplete();
    if (!ready)
        statusBar()->showMessage("The figure is not finished yet.", messageMs);
    return ready;
}

Page& MainWindow::page() {
    page_.font = document_.scene().font;
    return page_;
}

void MainWindow::exportFigure() {
    if (figureIsReady())
        (new ExportDialog(pages_->activePanel().kind(), document_.scene(), pages_->activePanel().figure(), page(),
                          this))
            ->open();
}

void MainWindow::copyImage() {
    if (!figureIsReady())
        return;
    const FigurePanel& panel = pages_->activePanel();
    try {
        QApplication::clipboard()->setImage(
            imageOf(panel.figure(), document_.scene().framing(panel.kind().name), page()).content);
        statusBar()->showMessage(qt("Copied the figure '" + panel.kind().name + "'."), messageMs);
    } catch (const InputError& error) {
        statusBar()->showMessage(QString("Nothing was copied: ") + error.what());
    }
}

void MainWindow::copyCommand() {
    const FigureKind& kind = pages_->activePanel().kind();
    const QString command = qt(commandLine(plotArguments(kind, document_.scene(), page(), kind.name + ".svg")));
    QApplication::clipboard()->setText(command);
    statusBar()->showMessage("Copied: " + command.section('\n', 0, 0), messageMs);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    emit document_.settling();
    if ((document_.isModified() || document_.isReading()) && !mayClose_) {
        event->ignore();
        return files_.confirmLeaving([this] {
            mayClose_ = true;
            QTimer::singleShot(0, this, &QWidget::close); // not from within this event
        });
    }
    recovery_.finish();
    QSettings().setValue("geometry", saveGeometry());
    if (editor_ != nullptr)
        editor_->close();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    event->setAccepted(!urls.empty() && urls.front().isLocalFile());
}

void MainWindow::dropEvent(QDropEvent* event) {
    for (const QUrl& url : event->mimeData()->urls()) {
        const QString path = url.toLocalFile();
        if (path.contains(".toml", Qt::CaseInsensitive))
            files_.open(path.toStdString());
        else
            editor().takeMatrixFile(path.toStdString());
    }
}

} // namespace stabscope::ui

#include "ui/editor/problem_editor.h"

#include "ui/scene/saving.h"

#include <QScrollArea>
#include <QTabWidget>

namespace stabscope::ui {
namespace {

/// The draft is tried once the typing has paused for this long.
constexpr int pauseMs = 200;

constexpr const char* blankSystem = "format = 1\ntau = 1\n\n[system]\n";
constexpr const char* blankPde = R"toml(format = 1
tau = 1

[pde]
domain = [0, 1]
intervals = 50

[[pde.field]]
name = "u"
diffusion = 0.1
delayed = "-u"
history = "sin(pi*x)"
)toml";

} // namespace

ProblemEditor::ProblemEditor(Document& document, Files& files, QWidget* parent)
    : QDialog(parent), document_(document), files_(files), tabs_(new QTabWidget), scroll_(new QScrollArea),
      text_(new QPlainTextEdit), status_(new InkLabel) {
    setWindowTitle("Edit the problem");
    resize(680, 640);
    scroll_->setWidgetResizable(true);
    scroll_->setFrameShape(QFrame::NoFrame);
    text_->setAccessibleName("Problem file");
    text_->setFont(QFont("DejaVu Sans Mono"));
    text_->setTabChangesFocus(true);
    status_->setAccessibleName("Editor status");
    tabs_->addTab(scroll_, "&Form");
    tabs_->addTab(text_, "&Text");
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(tabs_, 1);
    revert_ = pushButton("Revert", "Go back to the problem that the window shows",
                         [this] { files_.confirmDroppingDraft([this] { showProblem(); }); });
    layout->addLayout(row({status_, revert_, pushButton("Close", "Unfinished text is kept", [this] { close(); })}, 0));

    pause_.setSingleShot(true);
    connect(&pause_, &QTimer::timeout, this, &ProblemEditor::apply);
    connect(text_, &QPlainTextEdit::textChanged, this, [this] { typed(text_->toPlainText().toStdString()); });
    connect(tabs_, &QTabWidget::currentChanged, this, [this] {
        display(shown_);
        apply();
    });
    connect(&document, &Document::changed, this, &ProblemEditor::followDocument);
    connect(&document, &Document::draftChanged, this, &ProblemEditor::followDocument);
    connect(&document, &Document::settling, this, [this] {
        if (pause_.isActive())
            apply();
    });
    showProblem();
}

void ProblemEditor::display(Draft draft) {
    shown_ = std::move(draft);
    if (tabs_->currentWidget() == scroll_) {
        rebuildForm();
    } else {
        const QSignalBlocker quiet(text_);
        text_->setPlainText(qt(shown_.source.text));
    }
}

void ProblemEditor::typed(const std::string& text) {
    shown_.source.text = text;
    pause_.start(pauseMs);
    document_.setDraft(shown_);
}

void ProblemEditor::rebuildForm() {
    form_ = nullptr;
    if (QWidget* old = scroll_->takeWidget())
        old->deleteLater();
    try {
        form_ = new ProblemForm(shown_.source);
    } catch (const InputError& error) {
        scroll_->setWidget(new QLabel("The form needs valid TOML. Mend it on the Text tab."));
        return refuse(error);
    }
    scroll_->setWidget(form_);
    form_->inspect();
    connect(form_, &ProblemForm::edited, this, [this] { typed(form_->draft().text); });
    connect(form_, &ProblemForm::restructured, this, [this] {
        typed(form_->draft().text);
        display(shown_);
        apply();
    });
}

void ProblemEditor::editCurrent() {
    if (!document_.draft())
        showProblem();
    show();
    followDocument();
}

void ProblemEditor::showProblem() {
    const Scene& scene = document_.scene();
    const std::string text = textWithOverrides(scene);
    const Draft current{{text, scene.source.name, scene.source.folder}, text};
    isBlank_ = false;
    // Text that is on show already keeps its cursor.
    if (text == shown_.source.text) {
        shown_ = current;
        return tell(Ink::Disc, "✓ The window shows this problem.");
    }
    display(current);
    tell(Ink::Muted, "Changes show in the window as you type.");
}

void ProblemEditor::followDocument() {
    const std::optional<Draft>& draft = document_.draft();
    revert_->setEnabled(draft || isBlank_);
    if (draft && draft->source != shown_.source) {
        display(*draft);
        pause_.start(pauseMs);
    } else if (draft) {
        isBlank_ = false;
        shown_.base = draft->base;
    } else if (isVisible() && !isBlank_ && !document_.inGesture()) {
        showProblem();
    }
}

void ProblemEditor::showBlank(Blank blank) {
    isBlank_ = true;
    display({{blank == Blank::System ? blankSystem : blankPde}});
    tell(Ink::Muted, "Give A and B. The window shows the problem as soon as it is complete.");
    revert_->setEnabled(true);
    show();
}

void ProblemEditor::startNew(Blank blank) {
    files_.confirmDroppingDraft([this, blank] {
        showBlank(blank);
        if (blank == Blank::Pde) {
            typed(shown_.source.text);
            apply();
        }
    });
}

void ProblemEditor::takeMatrixFile(const std::filesystem::path& path) {
    tabs_->setCurrentWidget(scroll_);
    const auto hasRoom = [this] { return !shown_.base && form_ != nullptr && form_->nextMatrix() != nullptr; };
    const auto take = [this, path, hasRoom] {
        if (!hasRoom())
            showBlank(Blank::System);
        show();
        if (hasRoom())
            form_->nextMatrix()->setFile(path);
    };
    hasRoom() ? take() : files_.confirmDroppingDraft(take);
}

void ProblemEditor::apply() {
    pause_.stop();
    if (form_ != nullptr && tabs_->currentWidget() == scroll_)
        form_->inspect();
    if (document_.draft())
        files_.applyDraft([this](const InputError& error) { refuse(error); });
}

void ProblemEditor::tell(Ink ink, const std::string& text) {
    status_->setInk(ink);
    status_->say(text);
}

void ProblemEditor::refuse(const InputError& error) {
    const bool placed = form_ != nullptr && tabs_->currentWidget() == scroll_ && form_->blame(error);
    tell(Ink::Field,
         placed ? "Not complete yet: see the marked field. The window keeps the last valid problem." : error.what());
}

} // namespace stabscope::ui

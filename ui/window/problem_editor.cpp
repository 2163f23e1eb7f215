#include "ui/window/problem_editor.h"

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
    layout->addLayout(
        row({status_, pushButton("Close", "The window keeps the last valid problem", [this] { close(); })}, 0));

    pause_.setSingleShot(true);
    connect(&pause_, &QTimer::timeout, this, &ProblemEditor::apply);
    connect(text_, &QPlainTextEdit::textChanged, this, [this] {
        draft_.text = text_->toPlainText().toStdString();
        pause_.start(pauseMs);
    });
    connect(tabs_, &QTabWidget::currentChanged, this, [this] {
        setDraft(draft_);
        apply();
    });
    connect(&document, &Document::changed, this, &ProblemEditor::followDocument);
}

void ProblemEditor::setDraft(ProblemSource draft) {
    draft_ = std::move(draft);
    if (tabs_->currentWidget() == scroll_) {
        rebuildForm();
    } else {
        const QSignalBlocker quiet(text_);
        text_->setPlainText(qt(draft_.text));
    }
}

void ProblemEditor::rebuildForm() {
    form_ = nullptr;
    if (QWidget* old = scroll_->takeWidget())
        old->deleteLater();
    try {
        form_ = new ProblemForm(draft_);
    } catch (const InputError& error) {
        scroll_->setWidget(new QLabel("The form needs valid TOML. Mend it on the Text tab."));
        return refuse(error);
    }
    scroll_->setWidget(form_);
    form_->inspect();
    connect(form_, &ProblemForm::edited, this, [this] {
        draft_ = form_->draft();
        pause_.start(pauseMs);
    });
    connect(form_, &ProblemForm::restructured, this, [this] {
        setDraft(form_->draft());
        apply();
    });
}

void ProblemEditor::editCurrent() {
    const Scene& scene = document_.scene();
    // A draft that was left unfinished is still there.
    if (draft_.text.empty() || applied_ != scene.source.text || appliedOverrides_ != scene.overrides) {
        isNew_ = false;
        std::tie(applied_, appliedOverrides_) = std::tie(scene.source.text, scene.overrides);
        setDraft({textWithOverrides(scene), scene.source.name, scene.source.folder});
        status_->setInk(Ink::Muted);
        status_->say("Changes show in the window as you type.");
    }
    show();
}

void ProblemEditor::followDocument() {
    const Scene& scene = document_.scene();
    if (scene.source.text == draft_.text && scene.overrides.empty()) {
        std::tie(applied_, appliedOverrides_) = std::tie(scene.source.text, scene.overrides);
        draft_ = scene.source;
        isNew_ = false;
        status_->setInk(Ink::Disc);
        status_->say("✓ The window shows this problem.");
    } else if (isVisible() && !isNew_ && !document_.inGesture() && !pause_.isActive() && !document_.loader().isBusy()) {
        editCurrent();
    }
}

void ProblemEditor::startNew(Blank blank) {
    editCurrent();
    isNew_ = true;
    setDraft({blank == Blank::System ? blankSystem : blankPde});
    status_->setInk(Ink::Muted);
    status_->say("Give A and B. The window shows the problem as soon as it is complete.");
    if (blank == Blank::Pde)
        apply();
}

void ProblemEditor::takeMatrixFile(const std::filesystem::path& path) {
    tabs_->setCurrentWidget(scroll_);
    if (!isNew_ || form_ == nullptr || form_->nextMatrix() == nullptr)
        startNew(Blank::System);
    show();
    form_->nextMatrix()->setFile(path);
}

void ProblemEditor::apply() {
    if (form_ != nullptr && tabs_->currentWidget() == scroll_)
        form_->inspect();
    const Lane::Failure fail = [this](const InputError& error) { refuse(error); };
    if (isNew_) {
        // Whether to save the problem that this one replaces is worth asking only once there is a new one.
        check_.start(
            [this, fail, draft = draft_](const Lane::Post&) -> Lane::Delivery {
                return [this, fail, scene = loadScene(draft)] {
                    files_.adopt(
                        "new problem", [scene] { return scene; }, fail);
                };
            },
            fail);
    } else if (draft_.text != textWithOverrides(document_.scene())) {
        document_.setText(draft_.text, fail);
    } else {
        followDocument();
    }
}

void ProblemEditor::refuse(const InputError& error) {
    const bool placed = form_ != nullptr && tabs_->currentWidget() == scroll_ && form_->blame(error);
    status_->setInk(Ink::Field);
    status_->say(placed ? "Not complete yet: see the marked field. The window keeps the last valid problem."
                        : error.what());
}

} // namespace stabscope::ui

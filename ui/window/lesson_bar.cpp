#include "ui/window/lesson_bar.h"

#include <fmt/format.h>

namespace stabscope::ui {

LessonBar::LessonBar(Document& document, Files& files)
    : document_(document), files_(files), title_(new InkLabel(Ink::Plain, 1, true)),
      says_(new InkLabel(Ink::Plain, 1.08)), invites_(new InkLabel(Ink::Region, 1.08)),
      back_(pushButton("Back", "The previous step (Alt+Left)", [this] { go(step_ - 1); })),
      next_(pushButton("Next", "The next step (Alt+Right)", [this] { go(step_ + 1); })) {
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::AlternateBase);
    says_->setAccessibleName("Lesson text");
    back_->setShortcut(QKeySequence::Back);
    next_->setShortcut(QKeySequence::Forward);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(14, 4, 6, 6);
    layout->setSpacing(2);
    layout->addLayout(row({title_, back_, next_, glyphButton("✕", "Leave the lesson", [this] { hide(); })}, 0));
    layout->addWidget(says_);
    layout->addWidget(invites_);
    hide();
}

void LessonBar::start(const std::function<ProblemSource()>& read) {
    show();
    try {
        lesson_ = parseLesson(read());
        go(0);
    } catch (const InputError& error) {
        title_->say("This lesson cannot be opened");
        says_->say(error.what());
        invites_->say("");
        back_->setEnabled(false);
        next_->setEnabled(false);
    }
}

void LessonBar::go(std::size_t step) {
    step_ = step;
    const Lesson::Step& own = lesson_.steps.at(step);
    title_->say(fmt::format("{}  ·  step {} of {}", lesson_.title, step + 1, lesson_.steps.size()));
    says_->say(own.says);
    invites_->say(own.invites.empty() ? "" : "Try: " + own.invites);
    back_->setEnabled(step > 0);
    next_->setEnabled(step + 1 < lesson_.steps.size());
    files_.adopt(
        "step of the lesson",
        [lesson = lesson_, step, earlier = document_.scene().study] { return sceneOf(lesson, step, earlier.get()); },
        [this](const InputError& error) { says_->say(error.what()); });
}

} // namespace stabscope::ui

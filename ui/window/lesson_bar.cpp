#include "ui/window/lesson_bar.h"
#include "core/support/number_text.h"
#include "ui/scene/bundled.h"
#include "ui/scene/lists.h"
#include "ui/scene/options.h"
#include "ui/scene/spans.h"

#include <QShortcut>
#include <fmt/format.h>

namespace stabscope::ui {
namespace {

constexpr int moveMs = 3000;

} // namespace

LessonBar::LessonBar(Document& document, Files& files)
    : document_(document), files_(files), title_(new InkLabel(Ink::Muted, smallPrint, true)),
      says_(new InkLabel(Ink::Plain, 1.08)), invites_(new InkLabel(Ink::Region, 1.08)),
      show_(pushButton("Show me", "Make the move (Page Down)", [this] { play(); })),
      back_(pushButton("Back", "The previous step (Page Up)", [this] { go(step_ - 1); })),
      next_(pushButton("Next", "The next step", [this] { goOn(); })) {
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::AlternateBase);
    says_->setAccessibleName("Lesson text");
    const auto onKey = [this](const QKeySequence& key, const std::function<void()>& action) {
        connect(new QShortcut(key, this), &QShortcut::activated, this, action);
    };
    for (const QKeySequence& key : {QKeySequence(Qt::Key_PageUp), QKeySequence(Qt::ALT | Qt::Key_Left)})
        onKey(key, [this] { back_->click(); });
    onKey(Qt::ALT | Qt::Key_Right, [this] { next_->click(); });
    onKey(Qt::Key_PageDown, [this] { click(); });
    for (QPushButton* button : {show_, back_, next_})
        button->setFocusPolicy(Qt::TabFocus); // or the last click would pass the focus on to a text box
    motion_.setDuration(moveMs);
    motion_.setStartValue(0.0);
    motion_.setEndValue(1.0);
    motion_.setEasingCurve(QEasingCurve::InOutSine);
    connect(&motion_, &QVariantAnimation::valueChanged, this,
            [this](const QVariant& share) { moveTo(share.toDouble()); });
    connect(&motion_, &QVariantAnimation::stateChanged, this, [this](QAbstractAnimation::State state) {
        state == QAbstractAnimation::Running ? document_.beginGesture() : document_.endGesture();
    });
    QVBoxLayout* layout = setColumn(this, {says_, invites_}, 2, {12, 6, 6, 4});
    // The buttons are at the bottom of the window, so that they stay under the pointer however long the text is.
    layout->addLayout(row({title_, show_, back_, next_, glyphButton("✕", "Leave the lesson", [this] { hide(); })}, 0));
    hide();
}

void LessonBar::start(const std::function<ProblemSource()>& read) {
    motion_.stop();
    show();
    nextLesson_.clear();
    try {
        lesson_ = parseLesson(read());
        go(0);
    } catch (const InputError& error) {
        title_->say("This lesson cannot be opened");
        says_->say(error.what());
        invites_->say("");
        lesson_ = {};
        show_->hide();
        back_->setEnabled(false);
        next_->setEnabled(false);
    }
}

void LessonBar::startBundled(const std::string& name) {
    start([&] { return bundledSource("lessons", name); });
    const std::vector<std::string> names = bundledNames("lessons");
    const auto next = std::upper_bound(names.begin(), names.end(), name);
    nextLesson_ = next != names.end() ? *next : "";
}

void LessonBar::goOn() {
    step_ + 1 < lesson_.steps.size() ? go(step_ + 1) : startBundled(std::string(nextLesson_));
}

void LessonBar::click() {
    if (motion_.state() == QAbstractAnimation::Running)
        motion_.setCurrentTime(moveMs);
    else if (!hasPlayed_ && !show_->isHidden())
        document_.afterEdits([this] { play(); });
    else
        next_->click();
}

bool LessonBar::hasMove() const {
    return step_ < lesson_.steps.size() && !lesson_.steps[step_].move.empty();
}

void LessonBar::play() {
    motion_.stop();
    if (!hasMove())
        return;
    const Scene& scene = document_.scene();
    try {
        if (!std::exchange(hasPlayed_, true))
            for (const auto& [name, value] : lesson_.steps.at(step_).move)
                beforeMove_[name] =
                    isConstantName(scene, name) ? exact(presentValue(scene, name)) : optionNamed(name).write(scene);
        motion_.start();
    } catch (const InputError& error) {
        invites_->say(std::string("The move cannot be made: ") + error.what());
    }
}

void LessonBar::moveTo(double share) {
    const Lane::Failure fail = [this](const InputError& error) {
        invites_->say(std::string("The move cannot be made: ") + error.what());
    };
    try {
        for (const auto& [name, last] : lesson_.steps.at(step_).move) {
            const std::string value = valueOnTheWay(name, beforeMove_[name], last, share);
            isConstantName(document_.scene(), name) ? document_.setConstant(name, readNumber(value), fail)
                                                    : document_.setOption(name, value, fail);
        }
    } catch (const InputError& error) {
        fail(error);
    }
}

void LessonBar::hideEvent(QHideEvent*) {
    motion_.stop();
}

void LessonBar::go(std::size_t step) {
    motion_.stop();
    hasPlayed_ = false;
    step_ = step;
    const Lesson::Step& own = lesson_.steps.at(step);
    title_->say(fmt::format("{}  ·  step {} of {}", lesson_.title, step + 1, lesson_.steps.size()));
    says_->say(own.says);
    invites_->say(own.invites.empty() ? "" : "Try: " + own.invites);
    back_->setEnabled(step > 0);
    const bool isLast = step + 1 == lesson_.steps.size();
    next_->setEnabled(!isLast || !nextLesson_.empty());
    next_->setText(isLast && !nextLesson_.empty() ? "Next lesson" : "Next");
    show_->hide(); // until the step's scene is there to be moved
    files_.adopt(
        "step of the lesson",
        [lesson = lesson_, step, earlier = document_.scene().study] { return sceneOf(lesson, step, earlier.get()); },
        [this](const InputError& error) { says_->say(error.what()); }, [this] { show_->setVisible(hasMove()); });
}

} // namespace stabscope::ui

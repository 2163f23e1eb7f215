#pragma once

#include "ui/controls/controls.h"
#include "ui/document/files.h"
#include "ui/scene/lesson.h"

#include <QVariantAnimation>

namespace stabscope::ui {

/// Leads through a lesson: each step sets the controls, shows its text and suggests one thing to try.
class LessonBar : public QWidget {
public:
    LessonBar(Document& document, Files& files);

    /// Shows the error in the bar if `read` throws InputError or gives no lesson.
    void start(const std::function<ProblemSource()>& read);
    /// Its last step leads on to the next bundled lesson.
    void startBundled(const std::string& name);

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void go(std::size_t step);
    void goOn();
    /// False too once a lesson that cannot be opened has replaced the step.
    [[nodiscard]] bool hasMove() const;
    /// Plays the step's move, as one gesture.
    void play();
    void moveTo(double share);
    /// What a clicker does: it plays the move, finishes it, and then goes on.
    void click();

    Document& document_;
    Files& files_;
    Lesson lesson_;
    std::size_t step_ = 0;
    InkLabel* title_;
    InkLabel* says_;
    InkLabel* invites_;
    QPushButton* show_;
    QPushButton* back_;
    QPushButton* next_;
    std::string nextLesson_; ///< empty if there is none
    QVariantAnimation motion_;
    std::map<std::string, std::string> beforeMove_;
    bool hasPlayed_ = false;
};

} // namespace stabscope::ui

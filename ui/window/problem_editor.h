#pragma once

#include "ui/document/files.h"
#include "ui/window/problem_form.h"

#include <QDialog>

class QScrollArea;
class QTabWidget;

namespace stabscope::ui {

/// Edits the problem as a form or as text. Whenever the draft is a valid problem, the window shows it.
class ProblemEditor : public QDialog {
    Q_OBJECT

public:
    enum class Blank { System, Pde };

    ProblemEditor(Document& document, Files& files, QWidget* parent);

    void editCurrent();
    /// The window keeps its problem until the new one is complete.
    void startNew(Blank blank);
    /// As A of a new problem, or as B if that has its A already.
    void takeMatrixFile(const std::filesystem::path& path);

private:
    void setDraft(ProblemSource draft);
    void rebuildForm();
    void apply();
    void refuse(const InputError& error);
    void followDocument();

    Document& document_;
    Files& files_;
    ProblemSource draft_;
    std::string applied_; ///< the document's text that the draft came from, or last became
    Overrides appliedOverrides_;
    bool isNew_ = false; ///< the draft is not the document's problem yet
    QTabWidget* tabs_;
    QScrollArea* scroll_;
    ProblemForm* form_ = nullptr;
    QPlainTextEdit* text_;
    InkLabel* status_;
    QTimer pause_;
    Lane check_;
};

} // namespace stabscope::ui

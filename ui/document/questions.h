#pragma once

#include <QMessageBox>

#include <filesystem>
#include <functional>

/// Dialogs that return at once, and call back with the answer.
namespace stabscope::ui {

using FileChosen = std::function<void(const std::filesystem::path&)>;

/// Asks for a file to write if a name is suggested, and otherwise for one to read.
void askForFile(QWidget* parent, const QString& title, const QString& suggested, const QString& filter,
                const FileChosen& chosen);

struct Reply {
    QString label;
    QMessageBox::ButtonRole role = QMessageBox::AcceptRole; ///< Escape gives the one with RejectRole
    std::function<void()> action;
};

/// The first reply is the default. A question that the window is showing already gives way, unanswered.
void ask(QWidget* window, const std::string& question, const std::string& detail, const std::vector<Reply>& replies);
[[nodiscard]] bool isAsking(const QWidget* window);

} // namespace stabscope::ui

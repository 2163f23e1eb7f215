#include "ui/document/questions.h"

#include <QFileDialog>
#include <QPushButton>

namespace stabscope::ui {
namespace {

constexpr const char* questionName = "Question";

QMessageBox* openQuestion(const QWidget* window) {
    return window->findChild<QMessageBox*>(questionName, Qt::FindDirectChildrenOnly);
}

} // namespace

void askForFile(QWidget* parent, const QString& title, const QString& suggested, const QString& filter,
                const FileChosen& chosen) {
    auto* dialog = new QFileDialog(parent, title, {}, filter);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    if (suggested.isEmpty()) {
        dialog->setFileMode(QFileDialog::ExistingFile);
    } else {
        dialog->setAcceptMode(QFileDialog::AcceptSave);
        dialog->setDefaultSuffix(QFileInfo(suggested).suffix());
        dialog->selectFile(suggested);
    }
    QObject::connect(dialog, &QFileDialog::fileSelected, parent,
                     [chosen](const QString& file) { chosen(file.toStdString()); });
    dialog->open();
}

void ask(QWidget* window, const std::string& question, const std::string& detail, const std::vector<Reply>& replies) {
    delete openQuestion(window);
    // The box guesses whether its second text is HTML, so both go into the first.
    auto* box = new QMessageBox(QMessageBox::Question, "stabscope", QString::fromStdString(question + "\n\n" + detail),
                                QMessageBox::NoButton, window);
    box->setObjectName(questionName);
    box->setTextFormat(Qt::PlainText);
    std::map<const QAbstractButton*, std::function<void()>> actions;
    for (const Reply& reply : replies) {
        QPushButton* button = box->addButton(reply.label, reply.role);
        button->setAccessibleName(reply.label);
        if (actions.empty())
            box->setDefaultButton(button);
        actions[button] = reply.action;
    }
    QObject::connect(box, &QDialog::finished, window, [box, actions] {
        box->setObjectName({});
        box->deleteLater();
        if (const auto chosen = actions.find(box->clickedButton()); chosen != actions.end() && chosen->second)
            chosen->second();
    });
    box->open();
}

bool isAsking(const QWidget* window) {
    return openQuestion(window) != nullptr;
}

} // namespace stabscope::ui

#pragma once

#include "ui/document/document.h"

#include <QFileSystemWatcher>

class QWidget;

namespace stabscope::ui {

using FileChosen = std::function<void(const std::filesystem::path&)>;

/// Asks for a file to write if a name is suggested, and otherwise for one to read. It returns at once.
void askForFile(QWidget* parent, const QString& title, const QString& suggested, const QString& filter,
                const FileChosen& chosen);

/// The document's life on disc: opening, saving, the recent files, and reloading what another editor has changed.
class Files : public QObject {
    Q_OBJECT

public:
    Files(Document& document, QWidget* window);

    void open(const std::filesystem::path& path);
    void openExample(const std::string& name);
    /// Opens whatever `read` gives. It runs in the background.
    void openSource(const std::function<ProblemSource()>& read);
    /// Shows a scene that comes from no file, as a lesson's step does.
    void adopt(const QString& what, const std::function<Scene()>& make, const Lane::Failure& fail);
    void askAndOpen();

    /// Each calls `then` once the file is written. A failure is reported, and leaves the old file whole.
    void save(const std::function<void()>& then = {});
    void saveAs(const std::function<void()>& then = {});
    bool saveTo(const std::filesystem::path& path);

    /// Calls `proceed`, after asking whether to save if there are changes.
    void confirmLeaving(const std::function<void()>& proceed);

    /// Empty until the problem has a file.
    [[nodiscard]] std::filesystem::path path() const;
    [[nodiscard]] bool isModified() const;
    [[nodiscard]] static QStringList recent();

signals:
    /// An error, or empty text when the last one is over.
    void reported(const QString& message);
    void stateChanged();

private:
    struct Record {
        std::filesystem::path path;
        Scene saved;
        std::string textOnDisc;
    };

    [[nodiscard]] const Record& record() const;
    void remember(const Scene& scene);
    /// Trying settings on an example is not work that could be lost, and opening something else can be undone.
    void confirmReplacing(const std::function<void()>& proceed);
    void watch();
    void reload();

    Document& document_;
    QWidget* window_;
    std::map<std::string, Record> records_; ///< by the source's name, so that undoing an Open finds its file again
    QFileSystemWatcher watcher_;
    QStringList watched_;
    QStringList changed_;
    QTimer settle_;
};

} // namespace stabscope::ui

#include "ui/document/files.h"

#include "ui/scene/bundled.h"
#include "ui/scene/options.h"
#include "ui/scene/saving.h"
#include "ui/window/appearance.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>

namespace stabscope::ui {
namespace {

constexpr int mostRecent = 8;
/// Editors save in several steps, so a change is read only once the file has been quiet for this long.
constexpr int settleMs = 150;
constexpr const char* problemFilter = "Problem files (*.toml);;All files (*)";

void addRecent(const std::filesystem::path& path) {
    QStringList paths = Files::recent();
    paths.removeAll(qt(path.string()));
    paths.prepend(qt(path.string()));
    QSettings().setValue("recent", paths.mid(0, mostRecent));
}

/// The scene without what a user would not call a change.
Scene content(Scene scene) {
    scene.page.clear();
    scene.study.reset();
    return scene;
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

Files::Files(Document& document, QWidget* window) : document_(document), window_(window) {
    remember(document.scene());
    settle_.setSingleShot(true);
    connect(&settle_, &QTimer::timeout, this, &Files::reload);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, this, [this](const QString& file) {
        changed_ << file;
        settle_.start(settleMs);
    });
    connect(&document, &Document::changed, this, [this] {
        watch();
        emit stateChanged();
    });
    watch();
}

const Files::Record& Files::record() const {
    return records_.at(document_.scene().source.name);
}

std::filesystem::path Files::path() const {
    return record().path;
}

bool Files::isModified() const {
    return content(document_.scene()) != content(record().saved);
}

QStringList Files::recent() {
    return QSettings().value("recent").toStringList();
}

void Files::remember(const Scene& scene) {
    std::error_code ignored;
    const bool isFile = !scene.source.folder.empty() && std::filesystem::is_regular_file(scene.source.name, ignored);
    records_[scene.source.name] = {isFile ? scene.source.name : "", content(scene), scene.source.text};
    if (isFile)
        addRecent(scene.source.name);
}

void Files::adopt(const QString& what, const std::function<Scene()>& make, const Lane::Failure& fail) {
    const auto load = [this, make]() -> Document::Change {
        return [this, next = make()](Scene& scene) {
            remember(scene = next);
            emit reported({});
        };
    };
    confirmReplacing([this, what, load, fail] { document_.load(what, load, fail); });
}

void Files::openSource(const std::function<ProblemSource()>& read) {
    const auto make = [read, page = document_.scene().page] {
        Scene scene = openScene(read());
        scene.page = scene.problem().view.contains("page") || !scene.source.folder.empty() ? scene.page : page;
        return scene;
    };
    adopt("opening of a problem", make, [this](const InputError& error) { emit reported(error.what()); });
}

void Files::open(const std::filesystem::path& path) {
    openSource([full = std::filesystem::absolute(path)] { return readProblemSource(full); });
}

void Files::openExample(const std::string& name) {
    openSource([source = exampleSource(name)] { return source; });
}

void Files::askAndOpen() {
    askForFile(window_, "Open a problem", {}, problemFilter, [this](const std::filesystem::path& path) { open(path); });
}

bool Files::saveTo(const std::filesystem::path& path) {
    try {
        const Scene& scene = document_.scene();
        const std::filesystem::path full = std::filesystem::absolute(path);
        records_[scene.source.name] = {full, content(scene), saveScene(scene, full)};
        addRecent(full);
    } catch (const std::exception& error) {
        emit reported(QString("Not saved. ") + error.what());
        return false;
    }
    watch();
    emit reported({});
    emit stateChanged();
    return true;
}

void Files::save(const std::function<void()>& then) {
    if (path().empty())
        saveAs(then);
    else if (saveTo(path()) && then)
        then();
}

void Files::saveAs(const std::function<void()>& then) {
    const std::string& name = document_.scene().source.name;
    const std::string suggested =
        !path().empty() ? path().string() : (name.empty() || name.starts_with('-') ? "problem" : name) + ".toml";
    askForFile(window_, "Save the problem", qt(suggested), problemFilter,
               [this, then](const std::filesystem::path& chosen) {
                   if (saveTo(chosen) && then)
                       then();
               });
}

void Files::confirmLeaving(const std::function<void()>& proceed) {
    if (!isModified())
        return proceed();
    auto* question =
        new QMessageBox(QMessageBox::Question, "stabscope", "Save the changes to this problem and its settings?",
                        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
    question->setAttribute(Qt::WA_DeleteOnClose);
    connect(question, &QMessageBox::finished, this, [this, proceed](int answer) {
        if (answer == QMessageBox::Save)
            save(proceed);
        else if (answer == QMessageBox::Discard)
            proceed();
        else
            emit document_.changed(); // the list of problems goes back to the one that stays
    });
    question->open();
}

void Files::confirmReplacing(const std::function<void()>& proceed) {
    if (path().empty() && document_.scene().source.text == record().textOnDisc)
        proceed();
    else
        confirmLeaving(proceed);
}

void Files::watch() {
    QStringList wanted;
    if (!path().empty())
        wanted << qt(path().string());
    for (const std::filesystem::path& file : document_.scene().problem().files)
        wanted << qt(file.string());
    if (std::exchange(watched_, wanted) == wanted)
        return;
    if (!watcher_.files().empty())
        watcher_.removePaths(watcher_.files());
    if (!wanted.empty())
        watcher_.addPaths(wanted);
}

void Files::reload() {
    // A file that was replaced, not rewritten, has dropped out of the watcher.
    watched_.clear();
    watch();
    const std::filesystem::path file = path();
    const QStringList changed = std::exchange(changed_, {});
    const bool matrixChanged = changed.count(qt(file.string())) < changed.size();
    const auto read = [this, file, matrixChanged, known = record().textOnDisc,
                       before = document_.scene()]() -> Document::Change {
        const std::optional<ProblemSource> source =
            file.empty() ? std::nullopt : std::optional(readProblemSource(file));
        if (source && source->text != known)
            return [this, next = openScene(*source, {}, before.study.get())](Scene& scene) {
                const std::string page = scene.page;
                remember(scene = next);
                scene.page = page;
                emit reported({});
            };
        if (!matrixChanged)
            return [](Scene&) {};
        return [next = loadScene(before.source, before.overrides)](Scene& scene) {
            if (scene.source == next.source && scene.overrides == next.overrides)
                scene.study = next.study;
        };
    };
    document_.load("reload", read, [this](const InputError& error) { emit reported(error.what()); });
}

} // namespace stabscope::ui

#pragma once

#include "ui/document/analyst.h"
#include "ui/document/recovery.h"
#include "ui/export/page.h"

#include <QMainWindow>

namespace stabscope::ui {

class LessonBar;
class Pages;
class ProblemEditor;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(Scene scene);
    ~MainWindow() override;

    [[nodiscard]] Document& document() { return document_; }
    [[nodiscard]] Analyst& analyst() { return analyst_; }
    [[nodiscard]] Files& files() { return files_; }
    [[nodiscard]] Recovery& recovery() { return recovery_; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeSidebar();
    ProblemEditor& editor();
    void showTitle();
    /// Whether the active figure is finished; if not, the status bar says so.
    bool figureIsReady();
    /// The last export's, in the present problem's font.
    Page& page();
    void exportFigure();
    void copyImage();
    void copyCommand();

    // menus.cpp
    void addFileMenu();
    void addEditMenu();
    void addViewMenu();
    void addLessonMenu();
    void addHelpMenu();

    Document document_;
    Analyst analyst_;
    Files files_;
    Recovery recovery_;
    Page page_;
    Pages* pages_;
    LessonBar* lesson_;
    ProblemEditor* editor_ = nullptr;
    bool mayClose_ = false;
};

} // namespace stabscope::ui

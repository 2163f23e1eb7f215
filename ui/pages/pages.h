#pragma once

#include "ui/pages/figure_panel.h"

class QStackedWidget;
class QTabBar;

namespace stabscope::ui {

/// The tabs, with the figures on each. The document says which page is open.
class Pages : public QWidget {
    Q_OBJECT

public:
    /// `header` stands between the tabs and the figures, on the pages that are about the problem.
    Pages(Document& document, QWidget* header);

    /// The figure that was last clicked or focused on this page, or else its first.
    [[nodiscard]] FigurePanel& activePanel() const;
    /// Lets the active figure fill the window, or goes back.
    void toggleFill();
    [[nodiscard]] bool isFilled() const { return filled_; }
    [[nodiscard]] bool isScalar() const;

    /// The tabs' names, each with the id of its first page.
    [[nodiscard]] static std::vector<std::pair<QString, std::string>> tabs();
    [[nodiscard]] static std::vector<std::string> pageIds();

signals:
    void layoutChanged();
    void exportRequested();
    void pointed(const QString& text);

private:
    FigurePanel* panel(const std::string& kind);
    QWidget* build(const std::string& id);
    void refresh();

    Document& document_;
    QWidget* header_;
    QTabBar* tabs_;
    QTabBar* subTabs_;
    QStackedWidget* stack_;
    std::map<std::string, QWidget*> built_; ///< each page is built when it is first opened
    FigurePanel* filling_ = nullptr;
    FigurePanel* active_ = nullptr;
    std::string shown_;
    bool filled_ = false;
};

} // namespace stabscope::ui

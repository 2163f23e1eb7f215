#pragma once

#include "ui/controls/spotlight.h"
#include "ui/pages/page_list.h"

class QStackedWidget;

namespace stabscope::ui {

class FlatTabs;

/// The tabs, with the figures on each. The document says which page is open, and the first stands in for one that does
/// not apply.
class Pages : public QWidget {
    Q_OBJECT

public:
    /// `header` stands between the tabs and the figures, on the pages that are about the problem.
    Pages(Analyst& analyst, Spotlight& spotlight, QWidget* header);

    [[nodiscard]] const PageKind& openPage() const { return *open_; }
    /// The figure that was last clicked or focused on this page, or else its first.
    [[nodiscard]] FigurePanel& activePanel() const;
    /// Never empty.
    [[nodiscard]] QList<FigurePanel*> panelsInView() const;
    /// Lets the active figure fill the window, or goes back.
    void toggleFill();
    [[nodiscard]] bool isFilled() const { return !filled_.empty(); }
    /// For an audience: without the tabs, and with only the page's first figure, or those that the scene names.
    void setBrief(bool brief);
    [[nodiscard]] bool isScalar() const { return open_->about == PageKind::About::ScalarEquation; }
    /// Goes to the first page of this tab that applies, if there is one.
    void openTab(const QString& tab);
    /// Goes to the next page (1) or the previous one (-1), and wraps around.
    void turnBy(int pages);
    /// The pages of this tab that apply; of every tab if the name is empty.
    [[nodiscard]] std::vector<const PageKind*> offered(const QString& tab = {}) const;

signals:
    void layoutChanged();
    void exportRequested();
    void pointed(const QString& text);

private:
    FigurePanel* panel(const std::string& kind);
    void refresh();
    void showTabs();
    /// The kinds of figure that take the place of the page; empty for none.
    [[nodiscard]] std::vector<std::string> chosenFigures(const QWidget& page) const;
    QWidget* pageOf(const std::vector<std::string>& kinds);

    Analyst& analyst_;
    Spotlight& spotlight_;
    QWidget* header_;
    FlatTabs* tabs_;
    QStackedWidget* stack_;
    /// By a page's id, or by the kinds that take its place. Each is built when it is first opened.
    std::map<std::string, QWidget*> built_;
    std::map<std::vector<std::string>, QWidget*> builtOfFigures_;
    const PageKind* open_ = &pageKinds().front();
    FigurePanel* active_ = nullptr;
    std::string filled_; ///< the kind that fills the window
    bool brief_ = false;
};

} // namespace stabscope::ui

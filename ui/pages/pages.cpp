#include "ui/pages/pages.h"

#include "ui/controls/controls.h"
#include "ui/controls/flat_tabs.h"
#include "ui/pages/arrangement.h"

#include <QApplication>
#include <QStackedWidget>

namespace stabscope::ui {
namespace {

/// Every page has a panel that applies.
FigurePanel& firstPanelOf(const QWidget& page) {
    const QList<FigurePanel*> panels = page.findChildren<FigurePanel*>();
    const auto first = std::find_if(panels.begin(), panels.end(), [&](auto* each) { return each->isVisibleTo(&page); });
    return first != panels.end() ? **first : *panels.front();
}

} // namespace

Pages::Pages(Analyst& analyst, Spotlight& spotlight, QWidget* header)
    : analyst_(analyst), spotlight_(spotlight), header_(header), tabs_(new FlatTabs("Tabs")),
      stack_(new QStackedWidget) {
    for (const PageKind& page : pageKinds()) {
        if (&page == pageKinds().data() || (&page - 1)->tab != page.tab)
            tabs_->addTab(page.tab);
        if (!page.subTab.isEmpty())
            tabs_->setTabData(tabs_->addMinorTab(page.subTab), qt(page.id));
    }
    connect(tabs_, &QTabBar::currentChanged, this, [this](int index) {
        const QVariant id = tabs_->tabData(index);
        id.isValid() ? analyst_.document().setPage(id.toString().toStdString()) : openTab(tabs_->tabText(index));
    });
    // A page that is not open must not set the window's least size.
    stack_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setColumn(this, {row({tabs_}), header_}, 2, {6, 0, 4, 0})->addWidget(stack_, 1);
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* now) {
        if (auto* focused = qobject_cast<FigurePanel*>(now); focused != nullptr && isAncestorOf(focused))
            active_ = focused;
    });
    // Queued, so that the panels have decided whether they apply.
    connect(&analyst, &Analyst::traitsChanged, this, &Pages::refresh, Qt::QueuedConnection);
    follow(analyst, this, [this](const Scene&, const Traits&) { refresh(); });
}

std::vector<const PageKind*> Pages::offered(const QString& tab) const {
    std::vector<const PageKind*> pages;
    for (const PageKind& page : pageKinds())
        if ((tab.isEmpty() || page.tab == tab) && page.applies(analyst_.document().scene(), analyst_.traits()))
            pages.push_back(&page);
    return pages;
}

void Pages::openTab(const QString& tab) {
    if (const std::vector<const PageKind*> pages = offered(tab); !pages.empty())
        analyst_.document().setPage(pages.front()->id);
}

void Pages::turnBy(int pages) {
    const std::vector<const PageKind*> all = offered();
    const auto place = std::find(all.begin(), all.end(), open_) - all.begin();
    analyst_.document().setPage(all[(place + pages + std::ssize(all)) % std::ssize(all)]->id);
}

FigurePanel* Pages::panel(const std::string& kind) {
    auto* made = new FigurePanel(analyst_.document(), kind);
    connect(&spotlight_, &Spotlight::changed, made, [this, made] { made->setLit(layersOf(spotlight_.topic())); });
    connect(made, &FigurePanel::pointed, this, &Pages::pointed);
    connect(made, &FigurePanel::fillRequested, this, [this, made] {
        active_ = made;
        toggleFill();
    });
    connect(made, &FigurePanel::exportRequested, this, [this, made] {
        active_ = made;
        emit exportRequested();
    });
    return made;
}

void Pages::showTabs() {
    const QSignalBlocker quiet(tabs_);
    const std::vector<const PageKind*> parts = offered(open_->tab);
    int current = 0;
    for (int k = 0; k < tabs_->count(); ++k) {
        const QVariant id = tabs_->tabData(k);
        const bool isOpen = id.isValid() ? id == qt(open_->id) : tabs_->tabText(k) == open_->tab;
        const bool isShown =
            id.isValid() ? parts.size() > 1 && std::ranges::count(parts, &pageKind(id.toString().toStdString())) > 0
                         : !offered(tabs_->tabText(k)).empty();
        // Either call lays the bar out again, even if nothing changes.
        if (tabs_->isTabVisible(k) != isShown)
            tabs_->setTabVisible(k, isShown);
        if (const bool isHeading = !id.isValid() && isOpen && parts.size() > 1; tabs_->isTabEnabled(k) == isHeading)
            tabs_->setTabEnabled(k, !isHeading);
        current = isOpen && isShown ? k : current;
    }
    if (tabs_->currentIndex() != current || tabs_->width() != tabs_->sizeHint().width()) {
        tabs_->setCurrentIndex(current);
        tabs_->updateGeometry();
    }
    tabs_->setVisible(!isFilled() && !brief_);
}

std::vector<std::string> Pages::chosenFigures(const QWidget& page) const {
    if (isFilled())
        return {filled_};
    std::vector<std::string> named = analyst_.document().scene().figures;
    if (!brief_ || named == std::vector<std::string>{wholePage})
        return {};
    std::erase_if(
        named, [](const std::string& name) { return std::ranges::count(figureKinds(), name, &FigureKind::name) == 0; });
    return named.empty() ? std::vector{firstPanelOf(page).kind().name} : named;
}

QWidget* Pages::pageOf(const std::vector<std::string>& kinds) {
    QWidget*& page = builtOfFigures_[kinds];
    if (page != nullptr)
        return page;
    FigurePanel* first = panel(kinds.front());
    QWidget* side = nullptr;
    for (int k = 1; k < std::ssize(kinds); ++k)
        side = k == 1 ? panel(kinds[k]) : stacked({side, k - 1}, {panel(kinds[k])});
    if (side == nullptr)
        setColumn(page = new QWidget, {first});
    else
        page = beside({first, 4}, {side, 3});
    stack_->addWidget(page);
    return page;
}

void Pages::refresh() {
    Document& document = analyst_.document();
    const PageKind& wanted = pageKind(document.scene().page);
    const PageKind* open = wanted.applies(document.scene(), analyst_.traits()) ? &wanted : &pageKinds().front();
    if (std::exchange(open_, open) != open)
        filled_.clear();
    showTabs();
    QWidget*& page = built_[open->id];
    if (page == nullptr)
        stack_->addWidget(
            page = open->build({document, analyst_, [this](const std::string& kind) { return panel(kind); }}));
    const std::vector<std::string> kinds = chosenFigures(*page);
    QWidget* shown = kinds.empty() ? page : pageOf(kinds);
    // The stack would hand the focus to the page's first text box, which then swallows Undo and Copy.
    if (const bool hadFocus = stack_->isAncestorOf(window()->focusWidget()); shown != stack_->currentWidget()) {
        stack_->setCurrentWidget(shown);
        if (hadFocus)
            activePanel().setFocus();
    }
    header_->setVisible(!isScalar());
    emit layoutChanged();
}

FigurePanel& Pages::activePanel() const {
    return active_ != nullptr && active_->isVisible() ? *active_ : firstPanelOf(*stack_->currentWidget());
}

QList<FigurePanel*> Pages::panelsInView() const {
    QList<FigurePanel*> panels = stack_->currentWidget()->findChildren<FigurePanel*>();
    panels.removeIf([](const FigurePanel* panel) { return !panel->isVisible(); });
    return panels.empty() ? QList{&activePanel()} : panels;
}

void Pages::toggleFill() {
    filled_ = isFilled() ? "" : activePanel().kind().name;
    refresh();
    activePanel().setFocus();
}

void Pages::setBrief(bool brief) {
    if (std::exchange(brief_, brief) != brief)
        refresh();
}

} // namespace stabscope::ui

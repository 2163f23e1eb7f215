#include "ui/pages/pages.h"

#include "ui/controls/sections.h"
#include "ui/controls/value_control.h"

#include <QApplication>
#include <QStackedWidget>
#include <QTabBar>

#include <array>

namespace stabscope::ui {
namespace {

struct PageName {
    const char* id;
    const char* tab;
    const char* subTab;
};

constexpr std::array<PageName, 9> pageNames{{{"overview", "Overview", ""},
                                             {"scalar", "Scalar regions", "Probe"},
                                             {"scalar-disc", "Scalar regions", "ψ and χ"},
                                             {"sweeps-p", "Sweeps", "Over p"},
                                             {"sweeps-h", "Sweeps", "Over h and τ"},
                                             {"methods", "Sweeps", "Methods"},
                                             {"solution", "Solution", "Over time"},
                                             {"space", "Solution", "Over space"},
                                             {"convergence", "Convergence", ""}}};

const PageName& pageNamed(const std::string& id) {
    const auto* found =
        std::find_if(pageNames.begin(), pageNames.end(), [&](const PageName& page) { return page.id == id; });
    return found == pageNames.end() ? pageNames.front() : *found;
}

/// Painted by hand, since a style sheet would cut its whole parent off from changes of palette and font.
class FlatTabs : public QTabBar {
protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        for (int k = 0; k < count(); ++k) {
            const QRect box = tabRect(k);
            const bool current = k == currentIndex();
            if (current && hasFocus())
                painter.fillRect(box, palette().alternateBase());
            if (current)
                painter.fillRect(box.adjusted(4, box.height() - 2, -4, 0), palette().highlight());
            painter.setPen(themeOf(*this).colour(current ? Ink::Plain : Ink::Muted));
            painter.drawText(box, Qt::AlignCenter, tabText(k));
        }
    }
};

/// Widgets in a line, each with its share of the room.
QWidget* split(QBoxLayout::Direction direction, std::initializer_list<std::pair<QWidget*, int>> parts) {
    auto* widget = new QWidget;
    auto* layout = new QBoxLayout(direction, widget);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    for (const auto& [part, share] : parts)
        layout->addWidget(part, share);
    return widget;
}

QWidget* beside(QWidget* left, int leftShare, QWidget* right, int rightShare) {
    return split(QBoxLayout::LeftToRight, {{left, leftShare}, {right, rightShare}});
}

QWidget* stacked(QWidget* top, QWidget* bottom, int topShare = 1) {
    return split(QBoxLayout::TopToBottom, {{top, topShare}, {bottom, 1}});
}

/// Switches a panel between the solution and, where the exact one is known, its error.
FigurePanel* withErrorSwitch(Document& document, FigurePanel* panel) {
    QToolButton* button = glyphButton("", "Switch between the solution and its error", [] {});
    button->setCheckable(true);
    panel->addCornerWidget(button);
    const auto update = [=](const Scene& scene) {
        const bool error = !scene.problem().exact.empty() && !button->isChecked();
        button->setVisible(!scene.problem().exact.empty());
        button->setText(error ? "solution" : "error");
        panel->setKind(error ? "error" : "solution");
    };
    QObject::connect(button, &QToolButton::toggled, panel, [&document, update] { update(document.scene()); });
    follow(document, panel, update);
    return panel;
}

/// Shows a panel only for the problems that it has something to say about.
QWidget* onlyIf(Document& document, QWidget* panel, const std::function<bool(const Problem&)>& applies) {
    follow(document, panel, [=](const Scene& scene) {
        if (panel->parentWidget() != nullptr || !applies(scene.problem()))
            panel->setVisible(applies(scene.problem()));
    });
    return panel;
}

/// Where the run ends and how it starts, then `more`.
QWidget* runBar(Document& document, const QList<QWidget*>& more = {}) {
    auto* bar = new QWidget;
    auto* errors = new InkLabel(Ink::Field, 0.92);
    EntryBox* end = optionBox(document, "t-end", "end of the run", *errors);
    end->setColumns(7);
    QComboBox* start = comboBox("start");
    start->addItems({"restart", "history"});
    start->setToolTip("restart keeps the method's order when the history has a kink; history starts as the paper does");
    QObject::connect(start, &QComboBox::textActivated, bar,
                     [&document](const QString& text) { document.setOption("start", text.toStdString()); });
    follow(document, start, [start](const Scene& scene) { start->setCurrentText(qt(nameOf(scene.settings.start))); });
    auto* layout = new QVBoxLayout(bar);
    layout->setContentsMargins(8, 2, 4, 0);
    const QList<QWidget*> widgets = QList<QWidget*>{new QLabel("run to t ="), end, new QLabel("  start"), start} + more;
    layout->addLayout(row(widgets, more.empty() ? -1 : static_cast<int>(widgets.size()) - 1));
    layout->addWidget(errors);
    return bar;
}

QList<QWidget*> spaceControls(Document& document) {
    QComboBox* field = comboBox("field");
    QObject::connect(field, &QComboBox::activated, field,
                     [&document](int index) { document.setOption("field", std::to_string(index + 1)); });
    auto* time = new ValueControl(document, optionBinding(document, "time", "  profile at t", "time of the profile"));
    follow(document, field, [=](const Scene& scene) {
        const std::vector<std::string> names =
            scene.problem().grid ? scene.problem().grid->fields : std::vector<std::string>{"y"};
        field->clear();
        for (const std::string& name : names)
            field->addItem(qt(name));
        field->setCurrentIndex(static_cast<int>(scene.choices.field) - 1);
        field->setEnabled(names.size() > 1);
        time->setSpan({{0, std::max(scene.settings.tEnd, scene.settings.h)}});
        time->display(scene.choices.time);
    });
    return {new QLabel("  field"), field, time};
}

} // namespace

Pages::Pages(Document& document, QWidget* header)
    : document_(document), header_(header), tabs_(new FlatTabs), subTabs_(new FlatTabs), stack_(new QStackedWidget) {
    for (const auto& [name, id] : tabs())
        tabs_->setTabData(tabs_->addTab(name), qt(id));
    tabs_->setAccessibleName("Tabs");
    subTabs_->setAccessibleName("Pages of this tab");
    for (QTabBar* bar : {tabs_, subTabs_}) {
        bar->setExpanding(false);
        connect(bar, &QTabBar::currentChanged, this,
                [this, bar](int index) { document_.setPage(bar->tabData(index).toString().toStdString()); });
    }
    QHBoxLayout* bars = row({tabs_});
    bars->addWidget(subTabs_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 0, 4, 0);
    layout->setSpacing(2);
    layout->addLayout(bars);
    layout->addWidget(header_);
    layout->addWidget(stack_, 1);
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* now) {
        if (auto* focused = qobject_cast<FigurePanel*>(now); focused != nullptr && isAncestorOf(focused))
            active_ = focused;
    });
    follow(document, this, [this](const Scene& scene) {
        if (std::exchange(shown_, scene.page) != scene.page) {
            filled_ = false;
            refresh();
        }
    });
}

std::vector<std::pair<QString, std::string>> Pages::tabs() {
    std::vector<std::pair<QString, std::string>> all;
    for (const PageName& page : pageNames)
        if (all.empty() || all.back().first != page.tab)
            all.emplace_back(page.tab, page.id);
    return all;
}

std::vector<std::string> Pages::pageIds() {
    std::vector<std::string> ids;
    ids.reserve(pageNames.size());
    for (const PageName& page : pageNames)
        ids.emplace_back(page.id);
    return ids;
}

bool Pages::isScalar() const {
    return shown_.starts_with("scalar");
}

FigurePanel* Pages::panel(const std::string& kind) {
    auto* made = new FigurePanel(document_, kind);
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

QWidget* Pages::build(const std::string& id) {
    const auto under = [](QWidget* bar, QWidget* figures) {
        return split(QBoxLayout::TopToBottom, {{bar, 0}, {figures, 1}});
    };
    if (id == "scalar")
        return beside(panel("gamma"), 3, stacked(panel("probe-roots"), panel("probe-solution")), 2);
    if (id == "scalar-disc")
        return beside(stacked(panel("gamma"), panel("chi")), 1, stacked(panel("psi-branches"), panel("psi-slope")), 1);
    if (id == "sweeps-p")
        return beside(stacked(panel("sweep-p"), panel("sweep-p-step")), 1, panel("fields"), 1);
    if (id == "sweeps-h")
        return beside(panel("map"), 6, stacked(panel("sweep-h"), panel("roots")), 5);
    if (id == "methods")
        return beside(panel("plane"), 1, stacked(methodsTable(document_), panel("psi")), 1);
    if (id == "solution")
        return under(runBar(document_),
                     beside(stacked(panel("solution"), onlyIf(document_, panel("error"),
                                                              [](const Problem& p) { return !p.exact.empty(); })),
                            3,
                            stacked(panel("phase"),
                                    onlyIf(document_, panel("linearisation"), std::mem_fn(&Problem::isNonlinear))),
                            2));
    if (id == "space")
        return under(runBar(document_, spaceControls(document_)),
                     beside(stacked(panel("heatmap"), panel("profile")), 5, panel("surface"), 6));
    if (id == "convergence")
        return under(runBar(document_), beside(panel("convergence"), 1, convergenceTable(document_), 1));
    return beside(panel("plane"), 3, stacked(panel("psi"), withErrorSwitch(document_, panel("solution"))), 2);
}

void Pages::refresh() {
    const PageName& open = pageNamed(shown_);
    const QSignalBlocker quietTabs(tabs_);
    const QSignalBlocker quietSubTabs(subTabs_);
    for (int k = 0; k < tabs_->count(); ++k)
        if (tabs_->tabText(k) == open.tab)
            tabs_->setCurrentIndex(k);
    if (subTabs_->property("tab") != open.tab) {
        subTabs_->setProperty("tab", open.tab);
        while (subTabs_->count() > 0)
            subTabs_->removeTab(0);
        for (const PageName& page : pageNames)
            if (std::string_view(page.tab) == open.tab && *page.subTab != 0)
                subTabs_->setTabData(subTabs_->addTab(page.subTab), page.id);
    }
    for (int k = 0; k < subTabs_->count(); ++k)
        if (subTabs_->tabData(k) == open.id)
            subTabs_->setCurrentIndex(k);
    if (!built_.contains(open.id))
        stack_->addWidget(built_[open.id] = build(open.id));
    // The stack would hand the focus to the page's first text box, which then swallows Undo and Copy.
    const bool hadFocus = stack_->isAncestorOf(window()->focusWidget());
    stack_->setCurrentWidget(filled_ ? filling_ : built_[open.id]);
    if (hadFocus)
        activePanel().setFocus();
    header_->setVisible(!isScalar());
    tabs_->setVisible(!filled_);
    subTabs_->setVisible(!filled_ && subTabs_->count() > 0);
    emit layoutChanged();
}

FigurePanel& Pages::activePanel() const {
    if (filled_)
        return *filling_;
    return active_ != nullptr && active_->isVisible() ? *active_ : *stack_->currentWidget()->findChild<FigurePanel*>();
}

void Pages::toggleFill() {
    if (!filled_) {
        const std::string kind = activePanel().kind().name;
        if (filling_ == nullptr)
            stack_->addWidget(filling_ = panel(kind));
        filling_->setKind(kind);
    }
    filled_ = !filled_;
    refresh();
    activePanel().setFocus();
}

} // namespace stabscope::ui

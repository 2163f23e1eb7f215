#include "ui/controls/controls.h"
#include "ui/controls/flat_tabs.h"
#include "ui/pages/arrangement.h"
#include "ui/pages/page_list.h"

namespace stabscope::ui {
namespace {

/// A figure over time, under the tabs that choose it.
QWidget* companion(const PageKit& kit) {
    Document& document = kit.document;
    FigurePanel* panel = kit.panel(companionNames.front());
    auto* tabs = new FlatTabs("Figure over time");
    for (const QString name : companionNames)
        tabs->addTab(name.front().toUpper() + name.sliced(1));
    QObject::connect(tabs, &QTabBar::currentChanged, tabs,
                     [&document](int index) { document.setOption("companion", companionNames[index]); });
    follow(document, tabs, [=](const Scene& scene) {
        const bool hasError = !scene.problem().exact.empty();
        const auto shown =
            static_cast<int>(scene.companion == Companion::Error && !hasError ? Companion::Solution : scene.companion);
        const QSignalBlocker quiet(tabs);
        if (constexpr auto error = static_cast<int>(Companion::Error); hasError != (tabs->count() > error))
            hasError ? static_cast<void>(tabs->addTab("Error")) : tabs->removeTab(error);
        tabs->setCurrentIndex(shown);
        panel->setKind(companionNames[shown]);
    });
    return stacked({tabs, 0}, {panel});
}

} // namespace

QWidget* overviewPage(const PageKit& kit) {
    // Any narrower, as beside the editor, and the plane is better off alone.
    constexpr double roomForThree = 54;
    FigurePanel* plane = kit.panel("plane");
    return beside({plane, 3}, {stacked({kit.panel("psi"), 5}, {companion(kit), 6}), 2}, roomForThree,
                  WhenNarrow::KeepLeft);
}

} // namespace stabscope::ui

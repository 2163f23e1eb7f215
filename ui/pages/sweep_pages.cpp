#include "ui/pages/arrangement.h"
#include "ui/pages/page_list.h"

namespace stabscope::ui {

QWidget* powerSweepPage(const PageKit& kit) {
    return beside({stacked({kit.panel("sweep-p")}, {kit.panel("sweep-p-step")})}, {kit.panel("fields")});
}

QWidget* stepSweepPage(const PageKit& kit) {
    return beside({kit.panel("map"), 6}, {stacked({kit.panel("sweep-h")}, {kit.panel("roots")}), 5});
}

} // namespace stabscope::ui

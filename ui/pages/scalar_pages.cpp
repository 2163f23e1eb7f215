#include "ui/pages/arrangement.h"
#include "ui/pages/page_list.h"

namespace stabscope::ui {

QWidget* probePage(const PageKit& kit) {
    return beside({kit.panel("gamma"), 3}, {stacked({kit.panel("probe-roots")}, {kit.panel("probe-solution")}), 2});
}

QWidget* discPage(const PageKit& kit) {
    return beside({stacked({kit.panel("gamma")}, {kit.panel("chi")})},
                  {stacked({kit.panel("psi-branches")}, {kit.panel("psi-slope")})});
}

} // namespace stabscope::ui

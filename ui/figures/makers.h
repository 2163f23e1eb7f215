#pragma once

// What the functions behind the kinds of figure share.
#include "ui/figures/kinds.h"
#include "ui/figures/styles.h"

namespace stabscope::ui {

[[nodiscard]] Figure rootsPlane(const Roots& roots);

} // namespace stabscope::ui

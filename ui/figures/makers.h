#pragma once

// What the functions behind the kinds of figure share.
#include "ui/figures/kinds.h"
#include "ui/figures/styles.h"

namespace stabscope::ui {

constexpr const char* snapshotRemark = "This is of a snapshot at t = 0, which proves nothing.";

[[nodiscard]] Figure rootsPlane(const Roots& roots);

} // namespace stabscope::ui

#pragma once

#include "ui/export/page.h"
#include "ui/figures/kinds.h"

namespace stabscope::ui {

/// The arguments of the `stabscope plot` command that makes this figure again.
[[nodiscard]] std::vector<std::string> plotArguments(const FigureKind& kind, const Scene& scene, const Page& page,
                                                     const std::string& output);

/// "stabscope" and the arguments, quoted for a POSIX shell.
[[nodiscard]] std::string commandLine(const std::vector<std::string>& arguments);

} // namespace stabscope::ui

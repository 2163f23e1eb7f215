#pragma once

#include "core/linalg/matrix.h"

#include <string_view>

namespace stabscope {

/// CSV, TSV, spreadsheet cells and columns of numbers, with or without titles, a header and row labels.
[[nodiscard]] Matrix readTable(std::string_view text);

} // namespace stabscope

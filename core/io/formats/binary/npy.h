#pragma once

#include "core/linalg/matrix.h"

#include <string_view>

namespace stabscope {

[[nodiscard]] bool isNpy(std::string_view bytes);

/// A NumPy array of any numeric type with at most two dimensions. One dimension makes a row.
[[nodiscard]] Matrix readNpy(std::string_view bytes);

} // namespace stabscope

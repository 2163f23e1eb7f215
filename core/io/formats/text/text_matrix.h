#pragma once

#include "core/linalg/matrix.h"

#include <string>

namespace stabscope {

/// Recognises the form of a text, as decodeText returns it, and hands it to that form's reader.
[[nodiscard]] Matrix readTextMatrix(std::string decoded);

} // namespace stabscope

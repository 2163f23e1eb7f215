#pragma once

#include "core/io/formats/variables.h"

#include <string_view>

namespace stabscope {

/// Whether this is what Octave's `save -text` writes.
[[nodiscard]] bool isOctave(std::string_view text);
[[nodiscard]] Contents octaveVariables(std::string_view text);

} // namespace stabscope

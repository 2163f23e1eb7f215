#pragma once

#include "core/io/formats/text/octave_records.h"
#include "core/io/formats/variables.h"

#include <string_view>

namespace stabscope {

/// The variables of Octave's `save -text`, and the members of their structures.
[[nodiscard]] Contents octaveVariables(std::string_view text);

} // namespace stabscope

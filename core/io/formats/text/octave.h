#pragma once

#include "core/io/formats/variables.h"
#include "core/linalg/matrix.h"

#include <string_view>

namespace stabscope {

/// Whether this is what Octave's `save -text` writes.
[[nodiscard]] bool isOctave(std::string_view text);
[[nodiscard]] std::vector<Variable> octaveVariables(std::string_view text);

/// `variable` may be empty when there is only one matrix.
[[nodiscard]] Matrix readOctave(std::string_view text, const std::string& variable);

} // namespace stabscope

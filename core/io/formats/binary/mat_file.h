#pragma once

#include "core/io/formats/variables.h"
#include "core/linalg/matrix.h"

#include <filesystem>
#include <string_view>

namespace stabscope {

/// These take the path, which matio opens, and the file's bytes, which are checked before it does.
/// They can be called from several threads. `variable` may be empty when there is only one matrix.
[[nodiscard]] std::vector<Variable> matFileVariables(const std::filesystem::path& path, std::string_view bytes);
[[nodiscard]] Matrix readMatFile(const std::filesystem::path& path, std::string_view bytes,
                                 const std::string& variable);

} // namespace stabscope

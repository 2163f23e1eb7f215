#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace stabscope {

/// The whole file. Throws InputError, with the path, when it cannot be read or has more than `limit` bytes.
[[nodiscard]] std::string readBytes(const std::filesystem::path& path, std::int64_t limit);

/// UTF-8 with \n line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends.
/// Throws InputError for bytes that are not text.
[[nodiscard]] std::string decodeText(std::string_view bytes);

} // namespace stabscope

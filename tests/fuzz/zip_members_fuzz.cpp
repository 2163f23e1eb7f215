#include "tests/core/io/archive_writer.h"
#include "tests/fuzz/matrix_contract.h"

#include <cstdint>

/// The insides of .npz and .xlsx files, which checksums hide from container_fuzz. A line `--name` starts each member.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    constexpr std::string_view mark = "\n--";
    const std::string_view input(reinterpret_cast<const char*>(data), size);
    stabscope::PackedFiles files;
    for (std::size_t at = input.find(mark); at != std::string_view::npos;) {
        const std::size_t start = at + mark.size();
        at = input.find(mark, start);
        const std::string_view member = input.substr(start, at - start);
        if (const std::size_t lineEnd = member.find('\n');
            lineEnd != std::string_view::npos && member[0] != '\0' && lineEnd > 0)
            files.emplace_back(member.substr(0, lineEnd), member.substr(lineEnd + 1));
    }
    stabscope::requireMatricesOrRefusals(stabscope::zipped(files, false));
    return 0;
}

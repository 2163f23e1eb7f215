#pragma once

#include "core/support/error.h"

#include <cstdint>
#include <string_view>
#include <vector>

namespace stabscope {

/// Whether these are the bytes of a MATLAB file, v4 to v7.3.
[[nodiscard]] bool isMatFile(std::string_view bytes);

[[nodiscard]] InputError damagedMatFile(std::string_view fault);

/// The outer layer of a MATLAB file. matio trusts the sizes in it and ignores its checksums, so they are checked here.
class MatContainer {
public:
    /// Throws when a file of v5 to v7 is cut short. `bytes` must outlive the container.
    explicit MatContainer(std::string_view bytes);

    /// Throws unless variable number `place` is undamaged, as far as that shows, and has room for so many entries.
    void requireIntact(std::size_t place, std::int64_t entries) const;

private:
    struct Element {
        std::string_view content;
        bool compressed = false;
    };

    std::string_view bytes_;
    std::vector<Element> elements_; ///< one for each variable, in v5 to v7
};

} // namespace stabscope

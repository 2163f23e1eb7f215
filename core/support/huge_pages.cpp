#include "core/support/huge_pages.h"

#include <sys/mman.h>

#include <memory>

namespace stabscope {

void preferHugePages(void* start, std::size_t bytes) {
    constexpr std::size_t hugePage = std::size_t{2} << 20;
    // It is only advice, so a refusal changes nothing.
    if (bytes >= 4 * hugePage && std::align(hugePage, hugePage, start, bytes) != nullptr)
        madvise(start, bytes / hugePage * hugePage, MADV_HUGEPAGE);
}

} // namespace stabscope

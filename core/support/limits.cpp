#include "core/support/limits.h"

#include "core/support/error.h"

#include <fmt/format.h>

namespace stabscope::limits {

void require(double amount, std::int64_t limit, std::string_view what) {
    if (!(amount <= static_cast<double>(limit)))
        throw InputError(fmt::format("{:.12g} {} are past the limit of {}", amount, what, limit));
}

} // namespace stabscope::limits

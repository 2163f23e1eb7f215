#pragma once

#include "core/io/formats/text/table_rows.h"

namespace stabscope {

/// Where the entries of a table are, among its titles, header, row labels and footer.
struct TableLayout {
    std::size_t firstRow = 0;
    std::size_t endRow = 0; ///< one past the last
    std::size_t firstColumn = 0;
};

/// Leaves out only what cannot be entries; the reader complains about anything doubtful that remains.
/// Throws when there are no numbers at all.
[[nodiscard]] TableLayout findLayout(const TableRows& rows);

} // namespace stabscope

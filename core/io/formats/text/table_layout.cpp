#include "core/io/formats/text/table_layout.h"

#include "core/io/formats/entry.h"
#include "core/io/formats/text/number_style.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace stabscope {
namespace {

using CellSpan = std::span<const std::string_view>;

/// Whether the cell is meant as an entry, even a bad one such as NaN, 1e999 or 1.2.3.
/// A bare i or j is left out, as it is a common heading.
bool isValue(std::string_view cell) {
    cell = unquoted(cell);
    if (isMissingValue(cell) || cell == "...")
        return true;
    return containsDigit(cell) && !isDate(cell) &&
           (NumberStyle::isNumber(cell) ||
            (startsLikeNumber(cell) && cell.find_first_not_of("0123456789.,+-eE%/") == std::string_view::npos));
}

bool isEmpty(std::string_view cell) {
    return unquoted(cell).empty();
}

bool isWord(std::string_view cell) {
    return !isEmpty(cell) && !isValue(cell);
}

bool isEntry(std::string_view cell) {
    return NumberStyle::isNumber(unquoted(cell));
}

/// Whether the cells are first, first + 1, and so on.
bool countsFrom(CellSpan cells, int first) {
    return !cells.empty() && std::all_of(cells.begin(), cells.end(), [&](std::string_view cell) {
        return parseEntry(unquoted(cell)) == Complex(first++);
    });
}

bool counts(CellSpan cells) {
    return countsFrom(cells, 0) || countsFrom(cells, 1);
}

/// What a row consists of.
struct Census {
    Census() = default;
    explicit Census(const Cells& cells)
        : width(cells.size()), margin(std::find_if_not(cells.begin(), cells.end(), isEmpty) - cells.begin()),
          values(std::count_if(cells.begin(), cells.end(), isValue)),
          words(std::count_if(cells.begin(), cells.end(), isWord)),
          startsWithWord(margin < width && isWord(cells[margin])),
          allEntries(std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(margin), cells.end(), isEntry)) {}

    std::size_t width = 0;
    std::size_t margin = 0; ///< empty cells at the start
    std::size_t values = 0;
    std::size_t words = 0;
    bool startsWithWord = false;
    bool allEntries = false;
};

/// Whether a row is a title, header or footer, and not a row like `typical` with a mistake in it.
bool isProse(const Census& row, const Census& typical) {
    if (row.words == 0 || row.allEntries)
        return row.width == 0;
    const std::size_t labels = typical.startsWithWord ? 1 : 0;
    return row.values == 0 || row.words > row.values + labels ||
           (labels == 0 && row.width != typical.width && row.words >= row.values);
}

class LayoutFinder {
public:
    explicit LayoutFinder(const TableRows& rows) : rows_(rows), layout_{0, rows.size(), 0} {}

    TableLayout find() {
        findTypicalRow();
        dropProse();
        dropMargin();
        if (hasNumberedHeader())
            ++layout_.firstRow;
        if (hasRowLabels())
            ++layout_.firstColumn;
        return layout_;
    }

private:
    /// The last one with the most values.
    void findTypicalRow() {
        for (const std::size_t row : rows_.sample())
            if (const Census census(rows_.cells(row));
                census.values >= typical_.values && (census.values > 0 || census.allEntries))
                typical_ = census;
        if (rows_.size() == 0)
            throw InputError("the matrix is empty");
        if (typical_.width == 0)
            throw errorAt(rows_.line(0).number,
                          fmt::format("there are no numbers in {}; a matrix looks like [1 2; 3 4]",
                                      inQuotes(trimmed(rows_.line(0).text))));
    }

    void dropProse() {
        while (height() > 1 && isProse(Census(rows_.cells(layout_.firstRow)), typical_))
            ++layout_.firstRow;
        // A last row of the full width is more likely a row gone wrong than a footer.
        while (height() > 1) {
            const Census last(rows_.cells(layout_.endRow - 1));
            if (!isProse(last, typical_) || last.width == typical_.width)
                break;
            --layout_.endRow;
        }
        const Cells top = rows_.cells(layout_.firstRow);
        if (height() > 1 && top.size() == 2 && unquoted(top[0]) == "i" && unquoted(top[1]) == "j")
            throw errorAt(rows_.line(layout_.firstRow).number,
                          "i and j can be headings or imaginary units; remove the line, or write 1i");
    }

    /// A table need not start in the spreadsheet's first column.
    void dropMargin() {
        layout_.firstColumn = typical_.margin;
        for (std::size_t row = layout_.firstRow; row < layout_.endRow && layout_.firstColumn > 0; ++row) {
            const Cells cells = rows_.cells(row);
            const auto margin = std::find_if_not(cells.begin(), cells.end(), isEmpty) - cells.begin();
            layout_.firstColumn = std::min(layout_.firstColumn, static_cast<std::size_t>(margin));
        }
    }

    /// Whether the first row is column numbers, as pandas writes them.
    [[nodiscard]] bool hasNumberedHeader() const {
        const Cells top = cellsOf(layout_.firstRow);
        if (height() < 2 || top.empty())
            return false;
        const auto labels = [&] { return firstCells(layout_.firstRow + 1); };
        if (top.size() + 1 == width()) // no corner
            return (countsFrom(top, 0) && countsFrom(labels(), 0)) || (counts(top) && areNames(labels())) ||
                   (top[0].starts_with('"') && counts(top) && counts(labels()));
        if (top.size() != width())
            return false;
        const CellSpan headings = CellSpan(top).subspan(1);
        if (isEmpty(top[0])) {
            const Cells column = labels();
            return areNames(column) || (counts(headings) && counts(column)) ||
                   std::equal(headings.begin(), headings.end(), column.begin(), column.end());
        }
        if (isWord(top[0])) // a named corner; above named rows only the shape shows that this is not one of them
            return counts(headings) && (counts(labels()) || (height() == width() && areNames(labels())));
        // Without an index nothing marks the header but that it is the one row too many for a square.
        return top.size() > 1 && countsFrom(top, 0) && height() == width() + 1;
    }

    [[nodiscard]] bool hasRowLabels() const {
        if (width() < 2)
            return false;
        const Cells top = cellsOf(layout_.firstRow);
        if (layout_.firstRow == 0)
            return height() > 1 && typical_.startsWithWord && areNames(firstCells(0));
        const Cells header = cellsOf(layout_.firstRow - 1);
        const bool emptyCorner = header.size() >= width() && isEmpty(header[0]) && !isEmpty(header[1]);
        if (emptyCorner || (typical_.startsWithWord && areNames(firstCells(layout_.firstRow))))
            return true;
        // Row numbers look like entries, so they need a header that fits and one more sign.
        if (header.size() != width() && header.size() + 1 != width())
            return false;
        const bool onlyLabelQuoted = top.size() > 1 && top[0].starts_with('"') && !top[1].starts_with('"');
        const bool numberedHeader = counts(CellSpan(header).last(width() - 1));
        return onlyLabelQuoted || ((numberedHeader || height() + 1 == width()) && header.size() > 1 &&
                                   counts(firstCells(layout_.firstRow)));
    }

    static bool areNames(const Cells& cells) {
        return std::all_of(cells.begin(), cells.end(), isWord) && !std::all_of(cells.begin(), cells.end(), isEntry);
    }

    [[nodiscard]] std::size_t height() const { return layout_.endRow - layout_.firstRow; }
    [[nodiscard]] std::size_t width() const { return typical_.width - layout_.firstColumn; }

    [[nodiscard]] Cells cellsOf(std::size_t row) const {
        const Cells cells = rows_.cells(row);
        return {cells.begin() + static_cast<std::ptrdiff_t>(std::min(layout_.firstColumn, cells.size())), cells.end()};
    }

    [[nodiscard]] Cells firstCells(std::size_t firstRow) const {
        Cells column;
        for (std::size_t row = firstRow; row < layout_.endRow; ++row) {
            const Cells cells = cellsOf(row);
            column.push_back(cells.empty() ? "" : cells[0]);
        }
        return column;
    }

    const TableRows& rows_;
    TableLayout layout_;
    Census typical_;
};

} // namespace

TableLayout findLayout(const TableRows& rows) {
    return LayoutFinder(rows).find();
}

} // namespace stabscope

#include "core/io/formats/text/octave.h"

#include "core/io/formats/entry.h"
#include "core/io/formats/matrix_builder.h"
#include "core/io/formats/scanning.h"
#include "core/support/limits.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace stabscope {
namespace {

/// A line `# key: value`.
struct Field {
    std::string_view key;
    std::string_view value;
};

std::optional<Field> parseField(std::string_view line) {
    if (!take(line, "#") && !take(line, "%"))
        return std::nullopt;
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos)
        return std::nullopt;
    return Field{trimmed(line.substr(0, colon)), trimmed(line.substr(colon + 1))};
}

/// The words of a variable's data, across lines, up to the next variable.
class Words {
public:
    explicit Words(const Lines& lines) : lines_(lines) {}

    /// It is empty at the end.
    std::string_view next() {
        std::string_view word = takeWord(line_.text);
        while (word.empty() && !ended_) {
            const std::optional<Line> line = lines_.next();
            ended_ = !line || isComment(line->text);
            if (line && !ended_)
                line_ = *line;
            word = takeWord(line_.text);
        }
        return word;
    }

    [[nodiscard]] std::int64_t line() const { return line_.number; }

private:
    Lines lines_;
    Line line_;
    bool ended_ = false;
};

/// A value as it is saved: its name, its fields, and then its data.
struct Record {
    std::string_view name;
    std::int64_t line = 0;
    std::map<std::string_view, std::string_view> fields;
    Lines data{""};

    [[nodiscard]] std::string_view type() const {
        std::string_view type = fields.contains("type") ? fields.at("type") : "";
        take(type, "global ");
        return type;
    }
    [[nodiscard]] std::optional<std::int64_t> count(std::string_view key) const {
        return fields.contains(key) ? parseCount(fields.at(key)) : std::nullopt;
    }
    [[nodiscard]] bool isScalar() const { return type().ends_with("scalar") || type() == "bool"; }
};

Record readRecord(std::string_view name, std::int64_t line, Lines& lines) {
    Record record{name, line};
    while (true) {
        record.data = lines;
        const std::optional<Field> field = parseField(lines.next().value_or(Line{}).text);
        if (!field || field->key == "name") {
            lines = record.data;
            return record;
        }
        record.fields.emplace(field->key, field->value);
    }
}

/// The variables. The members of structures and cells are saved in the same way, and are left out.
std::vector<Record> readRecords(std::string_view text) {
    std::vector<Record> records;
    std::int64_t membersToCome = 0;
    Lines lines(text);
    while (const std::optional<Line> line = lines.next()) {
        const std::optional<Field> field = parseField(line->text);
        if (!field || field->key != "name")
            continue;
        const Record record = readRecord(field->value, line->number, lines);
        if (record.name != "<cell-element>") {
            if (membersToCome > 0)
                --membersToCome;
            else
                records.push_back(record);
            limits::require(static_cast<double>(records.size()), limits::unknowns, "variables");
        }
        if (record.type().ends_with("struct") || record.type() == "class") {
            // The number of members comes after the structure's own dimensions, when it has any.
            Lines ahead = record.data;
            const Record rest = record.fields.contains("ndims") && ahead.next() ? readRecord("", 0, ahead) : record;
            membersToCome += std::min(rest.count("length").value_or(0), limits::unknowns);
        }
    }
    return records;
}

std::string octaveObstacle(const Record& record) {
    const std::string_view type = record.type();
    if (contains(type, "range") || contains(type, "permutation"))
        return fmt::format("is saved as a {}, which full() turns into a matrix", type);
    if (!record.isScalar() && !type.ends_with("matrix"))
        return fmt::format("has the type {}", inQuotes(type));
    if (record.count("ndims").value_or(2) != 2)
        return "has more than two dimensions";
    return type == "null_matrix" || record.count("rows") == 0 || record.count("columns") == 0 ? "is empty" : "";
}

class RecordReader {
public:
    explicit RecordReader(const Record& record) : record_(record), words_(record.data) {}

    Matrix read() {
        const bool byColumns = record_.fields.contains("ndims");
        const Shape shape = record_.isScalar() ? Shape{1, 1}
                            : byColumns        ? Shape{nextCount(), nextCount()}
                                               : Shape{field("rows"), field("columns")};
        if (record_.type().starts_with("sparse")) {
            readSparse(shape);
        } else if (contains(record_.type(), "diagonal")) {
            requireShape(shape, 0);
            for (Index k = 0; k < std::min(shape.rows, shape.columns); ++k)
                readValue({k, k});
        } else {
            const std::int64_t count = requireDenseShape(shape);
            for (Index k = 0; k < count; ++k)
                readValue(positionOf(k, shape, byColumns));
        }
        if (!words_.next().empty())
            throw errorAt(words_.line(), inQuotes(record_.name) + " has more entries than its header says");
        return builder_.finish(shape);
    }

private:
    [[nodiscard]] std::int64_t field(std::string_view key) const {
        if (const std::optional<std::int64_t> count = record_.count(key))
            return *count;
        throw errorAt(record_.line,
                      fmt::format("{} needs a line \"# {}:\" with a number", inQuotes(record_.name), key));
    }

    std::string_view nextWord() {
        const std::string_view word = words_.next();
        if (word.empty())
            throw errorAt(std::max(words_.line(), record_.line),
                          inQuotes(record_.name) + " has fewer entries than its header says");
        return word;
    }

    std::int64_t nextCount() {
        const std::string_view word = nextWord();
        if (const std::optional<std::int64_t> count = parseCount(word))
            return *count;
        throw errorAt(words_.line(), inQuotes(word) + " is not a size or an index");
    }

    void readValue(Position position) {
        const std::string_view word = nextWord();
        const std::optional<Complex> value = parseEntryOrPair(word);
        if (!value)
            throw badEntry(words_.line(), position, word);
        builder_.add(position, *value);
    }

    void readSparse(Shape shape) {
        const std::int64_t count = field("nnz");
        requireShape(shape, count);
        for (std::int64_t k = 0; k < count; ++k) {
            const std::int64_t row = nextCount();
            const std::int64_t column = nextCount();
            if (row < 1 || row > shape.rows || column < 1 || column > shape.columns)
                throw errorAt(words_.line(), fmt::format("row {}, column {} is outside the {}×{} matrix", row, column,
                                                         shape.rows, shape.columns));
            readValue({row - 1, column - 1});
        }
    }

    const Record& record_;
    Words words_;
    MatrixBuilder builder_;
};

} // namespace

bool isOctave(std::string_view text) {
    Lines lines(text);
    std::string_view previousKey;
    for (std::optional<Line> line = lines.next(); line && isComment(line->text); line = lines.next()) {
        const std::string_view key = parseField(line->text).value_or(Field{}).key;
        if (previousKey == "name" && key == "type")
            return true;
        previousKey = key;
    }
    return false;
}

Contents octaveVariables(std::string_view text) {
    Contents variables;
    for (const Record& record : readRecords(text))
        addVariable(variables, {std::string(record.name), octaveObstacle(record),
                                [record] { return MatrixReading{RecordReader(record).read()}; }});
    return variables;
}

} // namespace stabscope

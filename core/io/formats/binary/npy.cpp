#include "core/io/formats/binary/npy.h"

#include "core/io/formats/binary_number.h"
#include "core/io/formats/matrix_builder.h"
#include "core/io/formats/scanning.h"
#include "core/io/text_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

namespace stabscope {
namespace {

constexpr std::string_view magic = "\x93NUMPY";
constexpr int newestVersion = 3;

InputError damagedHeader(std::string_view fault) {
    return InputError(fmt::format("the .npy header is damaged: {}", fault));
}

std::string_view takeBytes(std::string_view& bytes, std::size_t count) {
    if (bytes.size() < count)
        throw damagedHeader("the file ends within it");
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
}

/// Removes all that comes before the data, and returns the header: a Python dictionary.
std::string takeHeader(std::string_view& bytes) {
    takeBytes(bytes, magic.size());
    const auto version = static_cast<int>(decodeUnsigned(takeBytes(bytes, 2).substr(0, 1), false));
    if (version < 1 || version > newestVersion)
        throw InputError(fmt::format("version {} of the .npy format is not known", version));
    const std::size_t length = decodeUnsigned(takeBytes(bytes, version == 1 ? 2 : 4), false);
    return decodeText(takeBytes(bytes, length));
}

/// The header from the value of `key` on.
std::string_view valueOf(std::string_view header, std::string_view key) {
    const std::size_t colon = header.find(':', header.find(key));
    if (colon == std::string_view::npos)
        throw damagedHeader(fmt::format("{} is missing", key));
    return trimmed(header.substr(colon + 1));
}

Shape readShape(std::string_view value) {
    if (!take(value, "("))
        throw damagedHeader("the shape is not a tuple");
    Shape shape{1, 1};
    int dimensions = 0;
    for (skipSpace(value); !take(value, ")"); ++dimensions) {
        const std::string_view digits = takeWhile(value, isDigit);
        if (digits.empty())
            throw damagedHeader("the shape is not a tuple of sizes");
        shape = {shape.columns, parseCount(digits).value_or(std::numeric_limits<Index>::max())};
        takeWhile(value, [](char c) { return c == 'L' || c == ',' || isSpace(c); }); // Python 2 writes 3L
    }
    if (dimensions > 2)
        throw InputError(fmt::format("the array has {} dimensions, and a matrix has two; save one slice", dimensions));
    return shape;
}

/// A dtype such as '<f8' or '>c16'.
class ElementType {
public:
    explicit ElementType(std::string_view value) {
        if (!take(value, "'") && !take(value, "\""))
            throw InputError("the array holds records, not numbers; save one field");
        const std::string_view name = value.substr(0, value.find_first_of("'\""));
        std::string_view rest = name;
        const std::string_view order = takeWhile(rest, [](char c) { return contains("<>|=", {&c, 1}); });
        const std::string_view kind = takeWhile(rest, isLetter);
        swapped_ = order == (std::endian::native == std::endian::little ? ">" : "<");
        complex_ = kind == "c";
        partBytes_ = parseCount(rest).value_or(0) / (complex_ ? 2 : 1);
        if (isOneOf(kind, "b u i f c"))
            decoder_ = decoderFor(kind == "i"            ? NumberKind::Signed
                                  : isOneOf(kind, "b u") ? NumberKind::Unsigned
                                                         : NumberKind::Float,
                                  partBytes_);
        if (decoder_ == nullptr)
            throw InputError(fmt::format("the array's type {} is not a known type of numbers; convert it with "
                                         "astype(float) or astype(complex)",
                                         inQuotes(name)));
    }

    [[nodiscard]] std::size_t bytes() const { return partBytes_ * (complex_ ? 2 : 1); }
    [[nodiscard]] Complex decode(const char* element) const {
        return {decodePart(element), complex_ ? decodePart(element + partBytes_) : 0};
    }

private:
    [[nodiscard]] double decodePart(const char* part) const {
        if (!swapped_)
            return decoder_(part);
        std::array<char, sizeof(long double)> reversed{};
        std::reverse_copy(part, part + partBytes_, reversed.begin());
        return decoder_(reversed.data());
    }

    NumberDecoder decoder_ = nullptr;
    std::size_t partBytes_ = 0;
    bool complex_ = false;
    bool swapped_ = false;
};

} // namespace

bool isNpy(std::string_view bytes) {
    return bytes.starts_with(magic);
}

Matrix readNpy(std::string_view bytes) {
    const std::string header = takeHeader(bytes);
    const ElementType type(valueOf(header, "descr"));
    const Shape shape = readShape(valueOf(header, "shape"));
    const std::string_view order = valueOf(header, "fortran_order");
    const bool byColumns = order.starts_with("True");
    if (!byColumns && !order.starts_with("False"))
        throw damagedHeader("fortran_order is neither True nor False");

    const std::int64_t count = requireDenseShape(shape);
    const std::size_t needed = count * type.bytes();
    if (bytes.size() < needed)
        throw InputError(fmt::format("the file is cut short: a {}×{} array needs {} bytes, and there are {}",
                                     shape.rows, shape.columns, needed, bytes.size()));
    if (isNpy(bytes.substr(needed)))
        throw InputError("the file holds several arrays; save each to a file of its own");

    MatrixBuilder builder;
    for (Index k = 0; k < count; ++k)
        builder.add(positionOf(k, shape, byColumns), type.decode(bytes.data() + k * type.bytes()));
    return builder.finish(shape);
}

} // namespace stabscope

#include "core/io/formats/binary/mat_container.h"

#include "core/io/formats/binary_number.h"
#include "core/support/limits.h"
#include "core/support/progress.h"

#include <fmt/format.h>

#define ZLIB_CONST
#include <zlib.h>

#include <memory>

namespace stabscope {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t headerBytes = 128; ///< from v5 on; the last four are the version and the byte order
constexpr std::size_t tagBytes = 8;      ///< the type and the length of a v5 element
constexpr std::size_t version4HeaderBytes = 20;
constexpr std::uint32_t compressedType = 15;
constexpr std::int64_t bestDeflateRatio = 1032; ///< no zlib stream expands by more

std::string_view versionMark(std::string_view bytes) {
    return bytes.size() < headerBytes ? "" : bytes.substr(headerBytes - 4, 4);
}

bool isVersion5(std::string_view bytes) {
    return versionMark(bytes) == "\0\1IM"sv || versionMark(bytes) == "\1\0MI"sv;
}

bool isVersion73(std::string_view bytes) {
    return versionMark(bytes) == "\0\2IM"sv || versionMark(bytes) == "\2\0MI"sv;
}

/// Version 4 has no signature. It starts with five integers: type, rows, columns, whether complex, length of the name.
/// The type's decimal digits are the byte order, a zero, the precision and the class.
bool isVersion4(std::string_view bytes) {
    if (bytes.size() <= version4HeaderBytes)
        return false;
    const auto fits = [&](bool bigEndian) {
        const auto integer = [&](std::size_t k) { return decodeUnsigned(bytes.substr(4 * k, 4), bigEndian); };
        const std::uint32_t type = integer(0);
        return type / 100 == (bigEndian ? 10 : 0) && type / 10 % 10 <= 5 && type % 10 <= 2 && integer(3) <= 1 &&
               integer(4) > 0 && integer(4) < bytes.size();
    };
    return fits(false) || fits(true);
}

/// A variable's flags, sizes, name and numbers each state their length, and matio allocates that much unseen.
void requireCredibleParts(std::string_view variable, bool bigEndian, std::size_t fileBytes) {
    constexpr std::uint32_t shortTag = 1 << 16; // from here on, the tag itself holds the length and the data
    for (std::size_t at = 0; at + tagBytes <= variable.size(); at += tagBytes) {
        if (decodeUnsigned(variable.substr(at, 4), bigEndian) >= shortTag)
            continue;
        const std::size_t length = decodeUnsigned(variable.substr(at + 4, 4), bigEndian);
        if (length > fileBytes)
            throw damagedMatFile("a part of it claims to be longer than the whole");
        at += (length + tagBytes - 1) / tagBytes * tagBytes;
    }
}

/// Runs through a zlib stream, which checks its sum, and returns the size of what it holds.
std::int64_t inflatedSize(std::string_view compressed) {
    constexpr std::size_t blockBytes = 1 << 18;
    // A complex sparse entry takes 20 bytes, which leaves ample room for the rest of the variable.
    constexpr std::int64_t largestVariable = 24 * limits::storedEntries;

    z_stream stream{};
    stream.next_in = reinterpret_cast<const Bytef*>(compressed.data());
    stream.avail_in = static_cast<uInt>(compressed.size());
    if (inflateInit(&stream) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> guard(&stream, inflateEnd);
    std::vector<Bytef> block(blockBytes);
    int status = Z_OK;
    while (status == Z_OK) {
        checkpoint();
        stream.next_out = block.data();
        stream.avail_out = blockBytes;
        status = inflate(&stream, Z_NO_FLUSH);
        limits::require(static_cast<double>(stream.total_out), largestVariable, "unpacked bytes");
    }
    // Some writers stop without ending the stream. There is no sum to check then, but nothing is wrong either.
    if (status != Z_STREAM_END && status != Z_BUF_ERROR)
        throw damagedMatFile("its compressed data fails the check");
    return static_cast<std::int64_t>(stream.total_out);
}

} // namespace

bool isMatFile(std::string_view bytes) {
    return isVersion5(bytes) || isVersion73(bytes) || isVersion4(bytes);
}

InputError damagedMatFile(std::string_view fault) {
    return InputError(fmt::format("the MATLAB file is damaged: {}", fault));
}

MatContainer::MatContainer(std::string_view bytes) : bytes_(bytes) {
    if (!isVersion5(bytes))
        return;
    const bool bigEndian = versionMark(bytes).ends_with("MI");
    for (std::string_view rest = bytes.substr(headerBytes); rest.size() >= tagBytes;) {
        const std::size_t length = decodeUnsigned(rest.substr(4, 4), bigEndian);
        if (length > rest.size() - tagBytes)
            throw damagedMatFile("it is cut short");
        limits::require(static_cast<double>(elements_.size()), limits::unknowns, "variables");
        elements_.push_back(
            {rest.substr(tagBytes, length), decodeUnsigned(rest.substr(0, 4), bigEndian) == compressedType});
        if (!elements_.back().compressed)
            requireCredibleParts(elements_.back().content, bigEndian, bytes.size());
        rest.remove_prefix(tagBytes + length);
    }
}

void MatContainer::requireIntact(std::size_t place, std::int64_t entries) const {
    std::int64_t room = std::ssize(bytes_) * (isVersion73(bytes_) ? bestDeflateRatio : 1);
    if (place < elements_.size()) {
        const Element& element = elements_[place];
        room = element.compressed ? inflatedSize(element.content) : std::ssize(element.content);
    }
    if (entries > room) // an entry takes at least a byte
        throw damagedMatFile(fmt::format("it is too short for the {} entries in its header", entries));
}

} // namespace stabscope

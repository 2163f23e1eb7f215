#include "core/io/formats/matlab/mat_container.h"

#include "core/io/formats/binary/inflate.h"
#include "core/io/formats/binary_number.h"
#include "core/support/limits.h"

#include <fmt/format.h>

#include <algorithm>

namespace stabscope {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t headerBytes = 128; ///< from v5 on; the last four are the version and the byte order
constexpr std::size_t tagBytes = 8;      ///< the type and the length of a v5 element
constexpr std::uint32_t compressedType = 15;
/// A complex sparse entry takes 20 bytes, which leaves ample room for the rest of the variable.
constexpr std::int64_t largestVariable = 24 * limits::storedEntries;

std::string_view versionMark(std::string_view bytes) {
    return bytes.size() < headerBytes ? "" : bytes.substr(headerBytes - 4, 4);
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

} // namespace

bool isMat5(std::string_view bytes) {
    return versionMark(bytes) == "\0\1IM"sv || versionMark(bytes) == "\1\0MI"sv;
}

bool isMat73(std::string_view bytes) {
    return versionMark(bytes) == "\0\2IM"sv || versionMark(bytes) == "\2\0MI"sv;
}

InputError damagedMatFile(std::string_view fault) {
    return InputError(fmt::format("the MATLAB file is damaged: {}", fault));
}

MatContainer::MatContainer(std::string_view bytes) {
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

std::int64_t MatContainer::mostBytes(std::size_t place) const {
    const Element& element = elements_[place];
    return std::min(std::ssize(element.content) * (element.compressed ? bestDeflateRatio : 1), largestVariable);
}

std::int64_t MatContainer::requireIntact(std::size_t place, std::int64_t entries) const {
    const Element& element = elements_[place];
    const Inflation unpacked = element.compressed ? inflateStream(element.content, Wrapping::Zlib, largestVariable)
                                                  : Inflation{std::ssize(element.content)};
    // Some writers stop without ending the stream. There is no sum to check then, but nothing is wrong either.
    if (unpacked.end == Inflation::End::Damaged)
        throw damagedMatFile("its compressed data fails the check");
    if (entries > unpacked.bytes) // an entry takes at least a byte
        throw damagedMatFile(fmt::format("it is too short for the {} entries in its header", entries));
    return unpacked.bytes;
}

} // namespace stabscope

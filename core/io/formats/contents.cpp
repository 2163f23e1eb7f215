#include "core/io/formats/contents.h"

#include "core/io/formats/binary/mat_file.h"
#include "core/io/formats/binary/npy.h"
#include "core/io/formats/text/octave.h"
#include "core/io/formats/text/text_matrix.h"
#include "core/io/text_file.h"

#include <algorithm>
#include <array>

namespace stabscope {
namespace {

/// A kind of file that people mistake for one that is read.
struct ForeignFormat {
    std::string_view signature;
    std::string_view refusal;
};

constexpr std::array<ForeignFormat, 5> foreignFormats{{
    {"PK\x03\x04", "this is a zip archive; save a spreadsheet as CSV, and one array of an .npz with numpy.save"},
    {"\xD0\xCF\x11\xE0", "this is a binary spreadsheet; save it as CSV"},
    {"\x1F\x8B", "this file is compressed; unpack it with gunzip"},
    {"\x89HDF", "this is a plain HDF5 file; save the matrix as .mat or .npy"},
    {"Octave-1-", "this is Octave's binary format; use save -v7 or save -text"},
}};

Contents textContents(std::string& bytes) {
    for (const ForeignFormat& format : foreignFormats)
        if (bytes.starts_with(format.signature))
            throw InputError(std::string(format.refusal));
    // Large files are nearly always plain ASCII already, and are spared a copy.
    const auto needsDecoding = [](unsigned char c) { return c > '~' || (c < ' ' && c != '\n' && c != '\t'); };
    if (std::any_of(bytes.begin(), bytes.end(), needsDecoding))
        bytes = decodeText(bytes);
    if (isOctave(bytes))
        return octaveVariables(bytes);
    return {{.read = [&bytes] { return readTextMatrix(std::move(bytes), {}); }}};
}

} // namespace

Contents contentsOf(std::string& bytes) {
    if (isMatFile(bytes))
        return matFileVariables(bytes);
    if (isNpy(bytes))
        return {{.read = [&bytes] { return MatrixReading{readNpy(bytes)}; }}};
    return textContents(bytes);
}

} // namespace stabscope

#include "core/io/matrix_input.h"

#include "core/io/formats/binary/mat_container.h"
#include "core/io/formats/binary/mat_file.h"
#include "core/io/formats/binary/npy.h"
#include "core/io/formats/entry.h"
#include "core/io/formats/scanning.h"
#include "core/io/formats/text/octave.h"
#include "core/io/formats/text/text_matrix.h"
#include "core/io/text_file.h"
#include "core/support/limits.h"

#include <fmt/format.h>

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

std::string textOf(std::string bytes) {
    for (const ForeignFormat& format : foreignFormats)
        if (bytes.starts_with(format.signature))
            throw InputError(std::string(format.refusal));
    // Large files are nearly always plain ASCII already, and are spared a copy.
    const auto needsDecoding = [](unsigned char c) { return c > '~' || (c < ' ' && c != '\n' && c != '\t'); };
    if (std::any_of(bytes.begin(), bytes.end(), needsDecoding))
        return decodeText(bytes);
    return bytes;
}

/// Calls `read` on the file's bytes, and puts the path before any complaint.
template <class Read>
auto withBytes(const std::filesystem::path& path, Read read) {
    std::string bytes = readBytes(path, limits::matrixFileBytes);
    try {
        return read(std::move(bytes));
    } catch (const InputError& error) {
        throw InputError(path.string(), "", error.what());
    }
}

bool isPresent(const std::filesystem::path& path) {
    std::error_code ignored; // pasted text is often too long to be a path
    return std::filesystem::exists(path, ignored);
}

/// A single word that is no number, or anything on one line that ends like "name.csv".
bool looksLikeFileName(std::string_view argument) {
    if (argument.empty() || containsAny(argument, "&") || isMissingValue(argument))
        return false;
    if (!containsAny(argument, " \t,;=") && !startsLikeNumber(argument))
        return true;
    const std::string extension = std::filesystem::path(argument).extension().string();
    return extension.size() > 3 && std::all_of(extension.begin() + 1, extension.end(), isLetter);
}

} // namespace

Matrix parseMatrix(std::string_view text) {
    return readTextMatrix(decodeText(text));
}

Matrix readMatrixFile(const std::filesystem::path& path, const std::string& variable) {
    return withBytes(path, [&](std::string bytes) {
        if (isMatFile(bytes))
            return readMatFile(path, bytes, variable);
        if (variable.empty())
            return isNpy(bytes) ? readNpy(bytes) : readTextMatrix(textOf(std::move(bytes)));
        const std::string text = isNpy(bytes) ? "" : textOf(std::move(bytes));
        if (!isOctave(text))
            throw InputError(fmt::format("there is no variable {}: only MATLAB and Octave files name their matrices",
                                         inQuotes(variable)));
        return readOctave(text, variable);
    });
}

std::vector<std::string> matrixVariables(const std::filesystem::path& path) {
    return withBytes(path, [&](std::string bytes) {
        if (isMatFile(bytes))
            return matrixNames(matFileVariables(path, bytes));
        const std::string text = isNpy(bytes) ? "" : textOf(std::move(bytes));
        return isOctave(text) ? matrixNames(octaveVariables(text)) : std::vector<std::string>{};
    });
}

MatrixArgument classifyMatrixArgument(const std::string& argument) {
    if (parseEntry(argument))
        return {};
    if (isPresent(argument))
        return {argument, ""};
    const std::size_t colon = argument.rfind(':');
    const std::string file = argument.substr(0, colon);
    if (colon != std::string::npos && isPresent(file))
        return {file, argument.substr(colon + 1)};
    if (!containsAny(argument, "\n[{") && looksLikeFileName(file))
        throw InputError(file, "", "there is no such file; a matrix given as text looks like \"[1 2; 3 4]\"");
    return {};
}

Matrix readMatrixArgument(const std::string& argument) {
    const MatrixArgument source = classifyMatrixArgument(argument);
    return source.file.empty() ? parseMatrix(argument) : readMatrixFile(source.file, source.variable);
}

} // namespace stabscope

#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

/// Packs files for the tests and the fuzz targets.
namespace stabscope {

using PackedFiles = std::vector<std::pair<std::string, std::string>>; ///< names and contents

/// `choose` sets the writer's format and filter.
template <class Choose>
std::string archiveOf(const PackedFiles& files, Choose choose) {
    std::string bytes;
    const std::unique_ptr<archive, decltype(&archive_write_free)> writer(archive_write_new(), archive_write_free);
    choose(writer.get());
    archive_write_set_bytes_in_last_block(writer.get(), 1);
    const auto append = [](archive*, void* target, const void* data, std::size_t size) {
        static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
        return static_cast<la_ssize_t>(size);
    };
    archive_write_open(writer.get(), &bytes, nullptr, append, nullptr);
    for (const auto& [name, content] : files) {
        const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                                  archive_entry_free);
        archive_entry_set_pathname(entry.get(), name.c_str());
        archive_entry_set_filetype(entry.get(), AE_IFREG);
        archive_entry_set_size(entry.get(), std::ssize(content));
        archive_write_header(writer.get(), entry.get());
        archive_write_data(writer.get(), content.data(), content.size());
    }
    archive_write_close(writer.get());
    return bytes;
}

inline std::string zipped(const PackedFiles& files, bool compressed = true) {
    return archiveOf(files, [&](archive* writer) {
        archive_write_set_format_zip(writer);
        archive_write_set_format_option(writer, "zip", "compression", compressed ? "deflate" : "store");
    });
}

inline std::string gzipped(const std::string& content) {
    return archiveOf({{"file", content}}, [](archive* writer) {
        archive_write_set_format_raw(writer);
        archive_write_add_filter_gzip(writer);
    });
}

} // namespace stabscope

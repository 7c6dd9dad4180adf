#include "datasets/archive.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <memory>

#include "bwtlab/io/files.hpp"
#include "datasets/store.hpp"
#include "support/folders.hpp"

namespace bwtlab::datasets {

namespace fs = std::filesystem;

std::vector<fs::path> unpack(const fs::path& file, std::string_view prefix,
                             const fs::path& folder) {
  const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
  const auto checked = [&](la_ssize_t status) {
    if (status >= 0 || status == ARCHIVE_WARN) return status;
    const char* const why = archive_error_string(reader.get());
    throw DownloadError(why == nullptr ? "the archive is damaged" : why);
  };
  for (const auto enable : {archive_read_support_format_ar, archive_read_support_format_tar,
                            archive_read_support_filter_gzip, archive_read_support_filter_xz,
                            archive_read_support_filter_zstd})
    enable(reader.get());
  std::string buffer(ByteSink::kFastWrite, '\0');
  checked(archive_read_open_filename(reader.get(), file.c_str(), buffer.size()));
  std::vector<fs::path> written;
  for (archive_entry* member = nullptr;
       checked(archive_read_next_header(reader.get(), &member)) != ARCHIVE_EOF;) {
    const char* const stored = archive_entry_pathname(member);
    // A member of an ar archive need not state its type.
    const auto type = archive_entry_filetype(member);
    if (stored == nullptr || (type != AE_IFREG && type != 0)) continue;
    // A normal path that starts with the prefix holds no "..", and so stays below the folder.
    const fs::path name = fs::path(stored).lexically_normal();
    if (!name.native().starts_with(prefix)) continue;
    support::make_folder(written.emplace_back(folder / name).parent_path());
    FileSink sink(written.back());
    while (const la_ssize_t size =
               checked(archive_read_data(reader.get(), buffer.data(), buffer.size()))) {
      if (size > 0) sink.write(std::string_view(buffer).substr(0, size));
    }
    sink.commit();
  }
  return written;
}

}  // namespace bwtlab::datasets

#include "datasets/store.hpp"

#include <fmt/format.h>

#include "bwtlab/io/detail/output_file.hpp"
#include "datasets/generators.hpp"
#include "datasets/package.hpp"
#include "datasets/recipes.hpp"
#include "support/folders.hpp"
#include "support/sha256.hpp"
#include "support/words.hpp"

namespace bwtlab::datasets {
namespace {

namespace fs = std::filesystem;

fs::path folder() { return support::cache_folder() / "datasets"; }

DataFile get_generated(std::string_view name) {
  const GeneratedData data(name);
  const std::string contents = data.contents();
  const std::string digest = support::sha256_of(contents);
  const fs::path path = support::make_folder(folder()) / ("generated-" + digest.substr(0, 16));
  if (!fs::exists(path) || support::sha256_of_file(path) != digest) {
    detail::write_file(path, contents);
  }
  return {path, data.kind(), digest, data.symbol_bytes()};
}

void make(const Dataset& dataset, const fs::path& path, const Notify& notify) {
  detail::OutputFile file(path);
  support::Sha256 sha256;
  const auto sink = [&](std::string_view bytes) {
    sha256.add(detail::as_bytes(bytes));
    file.write(bytes);
  };
  try {
    follow_recipe(dataset, sink, notify);
  } catch (const DownloadError& error) {
    const bool named = std::string_view(error.what()).starts_with(dataset.name);
    throw DownloadError(named ? error.what() : fmt::format("{}: {}", dataset.name, error.what()));
  }
  if (const std::string digest = sha256.finish(); digest != dataset.input_digest) {
    throw DownloadError(
        fmt::format("{}: this system's package {} gives SHA-256 {}, not {}; nothing was cached",
                    dataset.name, dataset.package, digest, dataset.input_digest));
  }
  file.commit();
}

}  // namespace

void require_known(std::string_view name) {
  if (is_generated(name)) {
    const GeneratedData checked(name);
  } else if (find_dataset(name) == nullptr) {
    throw InvalidArgument(support::unknown_name("dataset", name, dataset_names()));
  }
}

bool is_cached(const Dataset& dataset) { return fs::exists(folder() / dataset.name); }

DataFile get(std::string_view name, const Notify& notify) {
  require_known(name);
  const Dataset* dataset = find_dataset(name);
  if (dataset == nullptr) return get_generated(name);
  DataFile file{support::make_folder(folder()) / name, dataset->kind,
                std::string(dataset->input_digest)};
  if (is_cached(*dataset)) {
    if (support::sha256_of_file(file.path) == file.digest) return file;
    notify(fmt::format("{}: the cached copy is damaged, so it is made again", name));
  }
  make(*dataset, file.path, notify);
  return file;
}

Text read(const DataFile& file) { return read_text({file.path}, format_of(file.kind)).text; }

}  // namespace bwtlab::datasets

#include "bwtlab/io/files.hpp"
#include "bwtlab/suffix_tree/suffix_tree.hpp"
#include "io/paged_index.hpp"
#include "suffix_tree/tree_data.hpp"

namespace bwtlab {

namespace detail {
namespace {

void save(const auto& index, const std::filesystem::path& path) {
  FileSink file(path);
  index.save(file);
  file.commit();
}

}  // namespace
}  // namespace detail

void FmIndex::save(ByteSink& out) const {
  if (is_of_runs())
    return detail::write_run_index(static_cast<const detail::RunIndex&>(*data_), out);
  detail::write_paged_index(data(), nullptr, out);
}

void FmIndex::save(const std::filesystem::path& path) const { detail::save(*this, path); }

void SuffixTree::save(ByteSink& out) const {
  detail::write_paged_index(index_.data(), data_.get(), out);
}

void SuffixTree::save(const std::filesystem::path& path) const { detail::save(*this, path); }

}  // namespace bwtlab

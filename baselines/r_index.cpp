#include "baselines/r_index.hpp"

#include <iostream>
#include <sstream>

#include <r_index.hpp>

#include "baselines/silenced.hpp"
#include "bwtlab/core/error.hpp"

namespace bwtlab::baselines {
namespace {

namespace fs = std::filesystem;

// r-index prints while it builds, and writes temporary files to the working directory.
class QuietlyIn {
 public:
  explicit QuietlyIn(const fs::path& folder) : before_(fs::current_path()) {
    fs::current_path(folder);
  }
  QuietlyIn(const QuietlyIn&) = delete;
  QuietlyIn& operator=(const QuietlyIn&) = delete;
  ~QuietlyIn() {
    std::error_code ignored;
    fs::current_path(before_, ignored);
  }

 private:
  fs::path before_;
  Silenced messages_{std::cout};
};

class AuthorsIndex final : public Searchable {
 public:
  AuthorsIndex(std::string symbols, const Composition& whole)
      : index_(symbols, false), counts_(whole.counts) {}

  std::uint64_t size_in_bytes() const override {
    std::ostringstream stored;
    index_.serialize(stored);
    return stored.view().size();
  }
  std::uint64_t count(std::string_view pattern) const override {
    return can_match(pattern) ? index_.occ(pattern_.assign(pattern)) : 0;
  }
  void locate(std::string_view pattern, std::vector<std::uint64_t>& positions) const override {
    positions.clear();
    if (can_match(pattern)) positions = index_.locate_all(pattern_.assign(pattern));
  }

 private:
  bool can_match(std::string_view pattern) const {
    return std::ranges::all_of(pattern, [&](unsigned char byte) { return counts_[byte] > 0; });
  }

  // r-index's queries are not const.
  mutable ri::r_index<> index_;
  mutable std::string pattern_;
  ByteCounts counts_;
};

}  // namespace

std::unique_ptr<Searchable> r_index_of(const Text& text, const fs::path& scratch,
                                       const Options& options) {
  const Composition& whole = text.composition();
  const auto is_reserved = [](unsigned char byte) { return byte <= 1 || byte == 255; };
  std::string symbols = text.str();
  symbols.pop_back();
  if (symbols.empty() || std::ranges::any_of(symbols, is_reserved))
    throw Unsupported("r-index takes no byte 0, 1 or 255, and no empty text");
  options.begin_phase("build");
  const QuietlyIn folder(scratch);
  return std::make_unique<AuthorsIndex>(std::move(symbols), whole);
}

}  // namespace bwtlab::baselines

#include "baselines/move_r.hpp"

#include <move_r/move_r.hpp>

#include "bwtlab/core/error.hpp"

// Move-r logs its memory through these. The real ones would replace malloc for every entry.
extern "C" {
std::size_t malloc_count_current() { return 0; }
std::size_t malloc_count_peak() { return 0; }
void malloc_count_reset_peak() {}
}

namespace bwtlab::baselines {
namespace {

template <move_r_support Support>
class MoveIndex final : public Searchable {
 public:
  explicit MoveIndex(const Text& text)
      : index_(text.str().substr(0, text.size() - 1), {.num_threads = 1}),
        terminator_(static_cast<char>(text.composition().terminator)),
        is_joined_(text.composition().strings > 1) {}

  std::uint64_t size_in_bytes() const override { return index_.size_in_bytes(); }
  std::uint64_t count(std::string_view pattern) const override {
    return can_match(pattern) ? index_.count(pattern_.assign(pattern)) : 0;
  }
  void locate(std::string_view pattern, std::vector<std::uint64_t>& positions) const override {
    positions.clear();
    if constexpr (Support == _count) {
      throw Error("this index of Move-r only counts");
    } else if (can_match(pattern)) {
      index_.locate(pattern_.assign(pattern), [&](std::uint32_t at) { positions.push_back(at); });
    }
  }

 private:
  bool can_match(std::string_view pattern) const {
    return !is_joined_ || pattern.find(terminator_) == std::string_view::npos;
  }

  move_r<Support, char, std::uint32_t> index_;
  // Its queries take only a string.
  mutable std::string pattern_;
  char terminator_;
  bool is_joined_;
};

}  // namespace

std::unique_ptr<Searchable> move_r_of(const Text& text, MoveRSupport support,
                                      const Options& options) {
  if (text.size() < 2 || text.size() > UINT32_MAX || text.composition().symbols() > 254)
    throw Unsupported("move-r takes from 1 to 2^32 - 2 symbols, of at most 254 kinds");
  options.begin_phase("build");
  if (support == MoveRSupport::count) return std::make_unique<MoveIndex<_count>>(text);
  if (support == MoveRSupport::locate_by_move)
    return std::make_unique<MoveIndex<_locate_move>>(text);
  return std::make_unique<MoveIndex<_locate_rlzsa>>(text);
}

}  // namespace bwtlab::baselines

#include "bwt/bcr/bcr.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "bwt/bcr/column_group.hpp"
#include "bwt/bcr/partial_bwt.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/parallel.hpp"

namespace bwtlab {
namespace detail {
namespace {

// Pages are closed nearly full, except for each code's last in each part of two fronts, and where
// ranks outgrow 32 bits.
std::uint64_t most_pages(std::uint64_t group, std::uint64_t n) {
  const std::uint64_t cuts = PartialBwt::kMostParts + (n >> 31);
  return group / (FrontPage::kStrings - FrontPage::kLeastRoom) +
         2 * (ColumnGroup::kTerminator + 1) * (cuts + 1);
}

class BcrBuilder {
 public:
  BcrBuilder(PartialBwt& bwt, const Text& text, std::uint64_t group, const Options& options)
      : bwt_(bwt),
        text_(text),
        group_(group),
        options_(options),
        pool_(most_pages(group, text.size())) {}

  // Their terminators go above all rows so far.
  void add_group(Consume consume, std::uint64_t first, std::uint64_t end) {
    Buffer<std::uint32_t> numbers(group_);
    ColumnGroup group(text_, consume, first, end, numbers, threads_for(group_, options_));
    for (std::uint64_t row = 0; row < group.size(); row += FrontPage::kStrings) {
      FrontPage& page = front_.emplace_back(pool_.take(row));
      page.rows = {page.memory, std::min(FrontPage::kStrings, group.size() - row)};
      std::iota(page.rows.begin(), page.rows.end(), 0);
      std::copy_n(&numbers[row], page.rows.size(), page.strings());
    }
    numbers = {};
    strings_ += group.size();
    for (std::uint64_t depth = 0, size = group.size(); size > 0; ++depth) {
      const ColumnGroup::Column column = group.column(depth);
      advance(column, std::exchange(size, column.reaching));
      options_.report_progress(bwt_.size(), text_.size());
    }
  }

  const PerCode& totals() const { return totals_; }

 private:
  using Part = PartialBwt::Part;

  // `shared` takes the pages that two parts read.
  std::vector<Part> share_out(std::uint64_t size, Front& shared) {
    const std::uint64_t rows = bwt_.size() + size;
    const std::uint64_t tiles = ceil_div(rows, PartialBwt::kTileRows);
    std::vector<Part> parts(std::min<std::uint64_t>(
        {threads_for(size + rows / 64, options_), PartialBwt::kMostParts, tiles}));
    auto page = front_.begin();
    for (std::uint64_t at = 0, row = 0, inserted = 0; at < parts.size(); ++at) {
      Part& part = parts[at];
      part.first_row = row;
      row = part.end_row =
          std::min(rows, part_start(tiles, at + 1, parts.size()) * PartialBwt::kTileRows);
      part.inserted_before = inserted;
      for (; page != front_.end() && page->base + page->rows.back() < row; ++page)
        inserted += part.front.emplace_back(*page).rows.size();
      if (page == front_.end()) continue;
      const std::size_t own = page->rows_before(row);
      shared.push_back(*page);
      part.front.push_back({page->rows.first(own), page->base, nullptr});
      *page = {page->rows.subspan(own), page->base, nullptr};
      inserted += own;
    }
    return parts;
  }

  void advance(const ColumnGroup::Column& column, std::uint64_t size) {
    Front shared;
    std::vector<Part> parts = share_out(size, shared);
    bwt_.insert(column, parts, pool_);
    for (const FrontPage& page : shared) pool_.give_back(page);

    // LF: the rows of the terminators, then those of each code, and within it those of each part.
    front_.clear();
    totals_ = {};
    for (std::uint64_t code = 0, row = strings_; code < ColumnGroup::kTerminator; ++code) {
      for (Part& part : parts) {
        for (FrontPage& page : part.next[code]) {
          page.base += row;
          page.rows.empty() ? pool_.give_back(page) : front_.push_back(page);
        }
        row += part.totals[code];
        totals_[code] += part.totals[code];
      }
    }
  }

  PartialBwt& bwt_;
  const Text& text_;
  std::uint64_t group_;
  const Options& options_;
  PagePool pool_;
  Front front_;
  std::uint64_t strings_ = 0;
  PerCode totals_{};
};

std::uint64_t groups_for(const Composition& whole, std::uint64_t group) {
  return ceil_div(whole.strings, std::min(group, low_bits(32)));
}

}  // namespace

bool bcr_takes(const Composition& whole, std::uint64_t longest) {
  return whole.strings > 1 && whole.symbols() <= ColumnGroup::kTerminator &&
         longest <= ColumnGroup::kLongest;
}

std::uint64_t bcr_passes(const Composition& whole, std::uint64_t longest, std::uint64_t k) {
  return groups_for(whole, k) * (longest + 1);
}

// A symbol moves from the text, where it takes at least 2 bits, to a slab, and from there to the
// BWT's three planes. Each plane has a huge page in use.
std::uint64_t bcr_bytes(const Composition& whole, std::uint64_t k) {
  // For each string of a group.
  constexpr std::uint64_t kStringBytes = 17;
  const std::uint64_t more_bits = whole.symbols() <= 6 ? 1 : 2;
  const std::uint64_t n = whole.size();
  return n * more_bits / 8 + ceil_div(whole.strings, groups_for(whole, k)) * kStringBytes +
         std::min<std::uint64_t>(n, 6 << 20);
}

Bwt build_bcr(const Text& text, Consume consume, const Options& options, std::uint64_t k) {
  const Composition& whole = text.composition();
  if (k == 0) k = default_block_size(whole);
  const std::uint64_t group = ceil_div(whole.strings, groups_for(whole, k));
  const GroupBounds bounds = bcr_takes(whole, 0) ? find_groups(text, group) : GroupBounds{};
  if (!bcr_takes(whole, bounds.longest)) {
    throw Unsupported(
        "bcr-packed takes several strings of up to 510 symbols, with at most 7 distinct ones");
  }

  options.begin_phase("build");
  auto bwt =
      std::make_shared<PartialBwt>(whole, bounds.starts.size() * (ColumnGroup::kLongest + 1));
  BcrBuilder builder(*bwt, text, group, options);
  for (std::size_t end = bounds.starts.size() - 1; end > 0; --end)
    builder.add_group(consume, bounds.starts[end - 1], bounds.starts[end]);
  const SymbolCodes codes(whole);
  bool is_whole = bwt->size() == text.size();
  for (unsigned code = 1; code < codes.size(); ++code)
    is_whole &= builder.totals()[code - 1] == whole.counts[codes.bytes[code]];
  if (!is_whole) throw_changed_while_read("the text");
  return {bwt, whole, Trust::verified};
}

}  // namespace detail

Bwt bwt_bcr_packed(const Text& text, const Options& options, std::uint64_t k) {
  return detail::build_bcr(text, detail::Consume::no, options, k);
}

}  // namespace bwtlab

#include "bwt/bcr/partial_bwt.hpp"

#include <algorithm>
#include <vector>

#include "bwtlab/core/parallel.hpp"

#include "bwt/bcr/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

template <std::size_t Planes>
class Pass {
 public:
  Pass(const ColumnGroup::Column& column, PartialBwt::Part& part, PagePool& pool)
      : column_(column), part_(part), pool_(pool), page_(part.front.begin()) {}

  // The part's first `held_words` words go to `held`, and the rest to `out`.
  void run(const PlaneWords& old, const PlaneWords& out, const PlaneWords& held,
           std::uint64_t held_words) {
    std::uint64_t inserted = part_.inserted_before;
    for (std::uint64_t row = part_.first_row; row < part_.end_row; row += PartialBwt::kTileRows) {
      const std::uint64_t rows = std::min(PartialBwt::kTileRows, part_.end_row - row);
      const std::size_t count = read_front(row);
      const std::uint64_t own_word = (row - part_.first_row) / 64;
      PlaneWords to{};
      for (unsigned plane = 0; plane < Planes; ++plane)
        to[plane] = own_word < held_words ? held[plane] + own_word : out[plane] + row / 64;
      tile_.merge({spots_.data(), count}, rows, old, row - inserted, to);
      if (column_.reaching > 0) step_strings(count);
      for (unsigned code = 0; code < column_.symbols; ++code)
        part_.totals[code] += tile_.rank(Tile<Planes>::spot(rows - 1, code));
      inserted += count;
    }
    assert(page_ == part_.front.end());
  }

 private:
  static constexpr unsigned kCodes = std::min(Tile<Planes>::kCodes, ColumnGroup::kTerminator);
  static constexpr std::size_t kLanes = 8;
  static constexpr std::size_t kRoom = PartialBwt::kTileRows + kLanes;

  // Loads the strings of the tile that starts at `first_row`, and returns their number.
  HWY_INLINE std::size_t read_front(std::uint64_t first_row) {
    std::size_t count = 0;
    for (; page_ != part_.front.end(); pool_.give_back(*page_++)) {
      const std::size_t size = page_->rows_before(first_row + PartialBwt::kTileRows);
      const std::uint32_t offset = page_->base - first_row;
      for (std::size_t at = 0; at < size; ++at) spots_[count + at] = page_->rows[at] + offset;
      std::copy_n(page_->strings(), size, &strings_[count]);
      count += size;
      page_->rows = page_->rows.subspan(size);
      if (!page_->rows.empty()) break;
    }
    prefetch_front(std::min<std::size_t>(count + 64, 512));
    const std::uint8_t* const slab = column_.slab;
    const std::uint8_t* const digit = column_.digit.data();
#pragma GCC unroll 8
    for (std::size_t at = 0; at < count; ++at) codes_[at] = digit[slab[strings_[at]]];
    const std::uint32_t reaching = column_.reaching;
    for (std::size_t at = 0; at < count; ++at) {
      if constexpr (Planes == 3)
        codes_[at] |= strings_[at] < reaching ? 0 : ColumnGroup::kTerminator;
      spots_[at] = Tile<Planes>::spot(spots_[at], codes_[at]);
    }
    std::fill_n(&codes_[count], kLanes, ColumnGroup::kTerminator);
    return count;
  }

  // `count` estimates the strings of the next tile.
  HWY_INLINE void prefetch_front(std::size_t count) const {
    for (auto page = page_; page != part_.front.end() && count > 0; ++page) {
      const std::size_t own = std::min(count, page->rows.size());
      for (std::size_t at = 0; at < own; at += 16) {
        __builtin_prefetch(&page->rows[at]);
        __builtin_prefetch(page->strings() + at);
      }
      count -= own;
    }
  }

  // Moves the unfinished strings to the next front.
  HWY_INLINE void step_strings(std::size_t count) {
#pragma GCC unroll 8
    for (std::size_t at = 0; at < count; ++at) spots_[at] = tile_.rank(spots_[at]);
    for (std::size_t first = 0; first < count;) {
      std::size_t room = FrontPage::kStrings;
      std::array<std::uint32_t*, kCodes> tails{};
      std::array<std::uint32_t, kCodes> offsets{};
      for (unsigned code = 0; code < column_.symbols; ++code) {
        const FrontPage& page = open_page(code);
        room = std::min(room, FrontPage::kStrings - page.rows.size());
        tails[code] = std::to_address(page.rows.end());
        // A rank in the tile counts its own row too.
        offsets[code] = part_.totals[code] - page.base - 1;
      }
      const std::size_t end = std::min(count, first + room / kLanes * kLanes);
      deal(std::exchange(first, end), end, offsets, tails);
      for (unsigned code = 0; code < column_.symbols; ++code) {
        std::span<std::uint32_t>& rows = part_.next[code].back().rows;
        rows = {rows.data(), tails[code]};
      }
    }
  }

  HWY_INLINE const FrontPage& open_page(unsigned code) {
    Front& queue = part_.next[code];
    const std::uint64_t rank = part_.totals[code];
    if (queue.empty() || queue.back().rows.size() > FrontPage::kStrings - FrontPage::kLeastRoom ||
        (rank + PartialBwt::kTileRows - queue.back().base) >> 32 != 0)
      queue.push_back(pool_.take(rank));
    return queue.back();
  }

  // Appends each string to the page of its code. A vector store may write past the new tail.
  HWY_NOINLINE void deal(std::size_t first, std::size_t end,
                         const std::array<std::uint32_t, kCodes> offsets,
                         std::array<std::uint32_t*, kCodes>& ends) const {
    std::array<std::uint32_t*, kCodes> tails = ends;
#if BWTLAB_PORTABLE
    for (; first < end; ++first) {
      const std::uint32_t code = codes_[first];
      if (code == ColumnGroup::kTerminator) continue;
      tails[code][FrontPage::kStrings] = strings_[first];
      *tails[code]++ = spots_[first] + offsets[code];
    }
#else
    const hn::FixedTag<std::uint32_t, kLanes> tag;
    for (const unsigned symbols = column_.symbols; first < end; first += kLanes) {
      const auto codes = hn::LoadU(tag, &codes_[first]);
      const auto ranks = hn::LoadU(tag, &spots_[first]);
      const auto strings = hn::LoadU(tag, &strings_[first]);
#pragma GCC unroll 7
      for (unsigned code = 0; code < kCodes; ++code) {
        if (code >= symbols) break;
        const std::uint64_t own = mask_bits(tag, codes == hn::Set(tag, code));
        const auto order = hn::IndicesFromVec(tag, hn::LoadU(tag, kLanesOfMask[own].data()));
        hn::StoreU(hn::TableLookupLanes(ranks, order) + hn::Set(tag, offsets[code]), tag,
                   tails[code]);
        hn::StoreU(hn::TableLookupLanes(strings, order), tag, tails[code] + FrontPage::kStrings);
        tails[code] += count_ones(own);
      }
    }
#endif
    ends = tails;
  }

  // The indexes of the set bits of each byte.
  alignas(32) static constexpr auto kLanesOfMask = [] {
    std::array<std::array<std::uint32_t, kLanes>, 256> lanes{};
    for (unsigned mask = 0; mask < 256; ++mask) {
      for (unsigned bits = mask, at = 0; bits != 0; bits &= bits - 1)
        lanes[mask][at++] = std::countr_zero(bits);
    }
    return lanes;
  }();

  const ColumnGroup::Column& column_;
  PartialBwt::Part& part_;
  PagePool& pool_;
  Front::iterator page_;
  Tile<Planes> tile_;
  // For each string of the tile: first its row, then its Tile::spot, and at last its rank.
  std::array<std::uint32_t, kRoom> spots_;
  std::array<std::uint32_t, kRoom> strings_;
  std::array<std::uint32_t, kRoom> codes_;
};

template <std::size_t Planes>
void pass_over(const ColumnGroup::Column& column, PartialBwt::Part& part, PagePool& pool,
               const PlaneWords& old, const PlaneWords& out, const PlaneWords& held,
               std::uint64_t held_words) {
  Pass<Planes> pass(column, part, pool);
  pass.run(old, out, held, held_words);
}

void read_column_codes(const std::array<const std::uint64_t*, 3>& planes, std::uint64_t row,
                       std::span<std::uint8_t> out) {
  const auto planes_of = [&](std::uint64_t word) BWTLAB_INLINE_LAMBDA {
    return std::array{planes[0][word], planes[1][word], planes[2][word]};
  };
  unpack_rows(planes_of, row, out);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {

// Each pass may leave most of a word unused.
PartialBwt::PartialBwt(const Composition& composition, std::uint64_t most_passes)
    : planes_in_use_(composition.symbols() <= 4 ? 2 : 3),
      first_word_(composition.size() / 64 + most_passes) {
  for (Buffer<std::uint64_t>& plane : planes_) plane = Buffer<std::uint64_t>(first_word_ + 2);
  const SymbolCodes codes(composition);
  std::copy(codes.bytes.begin() + 1, codes.bytes.end(), byte_of_.begin());
  byte_of_[ColumnGroup::kTerminator] = composition.terminator;
}

void PartialBwt::insert(const ColumnGroup::Column& column, std::span<Part> parts, PagePool& pool) {
  const std::uint64_t count = parts.back().end_row - rows_;
  const std::uint64_t moved = ceil_div(count, 64);
  assert(moved <= first_word_);
  first_word_ -= moved;
  rows_ = parts.back().end_row;
  if (column.reaching < count) planes_in_use_ = 3;
  std::array<std::uint64_t*, 3> out{};
  std::array<std::uint64_t*, 3> old{};
  for (unsigned plane = 0; plane < 3; ++plane) {
    out[plane] = planes_[plane].data() + first_word_;
    old[plane] = out[plane] + moved;
  }

  // A part's first words would overwrite input of earlier parts, so they are held until all finish.
  std::vector<std::vector<std::uint64_t>> held(parts.size());
  const auto kernel =
      planes_in_use_ == 2 ? BWTLAB_DISPATCH(pass_over<2>) : BWTLAB_DISPATCH(pass_over<3>);
  parallel_for(parts.size(), parts.size(), [&](std::uint64_t at, unsigned) {
    Part& part = parts[at];
    constexpr std::uint64_t kWords = kTileRows / 64;
    const std::uint64_t read_below = at == 0 ? 0 : moved + 2 - part.inserted_before / 64;
    const std::uint64_t words = std::min(kWords * ceil_div(read_below, kWords),
                                         ceil_div(part.end_row - part.first_row, 64));
    held[at].resize(planes_in_use_ * words);
    std::uint64_t* const own = held[at].data();
    kernel(column, part, pool, old, out, {own, own + words, own + 2 * words}, words);
  });
  for (std::size_t at = 1; at < parts.size(); ++at) {
    const std::uint64_t words = held[at].size() / planes_in_use_;
    for (unsigned plane = 0; plane < planes_in_use_; ++plane)
      std::copy_n(held[at].data() + plane * words, words, out[plane] + parts[at].first_row / 64);
  }
}

void PartialBwt::read(std::uint64_t offset, std::span<std::uint8_t> out) const {
  BWTLAB_DISPATCH(read_column_codes)
  ({&planes_[0][first_word_], &planes_[1][first_word_], &planes_[2][first_word_]}, offset, out);
  translate_bytes(out, byte_of_);
}

}  // namespace bwtlab::detail
#endif

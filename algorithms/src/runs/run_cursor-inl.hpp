#if defined(BWTLAB_RUN_CURSOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_RUN_CURSOR_INL
#undef BWTLAB_RUN_CURSOR_INL
#else
#define BWTLAB_RUN_CURSOR_INL
#endif

#include "core/bytes-inl.hpp"
#include "runs/run_table.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// A query reads the directory, then the starts, then one block. Each read has a prefetch function.
class RunCursor {
 public:
  /// A row within its block.
  struct Spot {
    const std::uint8_t* block;
    std::uint64_t offset;
  };

  explicit RunCursor(const RunTable& table) : table_(table) {}

  HWY_INLINE void prefetch_directory(std::uint64_t row) const {
    __builtin_prefetch(table_.directory + (row >> table_.cell_shift));
  }
  HWY_INLINE void prefetch_start(std::uint64_t row) const {
    __builtin_prefetch(table_.starts + table_.directory[row >> table_.cell_shift] + 1);
  }
  HWY_INLINE static void prefetch_block(Spot spot) {
    __builtin_prefetch(spot.block);
    __builtin_prefetch(spot.block + 64);
  }

  HWY_INLINE Spot find(std::uint64_t row) const {
    const std::uint64_t* const starts = table_.starts;
    std::uint64_t block = table_.directory[row >> table_.cell_shift];
    // A cell has less than one block start on average, so the loop below seldom runs.
    block += (starts[block + 1] <= row ? 1 : 0) + (starts[block + 2] <= row ? 1 : 0);
    while (HWY_UNLIKELY(starts[block + 1] <= row)) ++block;
    const std::uint64_t chunk = table_.chunks[block >> RunTable::kChunkShift];
    return {table_.arena + (chunk * RunTable::kChunkBlocks + block % RunTable::kChunkBlocks) *
                               table_.layout.bytes,
            row - starts[block]};
  }

  HWY_INLINE std::uint64_t lf(std::size_t code, Spot spot) const {
    return table_.first_rows[code] + RunLayout::counter(spot.block, code) +
           rows_before(code - table_.layout.code_offset, spot);
  }

  /// The step from `row`, except for its target row, which lf() computes.
  HWY_INLINE RunStep look(std::uint64_t row, Spot spot) const {
    const RunLayout& layout = table_.layout;
    const std::size_t subrun = subruns_before(spot);
    const std::uint16_t* const end = layout.ends(spot.block) + subrun;
    const unsigned code =
        row == table_.lone_row ? 0 : spot.block[layout.heads_at + subrun] + layout.code_offset;
    return {{std::min(code - 1, LfStep::kTerminator), 0},
            RunLayout::counter(spot.block, 0) + subrun,
            spot.offset == end[-1],
            spot.offset + 1 == end[0]};
  }
  HWY_INLINE std::uint64_t lf(const RunStep& seen, Spot spot) const {
    return lf(seen.code == LfStep::kTerminator ? 0 : seen.code + 1, spot);
  }

  /// The cursor interface of walk_pieces.
  HWY_INLINE void prefetch_symbol(std::uint64_t row) const { prefetch_start(row); }
  HWY_INLINE void prefetch_step(std::uint64_t row) const { prefetch_block(find(row)); }
  HWY_INLINE RunStep step(std::uint64_t row) const {
    const Spot spot = find(row);
    RunStep seen = look(row, spot);
    seen.row = lf(seen, spot);
    return seen;
  }

 private:
#if BWTLAB_PORTABLE
  HWY_INLINE std::size_t subruns_before(Spot spot) const {
    const std::uint16_t* const ends = table_.layout.ends(spot.block);
    const auto offset = static_cast<std::uint16_t>(spot.offset);
    std::uint16_t count = 0;
    for (std::size_t at = 0; at < table_.layout.subruns; ++at) count += ends[at] <= offset ? 1 : 0;
    return count;
  }

  HWY_INLINE std::uint64_t rows_before(std::uint8_t head, Spot spot) const {
    const std::uint16_t* const ends = table_.layout.ends(spot.block);
    const std::uint8_t* const heads = spot.block + table_.layout.heads_at;
    const auto offset = static_cast<std::uint16_t>(spot.offset);
    std::uint16_t rows = 0;
    for (std::size_t at = 0; at < table_.layout.subruns; ++at) {
      rows += (std::min(ends[at], offset) - std::min((ends - 1)[at], offset)) &
              -static_cast<std::uint16_t>(heads[at] == head);
    }
    return rows;
  }
#else
  using Ends = hn::CappedTag<std::uint16_t, RunLayout::kStride>;

  HWY_INLINE std::size_t subruns_before(Spot spot) const {
    const Ends tag;
    const std::uint16_t* const ends = table_.layout.ends(spot.block);
    const auto offset = hn::Set(tag, spot.offset);
    std::size_t count = 0;
    std::size_t first = 0;
    do {
      for (std::size_t at = 0; at < RunLayout::kStride; at += hn::Lanes(tag)) {
        const auto end = hn::LoadU(tag, ends + first + at);
        count += hn::CountTrue(tag, hn::Min(end, offset) == end);
      }
    } while (HWY_UNLIKELY((first += RunLayout::kStride) < table_.layout.subruns));
    return count;
  }

  HWY_INLINE std::uint64_t rows_before(std::uint8_t head, Spot spot) const {
    const Ends tag;
    const hn::Rebind<std::uint8_t, Ends> bytes;
    const hn::Repartition<std::uint64_t, Ends> words;
    const std::uint16_t* const ends = table_.layout.ends(spot.block);
    const std::uint8_t* const heads = spot.block + table_.layout.heads_at;
    const auto offset = hn::Set(tag, spot.offset);
    const auto wanted = hn::Set(tag, head);
    auto rows = hn::Zero(tag);
    std::size_t first = 0;
    do {
      for (std::size_t at = first; at != first + RunLayout::kStride; at += hn::Lanes(tag)) {
        const auto own = hn::Min(hn::LoadU(tag, ends + at), offset) -
                         hn::Min(hn::LoadU(tag, ends + at - 1), offset);
        rows += hn::IfThenElseZero(hn::PromoteTo(tag, hn::LoadU(bytes, heads + at)) == wanted, own);
      }
    } while (HWY_UNLIKELY((first += RunLayout::kStride) < table_.layout.subruns));
    // The total fits in 16 bits, so no sum carries into its neighbour.
    std::uint64_t sum = hn::GetLane(hn::SumOfLanes(words, hn::BitCast(words, rows)));
    sum += sum >> 32;
    return (sum + (sum >> 16)) & RunLayout::kMostRows;
  }
#endif

  RunArrays table_;
};

// Calls each of `stages(at, spot)` for each row. Dependent loads are prefetched a level at a time
// for a group of rows, and short stages let the processor overlap several rows.
template <class RowAt, class... Stages>
HWY_INLINE void in_stages(const RunCursor& cursor, std::size_t rows, RowAt&& row_at,
                          Stages&&... stages) {
  std::array<RunCursor::Spot, 64> spots;
  for (std::size_t first = 0; first < rows; first += spots.size()) {
    const std::size_t count = std::min(spots.size(), rows - first);
    for (std::size_t at = 0; at < count; ++at) cursor.prefetch_start(row_at(first + at));
    for (std::size_t at = 0; at < count; ++at)
      RunCursor::prefetch_block(spots[at] = cursor.find(row_at(first + at)));
    const auto for_group = [&](auto& stage) BWTLAB_INLINE_LAMBDA {
      for (std::size_t at = 0; at < count; ++at) stage(first + at, spots[at]);
    };
    (for_group(stages), ...);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

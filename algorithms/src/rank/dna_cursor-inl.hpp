#if defined(BWTLAB_DNA_CURSOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_DNA_CURSOR_INL
#undef BWTLAB_DNA_CURSOR_INL
#else
#define BWTLAB_DNA_CURSOR_INL
#endif

#include "core/at_most.hpp"
#include "core/bytes-inl.hpp"
#include "rank/dna_blocks.hpp"
#include "rank/rank_support.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// The RankCursor of DnaBlocks.
template <unsigned Symbols>
class DnaCursor {
  using Layout = DnaBlocks<Symbols>;
  using Rows = typename Layout::Rows;
  using Planes = std::array<std::uint64_t, 3>;

 public:
  static constexpr unsigned kHeldSymbols = Symbols;

  class Extensions {
   public:
    using Codes = std::array<std::uint64_t, 1>;
    static constexpr std::size_t kMostBounds = Symbols + 2;

    /// The last bound is repeated up to kMostBounds, so that all loops have a fixed length.
    static constexpr std::size_t mapped_bounds(std::size_t) { return kMostBounds; }

    HWY_INLINE void start(const DnaCursor& cursor, SideBounds bounds, Codes& codes) {
      mapped_[0] = cursor.lf_all(bounds[0]);
#pragma GCC unroll 6
      for (std::size_t at = 1; at < kMostBounds; ++at) {
        const bool repeats = at == 1 ? bounds[1] == bounds[0] : at >= bounds.size();
        mapped_[at] = repeats ? mapped_[at - 1] : cursor.lf_all(bounds[at]);
      }
      codes[0] = low_bits(Symbols);
    }
    HWY_INLINE std::uint64_t count(unsigned code) const {
      return mapped_.back()[code] - mapped_.front()[code];
    }
    template <class Take>
    HWY_INLINE void map(unsigned code, Take&& take) const {
      for (std::size_t at = 0; at < kMostBounds; ++at) take(at, mapped_[at][code]);
    }

   private:
    std::array<Rows, kMostBounds> mapped_;
  };

  explicit DnaCursor(const Layout& layout)
      : blocks_(layout.blocks()),
        superblocks_(layout.superblocks()),
        rows_(layout.alphabet().rows()) {}

  /// The same two functions as in RareCursor, so that one kernel serves both.
  HWY_INLINE const DnaCursor& blocks() const { return *this; }
  static HWY_INLINE unsigned code_of_held(unsigned held) { return held; }

  HWY_INLINE void prefetch(std::uint64_t row) const {
    __builtin_prefetch(blocks_ + row / Layout::kBlockRows);
  }

  HWY_INLINE void prefetch_symbol(std::uint64_t row) const { prefetch(row); }
  HWY_INLINE void prefetch_lf(unsigned, std::uint64_t row) const { prefetch(row); }
  HWY_INLINE void prefetch_step(std::uint64_t) const {}
  HWY_INLINE void prefetch_extensions(SideBounds bounds) const {
    for (std::size_t at = 0; at < bounds.size(); ++at) prefetch(bounds[at]);
  }

  HWY_INLINE LfStep step(std::uint64_t row) const {
    const Place place = locate(row);
    const Planes bits = planes_from(*place.block, place.offset);
    const unsigned code = (bits[0] & 1) | (bits[1] & 1) << 1 | (bits[2] & 1) << 2;
    if (HWY_UNLIKELY(code >= Symbols)) return {LfStep::kTerminator, 0};
    return {code, lf_at(code, place)};
  }

  HWY_INLINE std::uint64_t lf(unsigned code, std::uint64_t row) const {
    return lf_at(code, locate(row));
  }

  /// lf(code, row) for every code, from one cache line.
  HWY_INLINE Rows lf_all(std::uint64_t row) const { return lf_all_at(locate(row)); }

  /// The bit planes of the `rows` <= kWindowRows rows from `row`; higher bits are noise.
  HWY_INLINE Planes window(std::uint64_t row, unsigned rows) const {
    assert(rows <= kWindowRows);
    rows_.check(row + rows);
    const Place place = locate(row);
    Planes bits = planes_from(*place.block, place.offset);
    if (const unsigned here = Layout::kBlockRows - place.offset; HWY_UNLIKELY(here < rows)) {
      for (unsigned plane = 0; plane < 3; ++plane) {
        bits[plane] = (bits[plane] & low_bits(here)) | place.block[1].planes[plane][0] << here;
      }
    }
    return bits;
  }

 private:
  struct Place {
    const DnaBlock* block;
    const Rows* superblock;
    unsigned offset;
  };

  HWY_INLINE Place locate(std::uint64_t row) const {
    rows_.check(row);
    const std::uint64_t block = row / Layout::kBlockRows;
    return {blocks_ + block, superblocks_ + (block >> Layout::kSuperblockShift),
            static_cast<unsigned>(row % Layout::kBlockRows)};
  }

  // At least 57 bits of each plane from `offset`; those past the block's rows are noise.
  static HWY_INLINE Planes planes_from(const DnaBlock& block, unsigned offset) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(&block) + offset / 8;
    return {load_word(bytes) >> offset % 8, load_word(bytes + 16) >> offset % 8,
            load_word(bytes + 32) >> offset % 8};
  }

  static HWY_INLINE std::uint64_t lf_at(unsigned code, const Place& place) {
    const DnaBlock& block = *place.block;
    std::uint64_t row = (*place.superblock)[code];
    row += Symbols == 5 && code == 4 ? fifth_count(block) : block.counts[code % 4];
    return row + count_code(block.planes, code, place.offset);
  }

  static HWY_INLINE Rows lf_all_at(const Place& place) {
    Rows rows;
#if BWTLAB_PORTABLE
    for (unsigned code = 0; code < 4; ++code) rows[code] = lf_at(code, place);
#else
    // One lane for each of the codes 0 to 3.
    const hn::FixedTag<std::uint64_t, 4> tag;
    alignas(32) static constexpr std::array<std::uint64_t, 4> kFlipLow = {~0ULL, 0, ~0ULL, 0};
    alignas(32) static constexpr std::array<std::uint64_t, 4> kFlipHigh = {~0ULL, ~0ULL, 0, 0};
    const DnaBlock& block = *place.block;
    const hn::Repartition<std::uint8_t, decltype(tag)> byte_tag;
    auto byte_counts = hn::Zero(byte_tag);
    for (unsigned half = 0; half < 2; ++half) {
      const auto low = hn::Set(tag, block.planes[0][half]) ^ hn::Load(tag, kFlipLow.data());
      const auto high = hn::Set(tag, block.planes[1][half]) ^ hn::Load(tag, kFlipHigh.data());
      const auto counted = hn::AndNot(hn::Set(tag, block.planes[2][half]),
                                      hn::Set(tag, kRowsBefore[place.offset][half]));
      // AVX2 has a popcount only for bytes. That also lets both halves share one sum.
      byte_counts += hn::PopulationCount(hn::BitCast(byte_tag, low & high & counted));
    }
    const auto before = hn::Load(hn::FixedTag<std::uint32_t, 4>(), block.counts.data());
    hn::StoreU(hn::LoadU(tag, place.superblock->data()) + hn::PromoteTo(tag, before) +
                   hn::SumsOf8(byte_counts),
               tag, rows.data());
#endif
    if constexpr (Symbols == 5) rows[4] = lf_at(4, place);
    return rows;
  }

  const DnaBlock* blocks_;
  const Rows* superblocks_;
  [[no_unique_address]] AtMost<std::uint64_t> rows_;
};

template <unsigned Symbols>
HWY_INLINE DnaCursor<Symbols> cursor_on(const DnaBlocks<Symbols>& layout) {
  return DnaCursor<Symbols>(layout);
}

static_assert(RankCursor<DnaCursor<5>>);

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#if defined(BWTLAB_SAMPLED_CURSOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_SAMPLED_CURSOR_INL
#undef BWTLAB_SAMPLED_CURSOR_INL
#else
#define BWTLAB_SAMPLED_CURSOR_INL
#endif

#include "core/at_most.hpp"
#include "rank/rank_support.hpp"
#include "rank/sample_gap-inl.hpp"
#include "rank/sampled_bytes.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// The RankCursor of SampledBytes.
class SampledCursor {
 public:
  /// A short range is scanned, so that each symbol costs one rank and not one for each bound.
  class Extensions {
   public:
    using Codes = std::array<std::uint64_t, 4>;
    static constexpr std::size_t kMostBounds = 256 + 2;
    static constexpr std::uint64_t kMostScanned = 2048;

    static constexpr std::size_t mapped_bounds(std::size_t bounds) { return bounds; }

    HWY_INLINE void start(const SampledCursor& cursor, SideBounds bounds, Codes& codes) {
      cursor_ = &cursor;
      bounds_ = bounds;
      rows_ = bounds.back() - bounds.front();
      scanned_ = rows_ <= kMostScanned && cursor.disguised_row_ - bounds.front() >= rows_;
      alignas(64) std::array<std::uint8_t, 256> occurs{};
      if (scanned_) {
        for (const std::uint8_t code : std::span(cursor.codes_ + bounds.front(), rows_))
          occurs[code] = 1;
        if (cursor.symbols_ <= SampledBytes::kFiller) occurs[SampledBytes::kFiller] = 0;
      } else {
        cursor.mark_possible_symbols(bounds.front(), bounds.back(), occurs);
      }
      for (unsigned word = 0; word < codes.size(); ++word) {
        codes[word] |= match_bytes(&occurs[64 * word], 1);
      }
    }

    HWY_INLINE std::uint64_t count(unsigned code) {
      if (!scanned_) return cursor_->lf(code, bounds_.back()) - cursor_->lf(code, bounds_.front());
      std::uint64_t total = 0;
      for (std::uint64_t word = 0; word <= rows_ / 64; ++word) {
        before_[word] = total;
        total += count_ones(matches_[word] =
                                match_bytes(cursor_->codes_ + bounds_.front() + 64 * word, code));
      }
      return matches_before(rows_);
    }

    template <class Take>
    HWY_INLINE void map(unsigned code, Take&& take) const {
      if (!scanned_) {
        // From a near bound, one comparison is less work than a rank.
        for (std::uint64_t at = 0, row = 0, mapped = 0; at < bounds_.size(); ++at) {
          const std::uint64_t from = std::exchange(row, bounds_[at]);
          const bool is_near = at > 0 && row - from < 64 && cursor_->disguised_row_ - from >= 64;
          mapped = is_near ? mapped + count_ones(match_bytes(cursor_->codes_ + from, code) &
                                                 low_bits(row - from))
                           : cursor_->lf(code, row);
          take(at, mapped);
        }
        return;
      }
      const std::uint64_t first = cursor_->lf(code, bounds_.front());
      for (std::size_t at = 0; at < bounds_.size(); ++at) {
        take(at, first + matches_before(bounds_[at] - bounds_.front()));
      }
    }

   private:
    HWY_INLINE std::uint64_t matches_before(std::uint64_t offset) const {
      return before_[offset / 64] + count_ones(matches_[offset / 64] & low_bits(offset % 64));
    }

    const SampledCursor* cursor_;
    SideBounds bounds_;
    std::uint64_t rows_;
    bool scanned_;
    // Of the symbol last counted, for each 64 rows.
    std::array<std::uint64_t, kMostScanned / 64 + 1> matches_;
    std::array<std::uint64_t, kMostScanned / 64 + 1> before_;
  };

  explicit SampledCursor(const SampledBytes& layout)
      : codes_(layout.codes()),
        samples_(layout.samples()),
        superblocks_(layout.superblocks()),
        disguised_row_(layout.disguised_row()),
        symbols_(layout.alphabet().size()),
        shift_(layout.sample_shift()),
        turns_(SampleGap::usual_turns(shift_)),
        rows_(layout.alphabet().rows()) {}

  HWY_INLINE void prefetch_symbol(std::uint64_t row) const { gap(row).prefetch(); }

  HWY_INLINE void prefetch_step(std::uint64_t row) const {
    const unsigned code = std::min(code_at(row), symbols_ - 1);
    __builtin_prefetch(samples_ + nearest_sample(row, shift_) * symbols_ + code);
    __builtin_prefetch(superblocks_ + (row >> SampledBytes::kSuperblockShift) * symbols_ + code);
  }

  HWY_INLINE void prefetch_lf(unsigned code, std::uint64_t row) const {
    gap(row).prefetch();
    __builtin_prefetch(samples_ + nearest_sample(row, shift_) * symbols_ + code);
    __builtin_prefetch(superblocks_ + (row >> SampledBytes::kSuperblockShift) * symbols_ + code);
  }

  HWY_INLINE void prefetch_window(std::uint64_t row) const {
    __builtin_prefetch(codes_ + row);
    __builtin_prefetch(codes_ + row + kWindowRows);
  }

  /// Starts the loads that lf() of any symbol will need.
  HWY_INLINE void prefetch(std::uint64_t row) const {
    gap(row).prefetch();
    const std::uint16_t* counters = samples_ + nearest_sample(row, shift_) * symbols_;
    for (unsigned code = 0; code < symbols_; code += 32) __builtin_prefetch(counters + code);
    __builtin_prefetch(counters + symbols_ - 1);
  }

  HWY_INLINE void prefetch_extensions(SideBounds bounds) const {
    prefetch(bounds.front());
    prefetch_window(bounds.front() + 32);
    __builtin_prefetch(codes_ + bounds.back());
  }

  /// For a terminator this is kFiller, which is no symbol's code unless there are 256 symbols.
  HWY_INLINE unsigned code_at(std::uint64_t row) const { return codes_[row]; }

  /// Of the 32 rows from `row`, those whose code_at() is `code`.
  HWY_INLINE std::uint32_t window(std::uint64_t row, unsigned code) const {
    return match_bytes<32>(codes_ + row, code);
  }

  /// Of the 32 rows from `row`, the bit of SampledBytes::disguised_row(), if it is among them.
  HWY_INLINE std::uint32_t disguised(std::uint64_t row) const {
    return HWY_UNLIKELY(disguised_row_ - row < 32) ? 1U << (disguised_row_ - row) : 0;
  }

  HWY_INLINE LfStep step(std::uint64_t row) const {
    const unsigned code = code_at(row);
    if (HWY_UNLIKELY(code >= symbols_ || row == disguised_row_)) return {LfStep::kTerminator, 0};
    return {code, lf(code, row)};
  }

  HWY_INLINE std::uint64_t lf(unsigned code, std::uint64_t row) const {
    assert(code < symbols_);
    rows_.check(row);
    const std::uint64_t disguised = row > disguised_row_ && code == SampledBytes::kFiller ? 1 : 0;
    return sampled(nearest_sample(row, shift_), code) + gap(row).count(code) - disguised;
  }

  /// lf(code, row) for every code.
  HWY_INLINE void lf_all(std::uint64_t row, std::uint64_t* out) const {
    const std::uint64_t sample = nearest_sample(row, shift_);
    for (unsigned code = 0; code < symbols_; ++code) out[code] = sampled(sample, code);
    const auto [begin, end] = std::minmax({row, sample << shift_});
    const std::uint64_t step = row == end ? 1 : ~std::uint64_t{0};
    for (const std::uint8_t code : std::span(codes_ + begin, codes_ + end)) {
      if (HWY_LIKELY(code < symbols_)) out[code] += step;
    }
    if (row > disguised_row_) --out[SampledBytes::kFiller];
  }

 private:
  HWY_INLINE SampleGap gap(std::uint64_t row) const {
    return {codes_, row, nearest_sample(row, shift_) << shift_, turns_};
  }

  HWY_INLINE std::uint64_t sampled(std::uint64_t sample, unsigned code) const {
    const std::uint64_t superblock = sample >> (SampledBytes::kSuperblockShift - shift_);
    return superblocks_[superblock * symbols_ + code] + samples_[sample * symbols_ + code];
  }

  // Marks the symbols that occur between the two samples that enclose the rows.
  HWY_INLINE void mark_possible_symbols(std::uint64_t begin, std::uint64_t end,
                                        std::array<std::uint8_t, 256>& occurs) const {
    const std::uint64_t last = (end + low_bits(shift_)) >> shift_;
    for (unsigned code = 0; code < symbols_; ++code) {
      occurs[code] = sampled(begin >> shift_, code) != sampled(last, code) ? 1 : 0;
    }
  }

  const std::uint8_t* codes_;
  const std::uint16_t* samples_;
  const std::uint64_t* superblocks_;
  std::uint64_t disguised_row_;
  unsigned symbols_;
  unsigned shift_;
  std::uint64_t turns_;
  [[no_unique_address]] AtMost<std::uint64_t> rows_;
};

HWY_INLINE SampledCursor cursor_on(const SampledBytes& layout) { return SampledCursor(layout); }

static_assert(RankCursor<SampledCursor>);

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

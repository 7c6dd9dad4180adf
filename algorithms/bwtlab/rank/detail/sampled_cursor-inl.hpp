#if defined(BWTLAB_SAMPLED_CURSOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_SAMPLED_CURSOR_INL
#undef BWTLAB_SAMPLED_CURSOR_INL
#else
#define BWTLAB_SAMPLED_CURSOR_INL
#endif

#include "bwtlab/rank/detail/rank_support.hpp"
#include "bwtlab/rank/detail/sample_gap-inl.hpp"
#include "bwtlab/rank/detail/sampled_bytes.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// Queries on SampledBytes; rank_support.hpp gives the interface.
class SampledCursor {
 public:
  explicit SampledCursor(const SampledBytes& layout)
      : alphabet_(layout.alphabet()),
        bytes_(layout.bytes()),
        samples_(layout.samples()),
        superblocks_(layout.superblocks()),
        disguised_row_(layout.disguised_row()),
        symbols_(layout.alphabet().size()),
        shift_(layout.sample_shift()),
        turns_(SampleGap::usual_turns(shift_)),
        filler_(layout.filler()) {
    for (unsigned code = 0; code < symbols_; ++code) is_symbol_[alphabet_.byte(code)] = true;
  }

  HWY_INLINE void prefetch(std::uint64_t row) const {
    prefetch_symbol(row);
    // The symbol is not known yet, so all of the sample's counters are fetched.
    const std::uint16_t* counters = samples_ + nearest_sample(row) * symbols_;
    for (unsigned code = 0; code < symbols_; code += 32) __builtin_prefetch(counters + code);
    __builtin_prefetch(counters + symbols_);
  }

  HWY_INLINE void prefetch_symbol(std::uint64_t row) const {
    SampleGap(bytes_, row, nearest_sample(row) << shift_, turns_).prefetch();
  }

  HWY_INLINE void prefetch_step(std::uint64_t row) const {
    const unsigned code = alphabet_.code(bytes_[row]);
    __builtin_prefetch(samples_ + nearest_sample(row) * symbols_ + code);
    __builtin_prefetch(superblocks_ + (row >> SampledBytes::kSuperblockShift) * symbols_ + code);
  }

  HWY_INLINE LfStep step(std::uint64_t row) const {
    const std::uint8_t byte = bytes_[row];
    if (HWY_UNLIKELY(!is_symbol_[byte] || row == disguised_row_)) return {LfStep::kTerminator, 0};
    return {alphabet_.code(byte), lf(alphabet_.code(byte), row)};
  }

  HWY_INLINE std::uint64_t lf(unsigned code, std::uint64_t row) const {
    const std::uint8_t byte = alphabet_.byte(code);
    const std::uint64_t sample = nearest_sample(row);
    const std::uint64_t disguised = row > disguised_row_ && byte == filler_ ? 1 : 0;
    return sampled(sample, code) + SampleGap(bytes_, row, sample << shift_, turns_).count(byte) -
           disguised;
  }

  template <class Visit>
  HWY_INLINE void for_each_in_window(std::uint64_t row, unsigned rows, Visit&& visit) const {
    std::uint64_t unseen = low_bits(rows);
    if (HWY_UNLIKELY(disguised_row_ - row < rows)) unseen ^= 1ULL << (disguised_row_ - row);
    while (has_two_bits(unseen)) {
      const std::uint8_t byte = bytes_[row + std::countr_zero(unseen)];
      const std::uint64_t bits = match_bytes<32>(bytes_ + row, byte) & unseen;
      unseen ^= bits;
      if (has_two_bits(bits) && is_symbol_[byte]) {
        visit(alphabet_.code(byte), lf(alphabet_.code(byte), row), bits);
      }
    }
  }

  template <class Visit>
  HWY_INLINE void for_each_extension(std::span<const std::uint64_t> bounds, Visit&& visit) const {
    const std::array<std::uint64_t, 256> counts = count_between(bounds.front(), bounds.back());
    std::array<std::uint64_t, 256 + 2> mapped;
    for (unsigned code = 0; code < symbols_; ++code) {
      if (counts[alphabet_.byte(code)] < 2) continue;
      for (std::size_t at = 0; at < bounds.size(); ++at) mapped[at] = lf(code, bounds[at]);
      visit(code, std::span<const std::uint64_t>(mapped.data(), bounds.size()));
    }
  }

 private:
  HWY_INLINE std::uint64_t nearest_sample(std::uint64_t row) const {
    return (row + (std::uint64_t{1} << (shift_ - 1))) >> shift_;
  }

  HWY_INLINE std::uint64_t sampled(std::uint64_t sample, unsigned code) const {
    const std::uint64_t superblock = sample >> (SampledBytes::kSuperblockShift - shift_);
    return superblocks_[superblock * symbols_ + code] + samples_[sample * symbols_ + code];
  }

  // The occurrences of each symbol, by byte, in rows [begin, end).
  HWY_INLINE std::array<std::uint64_t, 256> count_between(std::uint64_t begin,
                                                          std::uint64_t end) const {
    std::array<std::uint64_t, 256> counts{};
    if (end - begin > std::uint64_t{8} * symbols_) {
      for (unsigned code = 0; code < symbols_; ++code) {
        counts[alphabet_.byte(code)] = lf(code, end) - lf(code, begin);
      }
    } else {
      for (std::uint64_t row = begin; row < end; ++row) ++counts[bytes_[row]];
      if (begin <= disguised_row_ && disguised_row_ < end) --counts[filler_];
    }
    return counts;
  }

  const Alphabet& alphabet_;
  const std::uint8_t* bytes_;
  const std::uint16_t* samples_;
  const std::uint64_t* superblocks_;
  std::uint64_t disguised_row_;
  unsigned symbols_;
  unsigned shift_;
  std::uint64_t turns_;
  std::uint8_t filler_;
  std::array<bool, 256> is_symbol_{};
};

HWY_INLINE SampledCursor cursor_on(const SampledBytes& layout) { return SampledCursor(layout); }

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

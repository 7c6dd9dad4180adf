#if defined(BWTLAB_RARE_CURSOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_RARE_CURSOR_INL
#undef BWTLAB_RARE_CURSOR_INL
#else
#define BWTLAB_RARE_CURSOR_INL
#endif

#include "rank/dna_cursor-inl.hpp"
#include "rank/rare_symbols.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// The RankCursor of DnaWithRareSymbols.
class RareCursor {
 public:
  static constexpr unsigned kHeldSymbols = DnaWithRareSymbols::kHeldSymbols;

  class Extensions {
   public:
    using Codes = std::array<std::uint64_t, 4>;
    static constexpr std::size_t kMostBounds = 256 + 2;

    static constexpr std::size_t mapped_bounds(std::size_t bounds) { return bounds; }

    HWY_INLINE void start(const RareCursor& cursor, SideBounds bounds, Codes& codes) {
      rare_ = cursor.rare_;
      bounds_ = bounds;
      for (std::size_t at = 0; at < bounds.size(); ++at)
        held_[at] = cursor.blocks_.lf_all(bounds[at]);
      const auto add = [&](unsigned code)
                           BWTLAB_INLINE_LAMBDA { codes[code / 64] |= 1ULL << code % 64; };
      for (unsigned held = 0; held < kHeldSymbols; ++held) add(rare_->code_of_held(held));
      const std::span<const RareRow> listed = rare_->between(bounds.front(), bounds.back());
      if (listed.size() < rare_->alphabet().size()) {
        for (const RareRow rare : listed) add(rare.code());
      } else {
        for (unsigned code = 0; code < rare_->alphabet().size(); ++code) add(code);
      }
    }
    HWY_INLINE std::uint64_t count(unsigned code) const {
      return mapped(code, bounds_.size() - 1) - mapped(code, 0);
    }
    template <class Take>
    HWY_INLINE void map(unsigned code, Take&& take) const {
      for (std::size_t at = 0; at < bounds_.size(); ++at) take(at, mapped(code, at));
    }

   private:
    HWY_INLINE std::uint64_t mapped(unsigned code, std::size_t at) const {
      const unsigned held = rare_->held_code(code);
      return HWY_LIKELY(held < kHeldSymbols) ? held_[at][held] : rare_->lf(code, bounds_[at]);
    }

    const DnaWithRareSymbols* rare_;
    SideBounds bounds_;
    std::array<DnaBlocks<kHeldSymbols>::Rows, kMostBounds> held_;
  };

  explicit RareCursor(const DnaWithRareSymbols& layout)
      : blocks_(layout.blocks()), rare_(&layout) {}

  HWY_INLINE const DnaCursor<kHeldSymbols>& blocks() const { return blocks_; }
  HWY_INLINE unsigned code_of_held(unsigned held) const { return rare_->code_of_held(held); }
  HWY_INLINE const DnaWithRareSymbols& rare() const { return *rare_; }

  HWY_INLINE void prefetch(std::uint64_t row) const { blocks_.prefetch(row); }
  HWY_INLINE void prefetch_symbol(std::uint64_t row) const { prefetch(row); }
  HWY_INLINE void prefetch_lf(unsigned, std::uint64_t row) const { prefetch(row); }
  HWY_INLINE void prefetch_step(std::uint64_t) const {}
  HWY_INLINE void prefetch_extensions(SideBounds bounds) const {
    blocks_.prefetch_extensions(bounds);
  }

  HWY_INLINE LfStep step(std::uint64_t row) const {
    const LfStep held = blocks_.step(row);
    if (HWY_LIKELY(held.code != LfStep::kTerminator)) return {code_of_held(held.code), held.row};
    const std::span<const RareRow> listed = rare_->between(row, row + 1);
    return listed.empty() ? held : LfStep{listed[0].code(), rare_->lf(listed[0].code(), row)};
  }

  HWY_INLINE std::uint64_t lf(unsigned code, std::uint64_t row) const {
    const unsigned held = rare_->held_code(code);
    return HWY_LIKELY(held < kHeldSymbols) ? blocks_.lf(held, row) : rare_->lf(code, row);
  }

 private:
  DnaCursor<kHeldSymbols> blocks_;
  const DnaWithRareSymbols* rare_;
};

HWY_INLINE RareCursor cursor_on(const DnaWithRareSymbols& layout) { return RareCursor(layout); }

static_assert(RankCursor<RareCursor>);

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

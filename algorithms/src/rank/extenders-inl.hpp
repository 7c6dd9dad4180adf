// The left extensions of one string at a time, on one BWT or on two in step, as the papers' own
// algorithms ask for them. None is by the terminator.
#if defined(BWTLAB_EXTENDERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BWTLAB_EXTENDERS_INL
#undef BWTLAB_EXTENDERS_INL
#else
#define BWTLAB_EXTENDERS_INL
#endif

#include "rank/bit_cursor-inl.hpp"
#include "rank/bounds.hpp"
#include "rank/dna_cursor-inl.hpp"
#include "rank/wavelet_levels.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

/// `wanted` must be monotone: if it holds for some rows, it holds for any superset of them.
template <class Type, unsigned Sides>
concept LeftExtender = requires(Type extender, std::array<Bound<Sides>, 2> ends,
                                std::span<const Bound<Sides>> bounds,
                                bool (*wanted)(std::span<const Bound<Sides>> mapped),
                                void (*take)(std::uint64_t symbol, decltype(ends) mapped),
                                void (*take_node)(decltype(bounds) mapped)) {
  // The bounds after the terminators' rows, and after all.
  { extender.strings() } -> std::same_as<Bound<Sides>>;
  { extender.rows() } -> std::same_as<Bound<Sides>>;
  extender.prefetch(ends.front());
  // For each symbol whose image of the bounds is `wanted`. With two bounds this is getIntervals.
  extender.extend(ends, wanted, take);
  // The same for a node's bounds, in the form that without_empty gives.
  extender.extend_node(bounds, wanted, take_node);
};

template <class Rank, unsigned Sides>
class Extender;

template <unsigned Symbols, unsigned Sides>
class Extender<DnaBlocks<Symbols>, Sides> {
  using Bounds = std::span<const Bound<Sides>>;
  static constexpr std::size_t kMostBounds = Symbols + 2;

 public:
  explicit Extender(std::array<const DnaBlocks<Symbols>*, Sides> ranks)
      : cursors_{cursor_on(*ranks.front()), cursor_on(*ranks.back())} {
    for (unsigned side = 0; side < Sides; ++side) {
      strings_[side] = ranks[side]->alphabet().strings();
      rows_[side] = ranks[side]->alphabet().rows();
    }
  }

  Bound<Sides> strings() const { return strings_; }
  Bound<Sides> rows() const { return rows_; }
  /// How many it has asked so far.
  std::uint64_t ranks() const { return ranks_; }

  HWY_INLINE void prefetch(const Bound<Sides>& bound) const {
    for (unsigned side = 0; side < Sides; ++side) cursors_[side].prefetch(bound[side]);
  }

  template <std::size_t Count, class Wanted, class Take>
  HWY_INLINE void extend(const std::array<Bound<Sides>, Count>& bounds, Wanted wanted,
                         Take take) const {
    std::array<std::array<Bound<Sides>, Count>, Symbols> mapped;
    map_all(bounds, mapped);
    for (unsigned code = 0; code < Symbols; ++code) {
      if (wanted(mapped[code])) take(code + 1, mapped[code]);
    }
  }

  template <class Wanted, class Take>
  HWY_INLINE void extend_node(Bounds bounds, Wanted wanted, Take take) const {
    std::array<std::array<Bound<Sides>, kMostBounds>, Symbols> mapped;
    map_all(bounds, mapped);
    for (auto& image : mapped) {
      if (row_of(image[bounds.size() - 1]) - row_of(image[0]) < 2) continue;
      const Bounds kept = without_empty(Bounds(image.data(), bounds.size()), image.data());
      if (wanted(kept)) take(kept);
    }
  }

 private:
  template <class Mapped>
  HWY_INLINE void map_all(Bounds bounds, Mapped& mapped) const {
    ranks_ += bounds.size() * Sides;
    for (std::size_t at = 0; at < bounds.size(); ++at) {
      for (unsigned side = 0; side < Sides; ++side) {
        const auto rows = cursors_[side].lf_all(bounds[at][side]);
        for (unsigned code = 0; code < Symbols; ++code) mapped[code][at][side] = rows[code];
      }
    }
  }

  std::array<DnaCursor<Symbols>, 2> cursors_;
  Bound<Sides> strings_;
  Bound<Sides> rows_;
  mutable std::uint64_t ranks_ = 0;
};

/// Descends the matrix depth first, wherever the bounds are wanted: O(log sigma) an extension.
template <unsigned Sides>
class Extender<WaveletLevels, Sides> {
  using Bounds = std::span<const Bound<Sides>>;

 public:
  explicit Extender(std::array<const WaveletLevels*, Sides> ranks) {
    for (unsigned side = 0; side < Sides; ++side) {
      strings_[side] = ranks[side]->strings();
      rows_[side] = ranks[side]->size();
      for (const RankedBits& level : ranks[side]->levels()) levels_[side].emplace_back(level);
      depth_ = std::max(depth_, levels_[side].size());
    }
  }
  // Declared here so that it is compiled for the same target as the members it destroys.
  ~Extender() {}  // NOLINT(modernize-use-equals-default)

  Bound<Sides> strings() const { return strings_; }
  Bound<Sides> rows() const { return rows_; }
  /// How many it has asked so far.
  std::uint64_t ranks() const { return ranks_; }

  HWY_INLINE void prefetch(const Bound<Sides>& bound, std::size_t level = 0) const {
    for (unsigned side = 0; side < Sides; ++side) {
      if (Sides == 1 || level < levels_[side].size()) levels_[side][level].prefetch(bound[side]);
    }
  }

  template <std::size_t Count, class Wanted, class Take>
  HWY_INLINE void extend(std::array<Bound<Sides>, Count> bounds, Wanted wanted, Take take) const {
    struct Branch {
      std::array<Bound<Sides>, Count> bounds;
      std::size_t level;
      std::uint64_t symbol;
    };
    std::array<Branch, 65> waiting;
    std::size_t count = 0;
    std::uint64_t splits = 0;
    waiting[count++] = {bounds, 0, 0};
    while (count > 0) {
      Branch branch = waiting[--count];
      bool alive = true;
      for (; alive && branch.level < depth_; ++branch.level, splits += Count) {
        std::array<Bound<Sides>, Count> ones;
        for (std::size_t at = 0; at < Count; ++at) split(branch.level, branch.bounds[at], ones[at]);
        const bool by_zero = wanted(branch.bounds);
        const bool by_one = wanted(ones);
        // Which way a symbol goes cannot be predicted, so this takes no branch.
        waiting[count] = {ones, branch.level + 1, branch.symbol | std::uint64_t{1} << branch.level};
        count += static_cast<std::size_t>(by_zero & by_one);
        const std::uint64_t turn = static_cast<std::uint64_t>(by_zero) - 1;
        for (std::size_t at = 0; at < Count; ++at) {
          for (unsigned side = 0; side < Sides; ++side) {
            branch.bounds[at][side] ^= (branch.bounds[at][side] ^ ones[at][side]) & turn;
          }
        }
        branch.symbol |= (turn & 1) << branch.level;
        alive = by_zero | by_one;
      }
      if (alive && branch.symbol != 0) take(branch.symbol, branch.bounds);
    }
    ranks_ += splits * Sides;
  }

  /// take(mapped) for each of the `count` strings that `next()` returns, and each of its wanted
  /// extensions. A queue has many strings at hand, so they go down each level in groups, whose
  /// cache misses overlap. `wanted` must refuse what is empty.
  template <class Next, class Wanted, class Take>
  HWY_INLINE void extend_each(std::uint64_t count, Next next, Wanted wanted, Take take) {
    using Ends = decltype(next());
    constexpr std::size_t kGroup = 128;
    // A level is empty when the one above splits a group into it.
    constexpr std::size_t kRoom = 2 * kGroup;
    scratch_.ensure((depth_ + 1) * kRoom * std::tuple_size_v<Ends>);
    Ends* const waiting = reinterpret_cast<Ends*>(scratch_.data());
    std::array<std::size_t, 65> sizes{};
    for (std::size_t level = 0; level > 0 || count > 0;) {
      Ends* const here = waiting + level * kRoom;
      if (level == 0) {
        for (; count > 0 && sizes[0] < kGroup; --count) here[sizes[0]++] = next();
      }
      if (level == depth_) {
        for (const Ends& ends : std::span(here, std::exchange(sizes[level], 0))) {
          if (row_of(ends.back()) > row_of(strings_)) take(ends);
        }
      }
      if (sizes[level] == 0) {
        --level;
        continue;
      }
      const std::size_t taken = std::min(kGroup, sizes[level]);
      sizes[level] -= taken;
      ranks_ += taken * std::tuple_size_v<Ends> * Sides;
      sizes[level + 1] =
          split_each<Ends>(level, {here + sizes[level], taken}, here + kRoom, wanted);
      ++level;
    }
  }

  template <class Wanted, class Take>
  HWY_INLINE void extend_node(Bounds bounds, Wanted wanted, Take take) {
    // A stack of pending branches, by rising level. Their bounds are consecutive in `scratch_`.
    struct Branch {
      std::size_t first;
      std::size_t size;
      std::size_t level;
      bool is_symbol;
    };
    std::array<Branch, 66> waiting;
    std::size_t count = 0;
    waiting[count++] = {0, bounds.size(), 0, false};
    scratch_.ensure(bounds.size());
    std::copy(bounds.begin(), bounds.end(), scratch_.data());
    while (count > 0) {
      const auto [first, size, level, is_symbol] = waiting[--count];
      if (level == depth_) {
        if (is_symbol) take(Bounds(&scratch_[first], size));
        continue;
      }
      scratch_.ensure(first + 2 * size);
      Bound<Sides>* const zeros = &scratch_[first];
      for (std::size_t at = 0; at < size; ++at) split(level, zeros[at], zeros[size + at]);
      ranks_ += size * Sides;
      const Bounds by_zero = without_empty(Bounds(zeros, size), zeros);
      const std::size_t kept = wanted(by_zero) ? by_zero.size() : 0;
      if (level + 1 < depth_) prefetch(zeros[0], level + 1);
      waiting[count] = {first, kept, level + 1, is_symbol};
      count += kept > 0 ? 1 : 0;
      const Bounds by_one = without_empty(Bounds(zeros + size, size), zeros + kept);
      waiting[count] = {first + kept, by_one.size(), level + 1, true};
      count += wanted(by_one) ? 1 : 0;
    }
  }

 private:
  // Moves `bound` to where it lies among the zeros of a level, and gives `ones` its place there.
  HWY_INLINE void split(std::size_t level, Bound<Sides>& bound, Bound<Sides>& ones) const {
    for (unsigned side = 0; side < Sides; ++side) {
      // A matrix with fewer levels has only zeros in the others.
      const bool stored = Sides == 1 || level < levels_[side].size();
      const std::uint64_t before = stored ? levels_[side][level].ones_before(bound[side]) : 0;
      ones[side] = (stored ? levels_[side][level].zeros() : rows_[side]) + before;
      bound[side] -= before;
    }
  }

  template <class Ends, class Wanted>
  HWY_INLINE std::size_t split_each(std::size_t level, std::span<const Ends> group, Ends* out,
                                    Wanted wanted) const {
    std::size_t size = 0;
    for (Ends zeros : group) {
      Ends ones;
      for (std::size_t at = 0; at < zeros.size(); ++at) split(level, zeros[at], ones[at]);
      out[size] = zeros;
      size += static_cast<std::size_t>(wanted(zeros));
      out[size] = ones;
      size += static_cast<std::size_t>(wanted(ones));
    }
    return size;
  }

  std::array<std::vector<BitCursor>, Sides> levels_;
  std::size_t depth_ = 0;
  Bound<Sides> strings_;
  Bound<Sides> rows_;
  mutable std::uint64_t ranks_ = 0;
  Buffer<Bound<Sides>> scratch_;
};

/// getIntervals: take(symbol, range) for the left extensions that have `least_rows` or more.
template <unsigned Sides, LeftExtender<Sides> Type, class Take>
HWY_INLINE void get_intervals(const Type& extender, const Range<Sides>& range,
                              std::uint64_t least_rows, Take take) {
  using Ends = std::array<Bound<Sides>, 2>;
  extender.extend(
      Ends{range.begin, range.end},
      [=](const Ends& ends)
          BWTLAB_INLINE_LAMBDA { return row_of(ends[1]) - row_of(ends[0]) >= least_rows; },
      [&](std::uint64_t symbol, const Ends& ends) BWTLAB_INLINE_LAMBDA {
        take(symbol, Range<Sides>{ends[0], ends[1]});
      });
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

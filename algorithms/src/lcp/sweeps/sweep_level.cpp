// Two rows with the symbol c and none between them become neighbours under LF. They are joined at
// the next level exactly if they are in one group at this one. So the next level's bits are this
// level's, spread to the next c by a subtraction, and then gathered symbol by symbol.
#include <atomic>
#include <cstdlib>

#include "lcp/sweeps/level.hpp"
#include "rank/rank_support.hpp"

#include "rank/rare_cursor-inl.hpp"

#if !defined(BWTLAB_SWEEP_TILE)
#define BWTLAB_SWEEP_TILE
namespace bwtlab::detail {

// The rows that a thread sweeps at a time. Their planes stay in the first-level cache.
constexpr std::uint64_t kSweptWords = 512;
constexpr std::uint64_t kSweptRows = 64 * kSweptWords;

// The vector loop and the scalar loop alternate after this many words.
constexpr std::uint64_t kStripWords = 64;

// What a thread keeps from tile to tile.
struct alignas(64) SweepScratch {
  // With room for the blocks that reach past both ends of the tile.
  using Plane = std::array<Word, kSweptWords + 8>;

  std::array<std::array<Plane, 3>, 2> of_sides;
  std::array<Plane, 3> of_union;
  // For each symbol, the bits that PEXT has gathered: from `joined`, and from `second`.
  std::array<std::array<Plane, 5>, 2> gathered;
  std::uint64_t joined_rows = 0;
  // Rows that a cut in an earlier tile parts from the row above.
  std::vector<std::uint64_t> late_cuts;
};

}  // namespace bwtlab::detail
#endif

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

using SweptPlanes = std::array<SweepScratch::Plane, 3>;

// The most bits that one unaligned word always covers, wherever they start in its first byte.
constexpr unsigned kBitsAtOnce = 56;

// Appends `count` bits at bit `at`. `bits` must be 0 above them, and so must the byte from `at` on.
HWY_INLINE void append_bits(std::uint8_t* bytes, std::uint64_t at, Word bits, std::uint64_t count) {
  const auto append = [&](std::uint64_t to, Word some) BWTLAB_INLINE_LAMBDA {
    const Word word = bytes[to / 8] | some << to % 8;
    std::memcpy(bytes + to / 8, &word, sizeof word);
  };
  if (HWY_LIKELY(count <= kBitsAtOnce)) return append(at, bits);
  append(at, bits & low_bits(32));
  append(at + 32, bits >> 32);
}

// At least `count` bits from bit `at`.
HWY_INLINE Word bits_at(const SweepScratch::Plane& plane, std::uint64_t at, std::uint64_t count) {
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(plane.data()) + at / 8;
  const Word low = load_word(bytes) >> at % 8;
  return HWY_LIKELY(count <= kBitsAtOnce) ? low
                                          : low | Word{bytes[8]} << kBitsAtOnce << (8 - at % 8);
}

// Copies the planes of the blocks that hold these rows. Returns the rows copied before `first`.
template <unsigned Symbols>
HWY_INLINE std::uint64_t copy_planes(const DnaBlocks<Symbols>& layout, std::uint64_t first,
                                     std::uint64_t end, SweptPlanes& out) {
  constexpr unsigned kRows = DnaBlocks<Symbols>::kBlockRows;
  const std::span blocks(layout.blocks() + first / kRows, layout.blocks() + end / kRows + 1);
  for (auto& plane : out) plane[0] = 0;
  for (std::uint64_t row = 0; const DnaBlock& block : blocks) {
#pragma GCC unroll 3
    for (unsigned plane = 0; plane < 3; ++plane) {
      auto* const bytes = reinterpret_cast<std::uint8_t*>(out[plane].data()) + row / 8;
      Word low = block.planes[plane][0];
      Word high = block.planes[plane][1];
      if constexpr (kRows < 128) {
        high = (high & low_bits(kRows - 64)) << row % 8 | low >> 1 >> (63 - row % 8);
        low = low << row % 8 | *bytes;
      }
      const std::array words = {low, high};
      std::memcpy(bytes, &words, sizeof words);
    }
    row += kRows;
  }
  return first % kRows;
}

// The tile's planes: those of both sides interleaved, or those of one side shifted to its start.
template <unsigned Sides>
HWY_INLINE SweptPlanes& planes_of_union(const Word* second, std::uint64_t words, Bound<Sides> from,
                                        SweepScratch& scratch) {
  if constexpr (Sides == 1) {
    if (from[0] == 0) return scratch.of_sides[0];
    for (unsigned plane = 0; plane < 3; ++plane) {
      const Word* const own = &scratch.of_sides[0][plane][from[0] / 64];
      for (std::uint64_t word = 0; word < words; ++word)
        scratch.of_union[plane][word] = own[word] >> from[0] % 64 | 2 * own[word + 1]
                                                                        << ~from[0] % 64;
    }
  } else {
    for (std::uint64_t word = 0; word < words; ++word) {
      const Word of_second = second[word];
      const std::uint64_t count = count_ones(of_second);
      const auto interleave = [&](std::uint64_t most) BWTLAB_INLINE_LAMBDA {
#pragma GCC unroll 3
        for (unsigned plane = 0; plane < 3; ++plane) {
          scratch.of_union[plane][word] =
              deposit_bits(bits_at(scratch.of_sides[0][plane], from[0], most), ~of_second) |
              deposit_bits(bits_at(scratch.of_sides[1][plane], from[1], most), of_second);
        }
      };
      const bool is_even = count >= 64 - kBitsAtOnce && count <= kBitsAtOnce;
      HWY_LIKELY(is_even) ? interleave(kBitsAtOnce) : interleave(64);
      from[0] += 64 - count;
      from[1] += count;
    }
  }
  return scratch.of_union;
}

// Replaces the rows of `out` from `first` by bits from `first` % 64 to before `end`. Other threads
// write the rest of the first and the last word.
HWY_INLINE void put_bits(const Word* bits, std::uint64_t end, std::uint64_t first, BitVector& out) {
  Word* const words = &out.words()[first / 64];
  const auto put_part = [&](std::uint64_t word, Word own) BWTLAB_INLINE_LAMBDA {
    const std::atomic_ref shared(words[word]);
    shared.fetch_xor((shared.load(std::memory_order_relaxed) ^ bits[word]) & own,
                     std::memory_order_relaxed);
  };
  if (end < 64) return put_part(0, low_bits(end) & ~low_bits(first % 64));
  put_part(0, ~low_bits(first % 64));
  put_part(end / 64, low_bits(end % 64));
  std::copy(bits + 1, bits + end / 64, words + 1);
}

// For each symbol and word: the rows that hold the symbol, and those of them that are in one group
// with the last such row.
template <unsigned Symbols>
struct alignas(64) Strip {
  std::array<std::array<Word, kStripWords>, Symbols> own;
  std::array<std::array<Word, kStripWords>, Symbols> uncut;
};

// Moves each cut to the next row that holds the symbol, as the borrow of a subtraction through all
// words. `borrows` has each symbol's borrow into the first word, and takes that out of the last.
template <unsigned Symbols>
HWY_INLINE void spread_cuts(const SweptPlanes& planes, std::uint64_t first, const Word* joined,
                            std::uint64_t words, std::array<Word, Symbols>& borrows,
                            Strip<Symbols>& strip) {
  const hn::CappedTag<Word, 8> tag;
  const hn::RebindToSigned<decltype(tag)> signs;
  for (std::uint64_t at = 0; at < words; at += hn::Lanes(tag)) {
    const auto kept = hn::LoadU(tag, joined + at);
    const std::array bits = {hn::Load(tag, &planes[0][first + at]),
                             hn::Load(tag, &planes[1][first + at]),
                             hn::Load(tag, &planes[2][first + at])};
#pragma GCC unroll 5
    for (unsigned code = 0; code < Symbols; ++code) {
      const auto matching = [&](unsigned plane) BWTLAB_INLINE_LAMBDA {
        return (code >> plane & 1) != 0 ? bits[plane] : hn::Not(bits[plane]);
      };
      const auto own = matching(0) & matching(1) & matching(2);
      const auto cuts = hn::Not(kept | own);
      const auto rest = own - cuts;
      const Word owing =
          mask_bits(signs, hn::BitCast(signs, cuts | hn::AndNot(own, rest)) < hn::Zero(signs));
      // Borrows between lanes, at a bit a lane. A word without the symbol passes its borrow on.
      const Word passing = mask_bits(tag, own == hn::Zero(tag)) & ~owing;
      const Word owed = (2 * owing + borrows[code] + passing) ^ passing;
      borrows[code] = owed >> hn::Lanes(tag);
      const auto is_owed = hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&owed));
      hn::Store(own, tag, &strip.own[code][at]);
      hn::Store(hn::IfThenElse(is_owed, rest & (own - hn::Set(tag, 1)), rest) & kept, tag,
                &strip.uncut[code][at]);
    }
  }
}

// `ends` are in bits from the start of `gathered`. Meanwhile it prefetches from `ahead`, a cache
// line for every two words.
template <unsigned Symbols, unsigned Sides>
HWY_NOINLINE void gather_symbols(const Strip<Symbols>& strip, const Word* second,
                                 std::uint64_t words, const DnaBlock* ahead,
                                 std::array<std::uint64_t, Symbols>& ends, SweepScratch& scratch) {
  auto* const bytes = reinterpret_cast<std::uint8_t*>(scratch.gathered.data());
  std::array<std::uint64_t, Symbols> next = ends;
  for (std::uint64_t word = 0; word < words; ++word) {
    __builtin_prefetch(reinterpret_cast<const char*>(ahead) + word * sizeof(DnaBlock) / 2, 0, 2);
    const Word of_second = Sides == 2 ? second[word] : 0;
#pragma GCC unroll 5
    for (unsigned code = 0; code < Symbols; ++code) {
      const Word own = strip.own[code][word];
      const std::uint64_t count = count_ones(own);
      append_bits(bytes, next[code], extract_bits(strip.uncut[code][word], own), count);
      if constexpr (Sides == 2)
        append_bits(bytes + sizeof scratch.gathered[0], next[code], extract_bits(of_second, own),
                    count);
      next[code] += count;
    }
  }
  ends = next;
}

std::uint64_t count_words(std::span<const Word> words) {
  std::uint64_t ones = 0;
  for (const Word word : words) ones += count_ones(word);
  return ones;
}

// `tile` has the rows of each side from its start to its end.
template <unsigned Symbols, unsigned Sides>
void sweep_tile(std::array<const DnaBlocks<Symbols>*, Sides> sides, Range<Sides> tile,
                const Level& level, Level& next, BitVector& flipped, SweepScratch& scratch) {
  // Sweeps never run on portable code, so this saves compiling it.
  if (kPortable) std::abort();
  constexpr std::uint64_t kRegionBits = 8 * sizeof(SweepScratch::Plane);
  constexpr unsigned kRows = DnaBlocks<Symbols>::kBlockRows;
  const std::uint64_t first_word = row_of(tile.begin) / 64;
  const std::uint64_t words = ceil_div(tile.rows(), 64);
  const Word* const joined = &level.joined.words()[first_word];
  const Word* const second = Sides == 2 ? &level.second.words()[first_word] : nullptr;
  Word* HWY_RESTRICT const flips = &flipped.words()[first_word];
  Bound<Sides> skipped;
  for (unsigned side = 0; side < Sides; ++side)
    skipped[side] =
        copy_planes(*sides[side], tile.begin[side], tile.end[side], scratch.of_sides[side]);
  SweptPlanes& planes = planes_of_union<Sides>(second, words, skipped, scratch);
  // Rows past the last look like terminators.
  for (auto& plane : planes) {
    std::fill_n(&plane[words], 8, ~Word{0});
    if (tile.rows() % 64 != 0) plane[words - 1] |= ~low_bits(tile.rows() % 64);
  }

  std::array<std::uint64_t, Symbols> firsts{};
  std::array<std::uint64_t, Symbols> ends;
  for (unsigned code = 0; code < Symbols; ++code) {
    for (unsigned side = 0; side < Sides; ++side)
      firsts[code] += cursor_on(*sides[side]).lf(code, tile.begin[side]);
    ends[code] = code * kRegionBits + firsts[code] % 64;
    for (auto& kind : scratch.gathered) kind[code][0] = 0;
  }
  std::array<Word, Symbols> borrows{};
  Strip<Symbols> strip;
  for (std::uint64_t first = 0; first < words; first += kStripWords) {
    const std::uint64_t count = std::min(kStripWords, words - first);
    for (std::uint64_t word = first; word < first + count; word += 8) {
      __builtin_prefetch(joined + word + kSweptWords, 0, 2);
      __builtin_prefetch(flips + word + kStripWords, 1);
      if (Sides == 2) __builtin_prefetch(second + word + kSweptWords, 0, 2);
      const std::uint64_t coming = firsts[word / 8 % Symbols] / 64 + word / Symbols;
      __builtin_prefetch(next.joined.words().data() + coming, 1);
      if (Sides == 2) __builtin_prefetch(next.second.words().data() + coming, 1);
    }
    // Vectors may reach past the last word.
    std::array<Word, kStripWords> last;
    if (count < kStripWords)
      std::fill(std::copy_n(joined + first, count, last.begin()), last.end(), 0);
    spread_cuts<Symbols>(planes, first, count < kStripWords ? last.data() : joined + first, count,
                         borrows, strip);
    const unsigned side = first / kStripWords % Sides;
    const DnaBlock* const ahead = sides[side]->blocks() + tile.end[side] / kRows +
                                  first / kStripWords / Sides * kStripWords / 2;
    gather_symbols<Symbols, Sides>(strip, second + (Sides - 1) * first, count, ahead, ends,
                                   scratch);
    for (std::uint64_t word = first; word < first + count; ++word) flips[word] ^= joined[word];
  }
  for (unsigned code = 0; code < Symbols; ++code) {
    const std::uint64_t end = ends[code] - code * kRegionBits;
    const Word* const bits = scratch.gathered[0][code].data();
    put_bits(bits, end, firsts[code], next.joined);
    if (Sides == 2) put_bits(scratch.gathered[1][code].data(), end, firsts[code], next.second);
    scratch.joined_rows +=
        count_words({bits, end / 64}) + count_ones(bits[end / 64] & low_bits(end % 64));
    if (borrows[code] != 0) scratch.late_cuts.push_back(firsts[code] - firsts[code] % 64 + end);
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {
namespace {

// Where each tile starts in each side, and the ends.
template <unsigned Sides>
std::vector<Bound<Sides>> tile_starts(const Level& level, unsigned threads) {
  const std::uint64_t n = level.joined.size();
  std::vector<Bound<Sides>> starts(ceil_div(n, kSweptRows) + 1);
  if constexpr (Sides == 2) {
    const std::span<const Word> words = level.second.words().first(ceil_div(n, 64));
    parallel_for(threads, threads, [&](std::uint64_t part, unsigned) {
      for (std::uint64_t tile = part_start(starts.size() - 1, part, threads);
           tile < part_start(starts.size() - 1, part + 1, threads); ++tile) {
        const std::span<const Word> rest = words.subspan(tile * kSweptWords);
        starts[tile + 1][1] =
            BWTLAB_DISPATCH(count_words)(rest.first(std::min(rest.size(), kSweptWords)));
      }
    });
  }
  for (std::uint64_t tile = 1; tile < starts.size(); ++tile) {
    if constexpr (Sides == 2) starts[tile][1] += starts[tile - 1][1];
    starts[tile][0] = std::min(n, tile * kSweptRows) - (Sides == 2 ? starts[tile].back() : 0);
  }
  return starts;
}

template <unsigned Symbols, unsigned Sides>
std::uint64_t sweep_blocks(std::array<const DnaBlocks<Symbols>*, Sides> sides, const Level& level,
                           Level& next, BitVector& flipped, unsigned threads) {
  constexpr std::uint64_t kTilesAPart = 16;
  const std::uint64_t tiles = ceil_div(level.joined.size(), kSweptRows);
  const std::uint64_t parts = ceil_div(tiles, kTilesAPart);
  threads = std::min<std::uint64_t>(threads, parts);
  const std::vector<Bound<Sides>> starts = tile_starts<Sides>(level, threads);
  std::vector<SweepScratch> scratch(threads);
  parallel_for(threads, parts, [&](std::uint64_t part, unsigned thread) {
    for (std::uint64_t tile = part * kTilesAPart; tile < std::min(tiles, (part + 1) * kTilesAPart);
         ++tile) {
      BWTLAB_DISPATCH(sweep_tile<Symbols, Sides>)
      (sides, {starts[tile], starts[tile + 1]}, level, next, flipped, scratch[thread]);
    }
  });
  std::uint64_t joined_rows = 0;
  for (const SweepScratch& own : scratch) {
    joined_rows += own.joined_rows;
    for (const std::uint64_t row : own.late_cuts) {
      joined_rows -= next.joined[row] ? 1 : 0;
      next.joined.reset(row);
    }
  }
  return joined_rows;
}

// Rare rows are few, and so far apart that the search for a cut between two ends soon.
std::uint64_t sweep_rare_rows(const DnaWithRareSymbols& rank, const Level& level, Level& next) {
  const Alphabet& alphabet = rank.alphabet();
  ByteCounts seen{};
  ByteCounts last_row{};
  std::uint64_t joined_rows = 0;
  for (const RareRow rare : rank.between(0, alphabet.rows())) {
    const std::uint64_t above = std::exchange(last_row[rare.code()], rare.row());
    const std::uint64_t moved = alphabet.first_row(rare.code()) + seen[rare.code()]++;
    if (seen[rare.code()] > 1 && level.joined.next_zero(above + 1) > rare.row()) {
      ++joined_rows;
    } else {
      next.joined.reset(moved);
    }
  }
  return joined_rows;
}

}  // namespace

template <unsigned Sides>
std::uint64_t sweep_level(Ranks<Sides> ranks, const Level& level, Level& next, BitVector& flipped,
                          unsigned threads) {
  const auto on_blocks = [&]<unsigned Symbols>(const DnaBlocks<Symbols>&) {
    std::array<const DnaBlocks<Symbols>*, Sides> sides;
    for (unsigned side = 0; side < Sides; ++side)
      sides[side] = &std::get<DnaBlocks<Symbols>>(*ranks[side]);
    return sweep_blocks<Symbols, Sides>(sides, level, next, flipped, threads);
  };
  if (const auto* const four = std::get_if<DnaBlocks<4>>(ranks[0])) return on_blocks(*four);
  if (const auto* const five = std::get_if<DnaBlocks<5>>(ranks[0])) return on_blocks(*five);
  assert(Sides == 1);
  const auto& rare = std::get<DnaWithRareSymbols>(*ranks[0]);
  const std::uint64_t held = sweep_blocks<5, 1>({&rare.blocks()}, level, next, flipped, threads);
  return held + sweep_rare_rows(rare, level, next);
}

template std::uint64_t sweep_level<1>(Ranks<1>, const Level&, Level&, BitVector&, unsigned);
template std::uint64_t sweep_level<2>(Ranks<2>, const Level&, Level&, BitVector&, unsigned);

}  // namespace bwtlab::detail
#endif

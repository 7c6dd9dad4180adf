// An FMD file is a header, blocks of eight words, and a table of frames that leads from rows to
// blocks. A block starts with the counts of the block before: of all rows, and of each of the six
// codes. They take 2, 4 or 8 bytes each, as the top two bits of the first word say. Then come runs,
// from each word's high bit down: a length in Elias's delta code, and three bits of code. The last
// block has only its counts.
#include <array>
#include <cstring>
#include <numeric>
#include <vector>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/limits.hpp"
#include "bwtlab/interop/run_dialects.hpp"
#include "runs/run_input.hpp"

namespace bwtlab {
namespace {

constexpr unsigned kFmdCodes = 6;
constexpr unsigned kFmdCodeBits = 3;
constexpr std::uint64_t kFmdWords = 8;
using FmdBlock = std::array<std::uint64_t, kFmdWords>;
using FmdCounts = std::array<std::uint64_t, kFmdCodes>;

struct FmdHeader {
  // "RLD\3", the logarithm of a block's words, and the number of codes.
  static constexpr std::uint64_t kStart = 0x0006'0003'03444C52;

  std::uint64_t start = kStart;
  std::uint64_t unused = 0;
  std::uint64_t block_bytes = 0;
  std::uint64_t frames = 0;
  FmdCounts counts{};
};

// The last block that starts before the frame's first row, with the counts before that block.
struct FmdFrame {
  std::uint64_t word = 0;
  FmdCounts before{};
};

std::uint64_t total_of(const FmdCounts& counts) {
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

unsigned count_words(unsigned type) {
  return detail::ceil_div((kFmdCodes + 1) << (type + 1), sizeof(std::uint64_t));
}

// The last word of every 2^23 stays unused.
unsigned end_bit(std::uint64_t block) {
  return 64 * (kFmdWords - ((block + 1) % (1 << 20) == 0 ? 1 : 0));
}

// Calls `take(block, counts before it)` for each block. Returns the words that the last one uses.
template <class Take>
unsigned encode_blocks(const Bwt& bwt, std::string_view symbols, Take&& take) {
  FmdBlock block{};
  FmdCounts before{};
  FmdCounts own{};
  std::uint64_t number = 0;
  unsigned bit = 64 * count_words(0);
  const auto next_block = [&] {
    take(std::exchange(block, {}), before);
    const std::uint64_t rows = total_of(own);
    const unsigned type = rows < 1 << 14 ? 0 : rows < 1 << 30 ? 1 : 2;
    for (unsigned at = 0; at <= kFmdCodes; ++at)
      std::memcpy(reinterpret_cast<char*>(block.data()) + (at << (type + 1)),
                  at == 0 ? &rows : &own[at - 1], 2 << type);
    block[0] |= std::uint64_t{type} << 62;
    for (unsigned code = 0; code < kFmdCodes; ++code) before[code] += std::exchange(own[code], 0);
    bit = 64 * count_words(type);
    ++number;
  };
  for_each_run(bwt, [&](const SymbolRun& run) {
    // ropebwt3 decodes a length in 32 bits.
    constexpr std::uint64_t kLongest = std::uint64_t{1} << 31;
    const unsigned code = run.is_terminator ? 0 : symbols.find(static_cast<char>(run.byte)) + 1;
    for (std::uint64_t left = run.length; left > 0;) {
      const std::uint64_t length = std::min(left, kLongest);
      const std::uint64_t top = detail::top_bit(length);
      const unsigned width = 2 * detail::top_bit(top + 1) + 1 + top + kFmdCodeBits;
      const std::uint64_t bits =
          (((top + 1) << top | (length & detail::low_bits(top))) << kFmdCodeBits | code)
          << (64 - width);
      while (bit + width >= end_bit(number)) next_block();
      block[bit / 64] |= bits >> bit % 64;
      if (bit % 64 + width > 64) block[bit / 64 + 1] = bits << (64 - bit % 64);
      bit += width;
      own[code] += length;
      left -= length;
    }
  });
  next_block();
  take(block, before);
  return bit / 64;
}

[[noreturn]] void throw_damaged_fmd() {
  throw InvalidInput("the FMD file is damaged: its runs and its counts disagree");
}

template <class Take>
void decode_block(const FmdBlock& block, std::uint64_t number, Take&& take) {
  const unsigned type = block[0] >> 62;
  if (type > 2) throw_damaged_fmd();
  const unsigned end = end_bit(number);
  for (unsigned bit = 64 * count_words(type); bit < end;) {
    std::uint64_t bits = block[bit / 64] << bit % 64;
    if (bit % 64 != 0 && bit / 64 + 1 < end / 64) bits |= block[bit / 64 + 1] >> (64 - bit % 64);
    const unsigned prefix = 2 * std::countl_zero(bits) + 1;
    if (bits >> 58 == 0) return;
    const unsigned top = (bits >> (64 - prefix)) - 1;
    const unsigned width = prefix + top + kFmdCodeBits;
    if (top >= 40 || bit + width > end) throw_damaged_fmd();
    const std::uint64_t run = bits >> (64 - width);
    take(run & detail::low_bits(kFmdCodeBits),
         std::uint64_t{1} << top | (run >> kFmdCodeBits & detail::low_bits(top)));
    bit += width;
  }
}

}  // namespace

RunBwt read_fmd(const ByteSource& file, std::string_view symbols, std::uint64_t most_rows) {
  FmdHeader header{.start = 0};
  file.read(0, {reinterpret_cast<std::uint8_t*>(&header), std::min(file.size(), sizeof header)});
  if (header.start != FmdHeader::kStart)
    throw InvalidInput("it is not in the FMD format, which `ropebwt3 build -d` writes");
  if (std::max({header.block_bytes, header.frames, std::ranges::max(header.counts)}) > kMostRows ||
      header.counts[0] == 0)
    throw_damaged_fmd();
  const std::uint64_t right_size =
      sizeof header + header.block_bytes + header.frames * sizeof(FmdFrame);
  if (file.size() != right_size)
    throw InvalidInput(file.size() < right_size ? "the FMD file is truncated"
                                                : "the FMD file is damaged: it is too long");
  const auto runs = [&](const std::function<void(const SymbolRun&)>& visit) {
    std::vector<FmdBlock> blocks;
    for (std::uint64_t first = 0, all = header.block_bytes / sizeof(FmdBlock); first < all;
         first += blocks.size()) {
      blocks.resize(std::min<std::uint64_t>(4096, all - first));
      file.read(sizeof header + first * sizeof(FmdBlock),
                {reinterpret_cast<std::uint8_t*>(blocks.data()), blocks.size() * sizeof(FmdBlock)});
      for (std::uint64_t at = 0; at < blocks.size(); ++at) {
        decode_block(blocks[at], first + at, [&](std::uint64_t code, std::uint64_t length) {
          if (code >= kFmdCodes) throw_damaged_fmd();
          visit(
              {static_cast<std::uint8_t>(code == 0 ? '$' : symbols[code - 1]), length, code == 0});
        });
      }
    }
  };
  const Composition whole = detail::composition_of_runs(runs, Kind::collection, most_rows);
  for (unsigned code = 0; code < kFmdCodes; ++code) {
    if (header.counts[code] !=
        (code == 0 ? whole.strings : whole.counts[static_cast<std::uint8_t>(symbols[code - 1])]))
      throw_damaged_fmd();
  }
  return RunBwt(runs, whole, Trust::unverified);
}

void write_fmd(const Bwt& bwt, std::string_view symbols, ByteSink& file) {
  const auto write = [&]<class Plain>(std::span<const Plain> items) {
    file.write({reinterpret_cast<const std::uint8_t*>(items.data()), items.size_bytes()});
  };
  FmdHeader header;
  std::uint64_t blocks = 0;
  const unsigned last_words =
      encode_blocks(bwt, symbols, [&](const FmdBlock&, const FmdCounts& before) {
        header.counts = before;
        ++blocks;
      });
  const std::uint64_t words = (blocks - 1) * kFmdWords + last_words;
  // A frame has about 16 blocks.
  const unsigned frame_shift = std::bit_width(bwt.size() / blocks) + 3;
  std::vector<FmdFrame> frames(detail::ceil_div(bwt.size(), std::uint64_t{1} << frame_shift) + 1);
  header.block_bytes = words * sizeof(std::uint64_t);
  header.frames = frames.size();
  write(std::span<const FmdHeader>(&header, 1));

  std::vector<std::uint64_t> held;
  std::uint64_t word = 0;
  encode_blocks(bwt, symbols, [&](const FmdBlock& block, const FmdCounts& before) {
    if (const std::uint64_t frame = (total_of(before) >> frame_shift) + 1; frame < frames.size())
      frames[frame] = {word, before};
    held.insert(held.end(), block.begin(), block.begin() + std::min(kFmdWords, words - word));
    word += kFmdWords;
    if (word < words && held.size() * sizeof word < ByteSink::kFastWrite) return;
    write(std::span<const std::uint64_t>(held));
    held.clear();
  });
  for (std::size_t frame = 1; frame < frames.size(); ++frame) {
    if (frames[frame].word == 0) frames[frame] = frames[frame - 1];
  }
  write(std::span<const FmdFrame>(frames));
}

}  // namespace bwtlab

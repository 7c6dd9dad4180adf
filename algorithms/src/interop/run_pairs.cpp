// The files in which a run is a symbol and a length of fixed widths.
#include <fmt/format.h>

#include <cstring>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/limits.hpp"
#include "bwtlab/interop/run_dialects.hpp"
#include "runs/run_input.hpp"

namespace bwtlab {
namespace {

constexpr unsigned kHeadLengthBytes = 5;

// Little-endian numbers, one after another.
class NumberReader {
 public:
  NumberReader(const ByteSource& file, std::uint64_t offset) : file_(file), offset_(offset) {}

  // The caller ensures that the file is long enough.
  std::uint64_t next(unsigned width) {
    if (at_ + width > held_.size()) {
      offset_ += std::exchange(at_, 0);
      held_.resize(std::min<std::uint64_t>(256 << 10, file_.size() - offset_));
      file_.read(offset_, held_);
    }
    std::uint64_t number = 0;
    std::memcpy(&number, &held_[std::exchange(at_, at_ + width)], width);
    return number;
  }

 private:
  const ByteSource& file_;
  std::uint64_t offset_;
  std::vector<std::uint8_t> held_;
  std::size_t at_ = 0;
};

class NumberWriter {
 public:
  explicit NumberWriter(ByteSink& file) : file_(file) {}

  void add(std::uint64_t number, unsigned width) {
    held_.append(reinterpret_cast<const char*>(&number), width);
    if (held_.size() >= ByteSink::kFastWrite) flush();
  }
  void flush() {
    file_.write(held_);
    held_.clear();
  }

 private:
  ByteSink& file_;
  std::string held_;
};

// `pairs` does not mark terminators. They are the byte `given` if it occurs, else the smallest.
RunBwt with_terminators(const RunInput& pairs, std::optional<std::uint8_t> given,
                        std::uint64_t most_rows) {
  const ByteCounts counts = detail::composition_of_runs(pairs, {}, most_rows).counts;
  const auto* const smallest =
      std::ranges::find_if(counts, [](std::uint64_t count) { return count > 0; });
  if (smallest == counts.end()) throw InvalidInput("it has no runs");
  const std::uint8_t terminator = given && counts[*given] > 0 ? *given : smallest - counts.begin();
  const auto runs = [&](const std::function<void(const SymbolRun&)>& visit) {
    pairs([&](const SymbolRun& run) { visit({run.byte, run.length, run.byte == terminator}); });
  };
  return RunBwt(runs, composition_of(counts, terminator), Trust::unverified);
}

}  // namespace

RunBwt read_grlbwt(const ByteSource& file, std::optional<std::uint8_t> terminator,
                   std::uint64_t most_rows) {
  constexpr unsigned kWord = sizeof(std::uint64_t);
  constexpr std::uint64_t kHeader = std::uint64_t{2} * kWord;
  NumberReader header(file, 0);
  const std::uint64_t symbol_width = file.size() < kHeader ? 0 : header.next(kWord);
  const std::uint64_t length_width = file.size() < kHeader ? 0 : header.next(kWord);
  if (symbol_width - 1 >= kWord || length_width - 1 >= kWord)
    throw InvalidInput("it is not in grlBWT's format, which starts with two widths from 1 to 8");
  if ((file.size() - kHeader) % (symbol_width + length_width) != 0)
    throw InvalidInput("it is truncated within a run");
  const auto pairs = [&](const std::function<void(const SymbolRun&)>& visit) {
    NumberReader numbers(file, kHeader);
    for (std::uint64_t at = kHeader; at < file.size(); at += symbol_width + length_width) {
      const std::uint64_t symbol = numbers.next(symbol_width);
      if (symbol > 255)
        throw InvalidInput(fmt::format("it has the symbol {}, which is no byte", symbol));
      visit({static_cast<std::uint8_t>(symbol), numbers.next(length_width)});
    }
  };
  return with_terminators(pairs, terminator, most_rows);
}

void write_grlbwt(const Bwt& bwt, ByteSink& file) {
  std::uint64_t longest = 0;
  for_each_run(bwt, [&](const SymbolRun& run) { longest = std::max(longest, run.length); });
  const unsigned width = detail::top_bit(longest) / 8 + 1;
  NumberWriter out(file);
  out.add(1, sizeof(std::uint64_t));
  out.add(width, sizeof(std::uint64_t));
  for_each_run(bwt, [&](const SymbolRun& run) { out.add(run.length << 8 | run.byte, 1 + width); });
  out.flush();
}

RunBwt read_heads(const ByteSource& heads, const ByteSource& lengths,
                  std::optional<std::uint8_t> terminator, std::uint64_t most_rows) {
  if (lengths.size() != kHeadLengthBytes * heads.size()) {
    throw InvalidInput(fmt::format("its {} heads need {} bytes of lengths, not {}", heads.size(),
                                   kHeadLengthBytes * heads.size(), lengths.size()));
  }
  const auto pairs = [&](const std::function<void(const SymbolRun&)>& visit) {
    NumberReader numbers(lengths, 0);
    for_each_piece(heads, [&](std::uint64_t, Bytes piece) {
      for (const std::uint8_t byte : piece) visit({byte, numbers.next(kHeadLengthBytes)});
    });
  };
  return with_terminators(pairs, terminator, most_rows);
}

void write_heads(const Bwt& bwt, ByteSink& heads, ByteSink& lengths) {
  static_assert(kMostRows >> 8 * kHeadLengthBytes == 0);
  NumberWriter bytes(heads);
  NumberWriter numbers(lengths);
  for_each_run(bwt, [&](const SymbolRun& run) {
    bytes.add(run.byte, 1);
    numbers.add(run.length, kHeadLengthBytes);
  });
  bytes.flush();
  numbers.flush();
}

}  // namespace bwtlab

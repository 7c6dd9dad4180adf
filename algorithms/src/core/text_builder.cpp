#include "core/text_builder.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <type_traits>
#include <utility>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/core/limits.hpp"
#include "bwtlab/core/strands.hpp"
#include "core/byte_counter.hpp"
#include "core/translate.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::size_t kChunkSize = 1 << 16;

// Each chunk has its own alphabet, so a rare symbol widens only the chunk that holds it.
struct Chunk {
  unsigned bits = 8;
  std::array<std::uint8_t, 16> byte_of_code{};
  std::vector<std::uint8_t> codes;
  // Terminators are listed apart: their byte is not known until the whole input has been seen.
  std::vector<std::uint16_t> ends;
};

// Overwrites `bytes` with their codes.
template <unsigned Bits>
void pack(std::span<std::uint8_t> bytes, const ByteCounts& counts, Chunk& chunk) {
  constexpr unsigned kPerByte = 8 / Bits;
  ByteTable code_of{};
  for (unsigned byte = 0, code = 0; byte < 256; ++byte) {
    if (counts[byte] == 0) continue;
    chunk.byte_of_code[code] = byte;
    code_of[byte] = code++;
  }
  chunk.bits = Bits;
  chunk.codes.resize(bytes.size() / kPerByte);
  translate_bytes(bytes, code_of);
  // Loading each group as one word lets compilers vectorise this.
  const std::uint8_t* next = bytes.data();
  for (std::uint8_t& group : chunk.codes) {
    std::conditional_t<Bits == 2, std::uint32_t, std::uint16_t> codes = 0;
    std::memcpy(&codes, std::exchange(next, next + kPerByte), kPerByte);
    for (unsigned slots = 1; slots < kPerByte; slots *= 2) codes |= codes >> slots * (8 - Bits);
    group = codes;
  }
}

template <unsigned Bits>
void unpack(const Chunk& chunk, std::size_t from, std::span<std::uint8_t> out) {
  constexpr unsigned kPerByte = 8 / Bits;
  const auto decode = [&](unsigned group, unsigned slot) {
    return chunk.byte_of_code[(group >> (slot * Bits)) & low_bits(Bits)];
  };
  std::size_t done = 0;
  const auto decode_until = [&](std::size_t end) {
    for (; done < end; ++done) {
      out[done] = decode(chunk.codes[(from + done) / kPerByte], (from + done) % kPerByte);
    }
  };
  // A table of whole groups pays for itself only on a long read.
  if (out.size() >= 128) {
    using Group = std::conditional_t<Bits == 2, std::uint32_t, std::uint16_t>;
    std::array<Group, 16> halves;
    for (unsigned half = 0; half < 16; ++half)
      halves[half] = decode(half, 0) | (Bits == 2 ? decode(half, 1) << 8 : 0);
    std::array<Group, 256> groups;
    for (unsigned high = 0; high < 16; ++high) {
      for (unsigned low = 0; low < 16; ++low)
        groups[16 * high + low] = halves[low] | halves[high] << 4 * kPerByte;
    }
    decode_until(-from % kPerByte);
    const std::uint8_t* next = &chunk.codes[(from + done) / kPerByte];
    std::uint8_t* const to = &out[done];
    const std::size_t whole = (out.size() - done) / kPerByte;
#pragma GCC unroll 8
    for (std::size_t group = 0; group < whole; ++group)
      std::memcpy(to + group * kPerByte, &groups[next[group]], kPerByte);
    done += whole * kPerByte;
  }
  decode_until(out.size());
}

void hand_on(Bytes bytes, const std::vector<std::uint16_t>& ends, StringSink& sink) {
  std::size_t begin = 0;
  for (const std::size_t end : ends) {
    sink.append(bytes.subspan(begin, end - begin));
    sink.end_string();
    begin = end + 1;
  }
  sink.append(bytes.subspan(begin));
}

}  // namespace

class PackedStrings final : public ByteSource {
 public:
  std::uint64_t size() const override { return size_; }

  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    while (!out.empty()) {
      const std::size_t from = offset % kChunkSize;
      const std::size_t count = std::min(out.size(), kChunkSize - from);
      read_chunk(chunk_at(offset), from, out.first(count));
      offset += count;
      out = out.subspan(count);
    }
  }

  void add(Chunk chunk, std::size_t size) {
    chunks_.push_back(std::move(chunk));
    size_ += size;
  }
  void drain(StringSink& sink) {
    std::vector<std::uint8_t> bytes(kChunkSize);
    for (Chunk& chunk : chunks_) {
      read_chunk(chunk, 0, bytes);
      hand_on(bytes, std::exchange(chunk, {}).ends, sink);
    }
  }
  void for_each_end(std::uint64_t first, std::uint64_t end,
                    const std::function<void(std::uint64_t)>& visit) const {
    for (std::uint64_t start = first - first % kChunkSize; start < end; start += kChunkSize) {
      for (const std::uint64_t own : chunk_at(start).ends) {
        if (start + own >= first && start + own < end) visit(start + own + 1);
      }
    }
  }
  void free_text(std::uint64_t first, std::uint64_t end) const {
    for (std::uint64_t chunk = ceil_div(first, kChunkSize); chunk < end / kChunkSize; ++chunk)
      chunks_[chunk] = {};
  }
  void pass_over(std::size_t size) { size_ += size; }
  void set_terminator(std::uint8_t terminator) { terminator_ = terminator; }

  std::uint64_t longest = 0;

 private:
  const Chunk& chunk_at(std::uint64_t offset) const {
    if (offset / kChunkSize >= chunks_.size()) throw_input_too_large();
    return chunks_[offset / kChunkSize];
  }

  void read_chunk(const Chunk& chunk, std::size_t from, std::span<std::uint8_t> out) const {
    if (chunk.bits == 2) {
      unpack<2>(chunk, from, out);
    } else if (chunk.bits == 4) {
      unpack<4>(chunk, from, out);
    } else {
      std::copy_n(&chunk.codes[from], out.size(), out.data());
    }
    auto end = std::lower_bound(chunk.ends.begin(), chunk.ends.end(), from);
    for (; end != chunk.ends.end() && *end < from + out.size(); ++end) {
      out[*end - from] = terminator_;
    }
  }

  mutable std::vector<Chunk> chunks_;
  std::uint64_t size_ = 0;
  std::uint8_t terminator_ = 0;
};

void for_each_string_end(const Text& text, std::uint64_t first, std::uint64_t end,
                         const std::function<void(std::uint64_t)>& visit) {
  if (const auto* const packed = dynamic_cast<const PackedStrings*>(&text.source()))
    return packed->for_each_end(first, end, visit);
  const char terminator = static_cast<char>(text.composition().terminator);
  std::vector<std::uint8_t> piece(kChunkSize);
  for (; first < end; first += piece.size()) {
    piece.resize(std::min(piece.size(), end - first));
    text.source().read(first, piece);
    const std::string_view bytes = as_chars(piece);
    for (std::size_t at = 0; (at = bytes.find(terminator, at)) != std::string_view::npos;)
      visit(first + ++at);
  }
}

void throw_input_too_large() {
  throw TooLittleMemory("this needs more memory than was allowed: the input alone takes more");
}

std::optional<std::uint64_t> longest_packed_string(const Text& text) {
  const auto* const packed = dynamic_cast<const PackedStrings*>(&text.source());
  return packed == nullptr ? std::nullopt : std::optional(packed->longest);
}

void free_text(const Text& text, std::uint64_t first, std::uint64_t end) {
  const auto* const packed = dynamic_cast<const PackedStrings*>(&text.source());
  if (packed == nullptr) return;
  packed->free_text(first, end);
  return_freed_memory();
}

void StringSink::add_text(const Text& text, const std::function<bool(std::uint64_t)>& go_on) {
  const Composition& whole = text.composition();
  std::vector<std::uint8_t> piece;
  for (std::uint64_t done = 0; done < text.size() - 1; done += piece.size()) {
    if (!go_on(done)) return;
    piece.resize(std::min(4 * kChunkSize, text.size() - 1 - done));
    text.source().read(done, piece);
    std::string_view rest = as_chars(piece);
    for (std::size_t end = 0;
         whole.strings > 1 && (end = rest.find(static_cast<char>(whole.terminator))) != rest.npos;
         rest.remove_prefix(end + 1)) {
      append(as_bytes(rest.substr(0, end)));
      end_string();
    }
    append(as_bytes(rest));
  }
  end_string();
}

TextBuilder::TextBuilder(std::uint64_t most_bytes, std::function<void(Bytes)> watch)
    : watch_(std::move(watch)),
      most_bytes_(most_bytes),
      most_not_held_(std::max<std::uint64_t>(most_bytes, 64 << 20)),
      packed_(std::make_shared<PackedStrings>()) {}

void TextBuilder::append(Bytes symbols) {
  while (!symbols.empty()) {
    const Bytes part = symbols.first(std::min(symbols.size(), kChunkSize - pending_.size()));
    pending_.insert(pending_.end(), part.begin(), part.end());
    symbols = symbols.subspan(part.size());
    if (pending_.size() == kChunkSize) flush();
  }
}

void TextBuilder::end_string() {
  const std::uint64_t end = packed_->size() + pending_.size();
  packed_->longest = std::max(packed_->longest, end - std::exchange(string_start_, end + 1));
  pending_ends_.push_back(pending_.size());
  pending_.push_back(0);
  ++composition_.strings;
  if (pending_.size() == kChunkSize) flush();
}

void TextBuilder::flush() {
  if (watch_) watch_(pending_);
  const std::size_t size = pending_.size();
  ByteCounts counts{};
  // Seeded with the symbols seen so far, so that they are counted by vector compares.
  for (unsigned byte = 0; byte < 256; ++byte) counts[byte] = composition_.counts[byte] > 0 ? 1 : 0;
  ++counts[0];
  const ByteCounts seed = counts;
  add_byte_counts(pending_, counts);
  counts[0] -= pending_ends_.size();
  unsigned distinct = 0;
  for (unsigned byte = 0; byte < 256; ++byte) {
    counts[byte] -= seed[byte];
    composition_.counts[byte] += counts[byte];
    distinct += counts[byte] > 0 ? 1 : 0;
  }

  Chunk chunk;
  chunk.ends = pending_ends_;
  pending_.resize(ceil_div(size, 4) * 4);
  if (distinct <= 4) {
    pack<2>(pending_, counts, chunk);
  } else if (distinct <= 16) {
    pack<4>(pending_, counts, chunk);
  } else {
    chunk.codes = pending_;
  }
  // The 256 bytes cover the heap's overhead and the growing list of chunks.
  const std::uint64_t bytes = chunk.codes.size() + 2 * chunk.ends.size() + 256;
  if (bytes_not_held_ == 0 && bytes <= most_bytes_ - bytes_held_) {
    bytes_held_ += bytes;
    packed_->add(std::move(chunk), size);
  } else {
    bytes_not_held_ += bytes;
    packed_->pass_over(size);
  }
  require_within_limit(packed_->size());
  if (bytes_not_held_ > most_not_held_) throw_input_too_large();
  pending_.clear();
  pending_ends_.clear();
}

Composition TextBuilder::composition_so_far() const {
  Composition so_far = composition_;
  so_far.strings = std::max<std::uint64_t>(so_far.strings, 1);
  return so_far;
}

void TextBuilder::drain(StringSink& sink) {
  assert(bytes_not_held_ == 0);
  packed_->drain(sink);
  hand_on(pending_, pending_ends_, sink);
}

Text TextBuilder::finish(Kind kind, std::optional<std::uint8_t> terminator) {
  if (composition_.strings == 0) throw InvalidInput("there is no string in the input");
  flush();
  composition_.kind = kind;
  composition_.terminator = choose_terminator(composition_, terminator);
  composition_.nature = {.is_dna = is_nucleotides(composition_)};
  packed_->set_terminator(composition_.terminator);
  return {packed_, composition_};
}

}  // namespace bwtlab::detail

// Section 5 of Crochemore et al., 2015, doi:10.1016/j.jda.2015.01.004: the in-place algorithm on
// packed symbols, with a counter for each, in O(n^2 / log_sigma n) time.
#include <numeric>

#include "bwt/crochemore/word_cells.hpp"
#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/work.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/cells.hpp"

#include "core/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// How many cells from `begin` to before `end` hold `code`.
HWY_INLINE std::uint64_t count_code(const WordCells& cells, unsigned code, std::uint64_t begin,
                                    std::uint64_t end) {
  const std::uint64_t wanted = code * cells.lowest;
  const std::uint64_t tops = cells.lowest << (cells.width - 1);
  const std::uint64_t rests = tops - cells.lowest;
  // Adding `rests` carries into a cell's top bit unless its other bits are all 0.
  const auto equal = [&](std::uint64_t word) BWTLAB_INLINE_LAMBDA {
    const std::uint64_t differing = cells.words[word] ^ wanted;
    return ~(((differing & rests) + rests) | differing) & tops;
  };
  const std::uint64_t first = begin / cells.per_word;
  const std::uint64_t last = end / cells.per_word;
  std::uint64_t count = count_ones(equal(last) & cells.bits_before(end));
  for (std::uint64_t word = first; word < last; ++word) count += count_ones(equal(word));
  counted_work.reads += last - first + 2;
  return count - count_ones(equal(first) & cells.bits_before(begin));
}

// Each cell from `begin` to before `end` takes the code of the next.
HWY_INLINE void shift_left(WordCells& cells, std::uint64_t begin, std::uint64_t end) {
  const unsigned width = cells.width;
  const unsigned top = (cells.per_word - 1) * width;
  const std::uint64_t code_bits = low_bits(width);
  const std::uint64_t first = begin / cells.per_word;
  const std::uint64_t last = end / cells.per_word;
  std::uint64_t* const words = cells.words.data();
  const std::uint64_t first_was = words[first];
  const std::uint64_t last_was = words[last];
  for (std::uint64_t word = first; word <= last; ++word)
    words[word] = words[word] >> width | (words[word + 1] & code_bits) << top;
  counted_work.moves += last - first + 1;
  words[first] ^= (words[first] ^ first_was) & cells.bits_before(begin);
  words[last] ^= (words[last] ^ last_was) & ~cells.bits_before(end);
}

// Returns the terminator's row, whose cell holds an arbitrary code.
std::uint64_t transform_words(WordCells& cells, std::uint64_t n) {
  ByteCounts added{};
  std::uint64_t terminator = n - 1;
  for (std::uint64_t start = n - 1; start-- > 0;) {
    const unsigned code = cells[start];
    const std::uint64_t place = std::accumulate(added.begin(), added.begin() + code, start + 1) +
                                count_code(cells, code, start + 1, terminator);
    counted_work.reads += code;
    ++added[code];
    cells.set(terminator, code);
    shift_left(cells, start, place);
    terminator = place;
  }
  return terminator;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {
namespace {

class PackedTransform final : public ByteSource {
 public:
  PackedTransform(const Text& text, const Options& options)
      : alphabet_(text.composition()),
        terminator_(text.composition().terminator),
        cells_(text.size(), alphabet_.size()) {
    for_each_piece(text.source(), [&](std::uint64_t at, Bytes piece) {
      for (const std::uint8_t byte : piece) cells_.set(at++, alphabet_.code(byte));
    });
    options.begin_phase("build");
    row_ = BWTLAB_DISPATCH(transform_words)(cells_, text.size());
  }

  std::uint64_t terminator_row() const { return row_; }
  std::uint64_t size() const override { return alphabet_.rows(); }
  void read(std::uint64_t row, std::span<std::uint8_t> out) const override {
    for (std::uint8_t& byte : out) {
      byte = row == row_ ? terminator_ : alphabet_.byte(cells_[row]);
      ++row;
    }
  }

 private:
  Alphabet alphabet_;
  std::uint8_t terminator_;
  detail::WordCells cells_;
  std::uint64_t row_ = 0;
};

}  // namespace

Bwt bwt_crochemore_packed(const Text& text, const Options& options) {
  require_one_string(text);
  const auto packed = std::make_shared<const PackedTransform>(text, options);
  return {packed, text.composition(), Trust::verified, packed->terminator_row()};
}

}  // namespace bwtlab
#endif

#include <limits>

#include "harness/array_file.hpp"
#include "harness/counted_lf.hpp"
#include "harness/queries.hpp"
#include "harness/reference.hpp"
#include "support/folders.hpp"

namespace bwtlab::harness {

namespace {

// Bits as in a file, which are hashed as they come.
class BitDigest {
 public:
  void append(std::uint64_t count, unsigned bit) {
    for (; count > 0; --count, ++size_) {
      if (size_ == 8 * bytes_.size()) flush();
      bytes_[size_ / 8] |= bit << size_ % 8;
    }
  }
  std::string finish() {
    flush();
    return sha256_.finish();
  }

 private:
  void flush() {
    sha256_.add({bytes_.data(), (std::exchange(size_, 0) + 7) / 8});
    bytes_.fill(0);
  }

  support::Sha256 sha256_;
  std::array<std::uint8_t, 4096> bytes_{};
  std::size_t size_ = 0;
};

template <class Index>
class Certifier {
  using Order = typename ArrayFile<Index>::Order;

 public:
  Certifier(const Text& text, const Bwt& bwt)
      : text_(text),
        n_(text.size()),
        first_(folder_ / "first", n_),
        second_(folder_ / "second", n_) {
    const std::uint64_t cut = walk_back(bwt, first_);
    answers_.inverse_sa_digest = first_.digest();
    invert(first_, second_);
    answers_.sa_digest = second_.digest();
    sum_up_suffixes(second_, cut);
    find_lcp(second_, first_);
    answers_.lcp_digest = first_.digest();
    find_topology(first_, second_);
    support::Sha256 sha256;
    detail::for_each_piece(bwt.source(),
                           [&](std::uint64_t, detail::Bytes piece) { sha256.add(piece); });
    answers_.bwt_digest = sha256.finish();
  }

  const Answers& answers() const { return answers_; }

 private:
  // LF is one-to-one and never leads to a terminator's row, so no row is met twice. Returns where
  // the second half of the strings starts.
  std::uint64_t walk_back(const Bwt& bwt, const ArrayFile<Index>& rows) const {
    const CountedLf lf(bwt);
    const Composition& whole = text_.composition();
    std::uint64_t string = whole.strings;
    std::uint64_t cut = 0;
    std::uint64_t row = 0;
    std::vector<std::uint8_t> symbols;
    rows.for_each_piece(Order::backward, [&](std::uint64_t first, std::span<Index> piece) {
      symbols.resize(piece.size());
      text_.source().read(first, symbols);
      for (std::size_t at = piece.size(); at-- > 0;) {
        const bool last = first + at == n_ - 1;
        const bool ends = whole.strings == 1 ? last : symbols[at] == whole.terminator;
        require_transform(last ? ends
                               : lf.symbol(row) == (ends ? Symbols::kTerminator : symbols[at]));
        require_transform(!ends || string > 0);
        if (ends && string == whole.strings / 2) cut = first + at + 1;
        piece[at] = row = ends ? --string : lf(row);
      }
      rows.write(first, piece);
    });
    require_transform(string == 0 && lf.symbol(row) == Symbols::kTerminator);
    return cut;
  }

  void invert(const ArrayFile<Index>& rows, const ArrayFile<Index>& suffixes) const {
    const std::uint64_t size = n_ / sizeof(Index) + 1;
    Buffer<Index> part(size);
    for (std::uint64_t first = 0; first < n_; first += size) {
      rows.for_each([&](std::uint64_t position, Index row) {
        if (row - first < size) part[row - first] = position;
      });
      suffixes.write(first, {part.data(), std::min(size, n_ - first)});
    }
  }

  void sum_up_suffixes(const ArrayFile<Index>& suffixes, std::uint64_t cut) {
    answers_.sample_checksum = sample_checksum(n_, [&](std::uint64_t row) {
      Index position = 0;
      suffixes.read(row, {&position, 1});
      return position;
    });
    support::Sha256 documents;
    std::vector<std::uint8_t> digits;
    suffixes.for_each([&](std::uint64_t row, Index position) {
      digits.push_back(position < cut ? '0' : '1');
      if (digits.size() == 4096 || row == n_ - 1) documents.add(std::exchange(digits, {}));
    });
    answers_.da_digest = documents.finish();
  }

  // The sparse method of Kärkkäinen, Manzini and Puglisi. A value is at most 1 below that of the
  // position before, so those of a few positions say how much of every other need not be compared.
  void find_lcp(const ArrayFile<Index>& suffixes, const ArrayFile<Index>& lcp) {
    constexpr std::uint64_t kSpacing = 32;
    const Symbols text(text_);
    const auto common = [&](std::uint64_t left, std::uint64_t right, std::uint64_t known,
                            std::uint64_t lost) {
      std::uint64_t length = known - std::min(known, lost);
      while (text[left + length] != Symbols::kTerminator &&
             text[left + length] == text[right + length])
        ++length;
      return length;
    };
    Buffer<Index> sparse((n_ - 1) / kSpacing + 1);
    // The smallest suffix is a terminator, which matches nothing.
    Index previous = 0;
    suffixes.for_each([&](std::uint64_t, Index position) {
      if (position % kSpacing == 0) sparse[position / kSpacing] = previous;
      previous = position;
    });
    for (std::uint64_t at = 0, last = 0; at < sparse.size(); ++at)
      sparse[at] = last = common(at * kSpacing, sparse[at], last, kSpacing);
    Buffer<std::uint8_t> plcp((2 * n_ + 7) / 8);
    lcp.for_each_piece(Order::forward, [&](std::uint64_t first, std::span<Index> piece) {
      suffixes.read(first, piece);
      for (Index& value : piece) {
        const std::uint64_t position = value;
        value = common(position, std::exchange(previous, position), sparse[position / kSpacing],
                       position % kSpacing);
        answers_.longest_lcp = std::max<std::uint64_t>(answers_.longest_lcp, value);
        plcp[(2 * position + value) / 8] |= 1 << (2 * position + value) % 8;
      }
      lcp.write(first, piece);
    });
    answers_.plcp_digest = support::sha256_of(detail::as_chars(plcp));
  }

  // A scan to the left counts the nodes that start at each row, and one to the right writes.
  void find_topology(const ArrayFile<Index>& lcp, const ArrayFile<Index>& opens) {
    OpenNodes open;
    lcp.for_each_piece(Order::backward, [&](std::uint64_t first, std::span<Index> piece) {
      lcp.read(first, piece);
      for (std::size_t at = piece.size(); at-- > 0;)
        piece[at] = first + at == 0 ? open.size() : open.pass(piece[at]);
      opens.write(first, piece);
    });
    open = {};
    BitDigest bits;
    std::vector<Index> starting;
    lcp.for_each_piece(Order::forward, [&](std::uint64_t first, std::span<Index> piece) {
      starting.resize(piece.size());
      lcp.read(first, piece);
      opens.read(first, starting);
      for (std::size_t at = 0; at < piece.size(); ++at) {
        if (first + at > 0) bits.append(1 + open.pass(piece[at]), 0);
        bits.append(starting[at] + std::uint64_t{1}, 1);
      }
    });
    bits.append(1 + open.size(), 0);
    answers_.topology_digest = bits.finish();
  }

  const Text& text_;
  std::uint64_t n_;
  support::ScratchFolder folder_;
  // Each holds one array after another.
  ArrayFile<Index> first_;
  ArrayFile<Index> second_;
  Answers answers_;
};

}  // namespace

Answers certify(const Text& text, const Bwt& bwt) {
  require_transform(text.size() == bwt.size() &&
                    text.composition().strings == bwt.composition().strings);
  if (text.size() - 1 <= std::numeric_limits<std::uint32_t>::max())
    return Certifier<std::uint32_t>(text, bwt).answers();
  return Certifier<std::uint64_t>(text, bwt).answers();
}

}  // namespace bwtlab::harness

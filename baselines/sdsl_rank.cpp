#include "baselines/sdsl_rank.hpp"

#include <sdsl/int_vector_buffer.hpp>
#include <sdsl/rrr_vector.hpp>
#include <sdsl/wt_huff.hpp>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/io/files.hpp"

namespace bwtlab::baselines {
namespace {

// Rank needs no select. Depth-first node order keeps this type apart from the one in libsdsl, whose
// code has no popcount.
using PlainTree =
    sdsl::wt_huff<sdsl::bit_vector, sdsl::rank_support_v<>, sdsl::select_support_scan<1>,
                  sdsl::select_support_scan<0>, sdsl::byte_tree<true>>;
using CompressedTree = sdsl::wt_huff<sdsl::rrr_vector<63>>;

template <class Tree>
class AllRanks {
 public:
  AllRanks(const Bwt& bwt, const std::filesystem::path& bytes)
      : alphabet_(bwt.composition()),
        terminator_(bwt.composition().terminator),
        disguised_row_(bwt.composition().terminator_is_also_a_symbol() ? bwt.terminator_row()
                                                                       : std::nullopt) {
    sdsl::int_vector_buffer<8> buffer(bytes, std::ios::in, 1 << 20, 8, true);
    tree_ = std::make_shared<const Tree>(buffer, bwt.size());
  }

  std::uint64_t size_in_bytes() const { return sdsl::size_in_bytes(*tree_); }

  // One descent gives the ranks of all the symbols that occur before the row.
  void operator()(std::span<const std::uint64_t> rows, std::uint64_t* out) {
    for (const std::uint64_t row : rows) {
      typename Tree::size_type found = 0;
      tree_->interval_symbols(0, row, found, bytes_, at_start_, at_row_);
      std::fill_n(out, alphabet_.size(), 0);
      for (std::size_t at = 0; at < found; ++at) {
        if (bytes_[at] != terminator_) {
          out[alphabet_.code(bytes_[at])] = at_row_[at];
        } else if (disguised_row_) {
          out[alphabet_.code(terminator_)] = at_row_[at] - (row > *disguised_row_ ? 1 : 0);
        }
      }
      out += alphabet_.size();
    }
  }

 private:
  Alphabet alphabet_;
  std::uint8_t terminator_;
  std::optional<std::uint64_t> disguised_row_;
  std::shared_ptr<const Tree> tree_;
  std::vector<std::uint8_t> bytes_ = std::vector<std::uint8_t>(256);
  std::vector<std::uint64_t> at_start_ = std::vector<std::uint64_t>(256);
  std::vector<std::uint64_t> at_row_ = std::vector<std::uint64_t>(256);
};

}  // namespace

SdslRank::SdslRank(SdslBits bits, const Bwt& bwt, const std::filesystem::path& scratch)
    : symbols_(bwt.composition().symbols()) {
  const std::filesystem::path bytes = scratch / "input.bwt";
  FileSink file(bytes);
  file.write(bwt.source());
  file.commit();
  const auto adopt = [this](auto ranks) {
    size_in_bytes_ = ranks.size_in_bytes();
    ranks_ = std::move(ranks);
  };
  if (bits == SdslBits::plain) {
    adopt(AllRanks<PlainTree>(bwt, bytes));
  } else {
    adopt(AllRanks<CompressedTree>(bwt, bytes));
  }
}

}  // namespace bwtlab::baselines

#include "bwtlab/rank/dna_rank.hpp"

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/parallel.hpp"
#include "rank/dna_blocks.hpp"
#include "rank/rank_support.hpp"

#include "rank/dna_cursor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

template <unsigned Symbols>
void rank_rows(const DnaBlocks<Symbols>& blocks, std::span<const std::uint64_t> rows,
               std::array<std::uint64_t, Symbols>* out) {
  constexpr std::size_t kLookahead = 32;
  const DnaCursor<Symbols> cursor(blocks);
  const auto first_rows = blocks.superblocks()[0];
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (at + kLookahead < rows.size()) cursor.prefetch(rows[at + kLookahead]);
    const auto targets = cursor.lf_all(rows[at]);
    for (unsigned code = 0; code < Symbols; ++code) {
      out[at][code] = targets[code] - first_rows[code];
    }
  }
}

template <unsigned Symbols>
unsigned code_at(const DnaBlocks<Symbols>& blocks, std::uint64_t row) {
  return DnaCursor<Symbols>(blocks).step(row).code;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

template <unsigned Symbols>
BasicDnaRank<Symbols>::BasicDnaRank(const Bwt& bwt, const Options& options)
    : blocks_(std::make_shared<detail::DnaBlocks<Symbols>>(bwt, bwt.composition().counts,
                                                           options.thread_count())) {}

template <unsigned Symbols>
std::uint64_t BasicDnaRank<Symbols>::size() const {
  return blocks_->alphabet().rows();
}

template <unsigned Symbols>
std::uint64_t BasicDnaRank<Symbols>::size_in_bytes() const {
  return blocks_->size_in_bytes();
}

template <unsigned Symbols>
std::string BasicDnaRank<Symbols>::symbols() const {
  std::string symbols;
  for (unsigned code = 0; code < blocks_->alphabet().size(); ++code) {
    symbols += static_cast<char>(blocks_->alphabet().byte(code));
  }
  return symbols;
}

template <unsigned Symbols>
std::optional<std::uint8_t> BasicDnaRank<Symbols>::at(std::uint64_t row) const {
  const unsigned code = BWTLAB_DISPATCH(code_at<Symbols>)(*blocks_, row);
  if (code == detail::LfStep::kTerminator) return std::nullopt;
  return blocks_->alphabet().byte(code);
}

template <unsigned Symbols>
typename BasicDnaRank<Symbols>::Ranks BasicDnaRank<Symbols>::ranks(std::uint64_t row) const {
  Ranks out;
  BWTLAB_DISPATCH(rank_rows<Symbols>)(*blocks_, {&row, 1}, &out);
  return out;
}

template <unsigned Symbols>
void BasicDnaRank<Symbols>::ranks(std::span<const std::uint64_t> rows, std::span<Ranks> out) const {
  if (out.size() != rows.size()) throw InvalidArgument("there must be one output for each row");
  BWTLAB_DISPATCH(rank_rows<Symbols>)(*blocks_, rows, out.data());
}

template <unsigned Symbols>
void BasicDnaRank<Symbols>::prefetch(std::uint64_t row) const {
  __builtin_prefetch(blocks_->blocks() + row / detail::DnaBlocks<Symbols>::kBlockRows);
}

template class BasicDnaRank<4>;
template class BasicDnaRank<5>;

}  // namespace bwtlab
#endif

#pragma once

#include "bwt/blockwise/growing_bwt.hpp"
#include "bwt/blockwise/rare_rows.hpp"

namespace bwtlab::detail {

/// For up to seven symbols and some rare ones: half a byte a row, and one cache line a rank.
class PlaneBwt final : public GrowingBwt {
 public:
  static constexpr unsigned kLineRows = 128;

  struct alignas(64) [[gnu::may_alias]] Block {
    /// planes[b] holds bit b of each row's code.
    std::array<std::array<std::uint64_t, 2>, 3> planes;
    /// Since the superblock began. That of terminators stays 0.
    std::array<std::uint16_t, 8> counts;
  };
  static_assert(sizeof(Block) == sizeof(Line));

  explicit PlaneBwt(const Composition& composition);

  static std::uint64_t bytes_for(const Composition& composition, std::uint64_t k,
                                 unsigned threads) {
    return common_bytes(composition, kLineRows, k, threads) + sizeof(PlaneBwt) +
           RareRows::bytes_for(composition);
  }

  const Block* blocks() const { return reinterpret_cast<const Block*>(lines()); }
  const RareRows& rare() const { return rare_; }
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override;

 private:
  void fill(std::uint64_t row, unsigned code) override;
  void prepare(std::span<const std::uint64_t> insertions) override { rare_.insert(insertions); }
  void rewrite(const Rewrite& work) override;
  Block* writable_blocks() { return reinterpret_cast<Block*>(writable_lines()); }

  RareRows rare_;
};

}  // namespace bwtlab::detail

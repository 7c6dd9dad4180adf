#include "suffix_tree/tree_data.hpp"

namespace bwtlab::detail {

ForwardSteps::ForwardSteps(const IndexData& index)
    : alphabet_(index.alphabet()),
      searcher_(index.searcher()),
      kept_(index.size() / kSpacing + 1, PackedArray::width_for(index.size())) {
  for (unsigned code = 0; code < alphabet_.size(); ++code) {
    std::uint64_t found = 0;
    for (std::uint64_t at = ceil_div(alphabet_.first_row(code), kSpacing);
         at * kSpacing < alphabet_.first_row(code + 1); ++at) {
      found = searcher_.select(code, at * kSpacing, {found, index.size()});
      kept_.fill(at, found);
    }
  }
}

unsigned ForwardSteps::first_code(std::uint64_t row) const {
  unsigned code = 0;
  for (unsigned candidates = alphabet_.size(); candidates > 1; candidates -= candidates / 2)
    code += alphabet_.first_row(code + candidates / 2) <= row ? candidates / 2 : 0;
  return code;
}

std::uint64_t ForwardSteps::operator()(std::uint64_t row) const {
  const unsigned code = first_code(row);
  const std::uint64_t at = row / kSpacing;
  const bool has_before = at * kSpacing >= alphabet_.first_row(code);
  const bool has_after = (at + 1) * kSpacing < alphabet_.first_row(code + 1);
  return searcher_.select(
      code, row, {has_before ? kept_[at] : 0, has_after ? kept_[at + 1] : alphabet_.rows()});
}

TreeBits::TreeBits(std::uint64_t n, BitVector plcp_bits, BitVector topology_bits)
    : plcp(std::move(plcp_bits), Queries::rank_and_select),
      topology(std::move(topology_bits)),
      leaves(topology.bits(), Counted::leaves, Queries::rank_and_select),
      minima(topology.bits()),
      navigator_(make_navigator(*this)) {
  if (plcp.counters().total() != n || leaves.total() != n) throw_inconsistent_index();
}

TreeSizes TreeBits::sizes() const {
  return {.plcp = plcp.bits().words().size_bytes(),
          .topology = topology.bits().words().size_bytes(),
          .counters = plcp.counters().size_in_bytes() + topology.counters().size_in_bytes() +
                      leaves.size_in_bytes() + minima.size_in_bytes()};
}

}  // namespace bwtlab::detail

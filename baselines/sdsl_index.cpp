#include "baselines/sdsl_index.hpp"

#include <sdsl/cst_sada.hpp>
#include <sdsl/lcp_support_sada.hpp>
#include <sdsl/suffix_arrays.hpp>
#include <sstream>

#include "baselines/sdsl_input.hpp"
#include "bwtlab/core/work.hpp"

namespace bwtlab::baselines {

namespace {

// Depth-first node order keeps this type apart from the one in libsdsl, whose code has no popcount.
template <class SelectOne, class SelectZero>
using Wavelets = sdsl::wt_huff<sdsl::bit_vector, sdsl::rank_support_v<>, SelectOne, SelectZero,
                               sdsl::byte_tree<true>>;

// Only a tree needs select, so a search is not charged for it.
using ForSearch = Wavelets<sdsl::select_support_scan<1>, sdsl::select_support_scan<0>>;
using ForTree = Wavelets<sdsl::select_support_mcl<1>, sdsl::select_support_mcl<0>>;

template <class Tree, unsigned Sample>
using Csa = sdsl::csa_wt<Tree, Sample, Sample, sdsl::text_order_sa_sampling<sdsl::bit_vector>,
                         sdsl::isa_sampling<>>;

template <class Index>
void construct(Index& index, const Text& text, const std::filesystem::path& scratch,
               const Options& options) {
  require_for_sdsl(text);
  options.begin_phase("convert");
  sdsl::cache_config files(false, scratch, "bwtlab");
  store_for_sdsl(text, sdsl::cache_file_name(sdsl::conf::KEY_TEXT, files));
  options.begin_phase("build");
  sdsl::construct(index, "", files, 1);
  if (index.size() != text.size()) throw Error("sdsl-lite built no whole index; is the disk full?");
}

template <class Index>
class CsaSearch final : public Searchable {
 public:
  CsaSearch(const Text& text, const std::filesystem::path& scratch, const Options& options) {
    construct(csa_, text, scratch, options);
  }

  std::uint64_t size_in_bytes() const override { return sdsl::size_in_bytes(csa_); }

  std::uint64_t count(std::string_view pattern) const override {
    return sdsl::count(csa_, pattern.begin(), pattern.end());
  }

  void locate(std::string_view pattern, std::vector<std::uint64_t>& positions) const override {
    std::uint64_t first = 0;
    std::uint64_t last = 0;
    positions.resize(sdsl::backward_search(csa_, 0, csa_.size() - 1, pattern.begin(), pattern.end(),
                                           first, last));
    for (std::uint64_t& position : positions) position = csa_[first++];
  }

 private:
  Index csa_;
};

class SadaTree final : public Navigable {
 public:
  SadaTree(const Text& text, const std::filesystem::path& scratch, const Options& options) {
    construct(cst_, text, scratch, options);
    // Versions after 2.1.1 leave their working bits behind the last parenthesis.
    if (const std::uint64_t bits = cst_.bp.size(); bits % 64 != 0)
      const_cast<std::uint64_t*>(cst_.bp.data())[bits / 64] &= (1ULL << bits % 64) - 1;
  }

  std::uint64_t size_in_bytes() const override { return sdsl::size_in_bytes(cst_); }

  void answer(TreeOperation operation, std::span<const TreeQuery> queries,
              std::uint64_t* out) const override {
    using Query = const TreeQuery&;
    const auto each = answerer(queries, out);
    switch (operation) {
      case TreeOperation::leaf:
        return each([&](Query query) { return cst_.select_leaf(query.row + 1); });
      case TreeOperation::parent:
        return each([&](Query query) { return cst_.parent(query.node); });
      case TreeOperation::children:
        return each([&](Query query) { return last_child(query.inner); });
      case TreeOperation::child:
        // Byte 0 is sdsl-lite's terminator.
        return each([&](Query query) {
          return query.symbol == 0 ? 0 : cst_.child(query.inner, query.symbol);
        });
      case TreeOperation::sibling:
        return each([&](Query query) { return cst_.sibling(query.node); });
      case TreeOperation::lowest_common_ancestor:
        // If one node is an ancestor of the other, lca() gives the lower node's parent.
        return each([&](Query query) {
          return std::min({cst_.lca(query.node, query.other), query.node, query.other});
        });
      case TreeOperation::suffix_link:
        // sdsl-lite's text is cyclic, so sl() would link the terminator's leaf to the whole text's.
        return each([&](Query query) { return query.node == 1 ? 0 : cst_.sl(query.node); });
      case TreeOperation::weiner_link:
        return each(
            [&](Query query) { return query.symbol == 0 ? 0 : cst_.wl(query.node, query.symbol); });
      case TreeOperation::leaf_range:
        return each(
            [&](Query query) { return joined_rows(cst_.lb(query.node), cst_.rb(query.node) + 1); });
      case TreeOperation::string_depth:
        return each([&](Query query) { return cst_.depth(query.node); });
      case TreeOperation::edge_symbol:
        return each([&](Query query) {
          const unsigned byte = cst_.edge(query.node, query.offset + 1);
          return byte == 0 ? 0 : byte + 1;
        });
      case TreeOperation::lcp:
        return each([&](Query query) { return cst_.lcp[query.row]; });
    }
  }

  std::uint64_t count_nodes() const override {
    std::uint64_t nodes = 0;
    for (auto node = cst_.begin(), end = cst_.end(); node != end; ++node)
      nodes += node.visit() == 1 ? 1 : 0;
    return nodes;
  }

  std::uint64_t position(std::uint64_t row) const override { return cst_.csa[row]; }

  // The PLCP bits are private, but serialize() writes them first.
  std::span<const std::uint8_t> plcp_bytes() override {
    std::stringstream saved;
    cst_.lcp.serialize(saved);
    plcp_.load(saved);
    return bytes_of(plcp_);
  }

  std::span<const std::uint8_t> topology_bytes() const override { return bytes_of(cst_.bp); }

 private:
  static std::span<const std::uint8_t> bytes_of(const sdsl::bit_vector& bits) {
    return {reinterpret_cast<const std::uint8_t*>(bits.data()), (bits.size() + 7) / 8};
  }

  std::uint64_t last_child(std::uint64_t node) const {
    std::uint64_t last = 0;
    for (std::uint64_t next = cst_.select_child(node, 1); next != 0; next = cst_.sibling(next))
      last = next;
    return last;
  }

  sdsl::cst_sada<Csa<ForTree, 32>, sdsl::lcp_support_sada<>> cst_;
  sdsl::bit_vector plcp_;
};

}  // namespace

std::unique_ptr<Searchable> sdsl_csa(const Text& text, std::uint64_t sample,
                                     const std::filesystem::path& scratch, const Options& options) {
  if (sample == 8) return std::make_unique<CsaSearch<Csa<ForSearch, 8>>>(text, scratch, options);
  if (sample == 32) return std::make_unique<CsaSearch<Csa<ForSearch, 32>>>(text, scratch, options);
  if (sample == 128)
    return std::make_unique<CsaSearch<Csa<ForSearch, 128>>>(text, scratch, options);
  throw Unsupported("sdsl-lite's sample is fixed when it is compiled, here to 8, 32 or 128");
}

std::unique_ptr<Searchable> sdsl_rrr_csa(const Text& text, const std::filesystem::path& scratch,
                                         const Options& options) {
  using Bits = sdsl::rrr_vector<63>;
  // For the tests of Bowe's bounds.
  struct CountedRank : Bits::rank_1_type {
    explicit CountedRank(const Bits* bits = nullptr) : Bits::rank_1_type(bits) {}

    std::uint64_t operator()(std::uint64_t row) const {
      ++counted_work.ranks;
      return rank(row);
    }
  };
  using Compressed = sdsl::csa_wt<sdsl::wt_huff<Bits, CountedRank>, 32, 32>;
  return std::make_unique<CsaSearch<Compressed>>(text, scratch, options);
}

std::unique_ptr<Navigable> sdsl_cst(const Text& text, const std::filesystem::path& scratch,
                                    const Options& options) {
  return std::make_unique<SadaTree>(text, scratch, options);
}

}  // namespace bwtlab::baselines

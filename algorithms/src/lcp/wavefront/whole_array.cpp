#include "lcp/wavefront/wavefront.hpp"

#include "bwtlab/lcp/lcp.hpp"
#include "lcp/lcp_array.hpp"
#include "lcp/wavefront/children.hpp"
#include "lcp/wavefront/lcp_methods.hpp"
#include "lcp/wavefront/stack_bytes.hpp"
#include "lf_walks/verified_rank.hpp"

#include "lcp/wavefront/lcp_writer-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// Returns the largest value.
template <class Value>
std::uint64_t fill_by_wavefront(const AnyRank& rank, Value* lcp, const WavefrontSettings& settings,
                                const Options& options) {
  return write_all_rows(rank, LcpWriter<Value>(lcp), settings, options).largest_value;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

std::uint64_t lcp_wavefront_bytes(const Composition& composition, const Options& options) {
  const std::uint64_t n = composition.size();
  return n * resolve_width(options.bytes, n) + detail::rank_bytes(composition, options) +
         detail::stack_bytes(composition, options);
}

IntArray detail::find_lcp(const Bwt& bwt, Sweeps sweeps, const Options& options,
                          std::uint64_t batch) {
  require_batch(batch);
  LcpArray lcp(bwt.size(), options);
  const AnyRank rank = build_verified_rank(bwt, options);
  lcp.largest = lcp.values.with_values([&]<class Value>(Value* values) {
    HeadStart start = head_start<1>({&rank}, sweeps, values, options);
    return BWTLAB_DISPATCH(fill_by_wavefront<Value>)(rank, values, start.settings(batch), options);
  });
  return lcp.finish();
}

IntArray lcp_wavefront(const Bwt& bwt, const Options& options, std::uint64_t batch) {
  return detail::find_lcp(bwt, detail::Sweeps::off, options, batch);
}

}  // namespace bwtlab
#endif

#include "lcp/lcp_array.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "lcp/prezza_rosone/paper_traversal.hpp"
#include "lf_walks/verified_rank.hpp"

namespace bwtlab {

IntArray lcp_prezza_rosone(const Bwt& bwt, const Options& options, Traversal traversal) {
  detail::LcpArray lcp(bwt.size(), options);
  verify(bwt, {.threads = 1, .observer = options.observer});
  detail::Findings findings{.lcp = lcp.sink()};
  detail::traverse_as_paper<1>({&bwt}, bwt.composition(), traversal, findings, options);
  return lcp.finish();
}

IntArray lcp_prezza_rosone(const WaveletMatrix& bwt, const Options& options, Traversal traversal) {
  detail::LcpArray lcp(bwt.size(), options);
  detail::Findings findings{.lcp = lcp.sink()};
  detail::traverse_as_paper(bwt, traversal, findings, options);
  return lcp.finish();
}

IntArray lcp_belazzougui(const Bwt& bwt, const Options& options) {
  return lcp_prezza_rosone(bwt, options, Traversal::stack);
}

IntArray lcp_beller(const Bwt& bwt, const Options& options) {
  return lcp_prezza_rosone(bwt, options, Traversal::queue);
}

}  // namespace bwtlab

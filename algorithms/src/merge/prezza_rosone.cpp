#include "bwtlab/merge/merge.hpp"
#include "lcp/prezza_rosone/paper_traversal.hpp"
#include "merge/rounds.hpp"

namespace bwtlab {

Merged merge_prezza_rosone(const std::vector<Bwt>& inputs, const MergeSettings& settings,
                           const Options& options, Traversal traversal) {
  Options sequential = options;
  sequential.threads = 1;
  return detail::merge_in_rounds(inputs, settings, sequential, [&](detail::Pairing& pairing) {
    detail::Findings findings{.documents = &pairing.documents};
    if (pairing.lcp) findings.lcp = pairing.lcp->sink();
    detail::traverse_as_paper<2>(pairing.sides, pairing.whole, traversal, findings, options);
  });
}

Interleaving merge_prezza_rosone(const WaveletMatrix& first, const WaveletMatrix& second,
                                 const MergeSettings& settings, const Options& options,
                                 Traversal traversal) {
  if (first.bytes() != second.bytes()) detail::throw_numbered_differently();
  detail::BitVector documents(first.size() + second.size());
  std::optional<detail::LcpArray> lcp;
  detail::Findings findings{.documents = &documents};
  if (settings.lcp) findings.lcp = lcp.emplace(documents.size(), options).sink();
  detail::traverse_as_paper(first, second, traversal, findings, options);
  return {BitArray(std::move(documents)), lcp ? std::optional(lcp->finish()) : std::nullopt};
}

}  // namespace bwtlab

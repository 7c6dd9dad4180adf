#include "bwtlab/transform/verify.hpp"

#include "bwtlab/transform/detail/piece_links.hpp"
#include "bwtlab/transform/detail/verified_rank.hpp"

namespace bwtlab {

detail::AnyRank detail::build_verified_rank(const Bwt& bwt, const Options& options) {
  AnyRank rank = build_rank(bwt, options);
  if (bwt.trust() == Trust::unverified) {
    options.begin_phase("verify");
    const Chains checked(rank, options, nullptr);
  }
  return rank;
}

Bwt detail::verified(const Bwt& bwt, const Options& options) {
  verify(bwt, options);
  return {{std::make_shared<Bwt>(bwt), &bwt.source()},
          bwt.composition(),
          Trust::verified,
          bwt.terminator_row()};
}

void verify(const Bwt& bwt, const Options& options) {
  if (bwt.trust() == Trust::unverified) detail::build_verified_rank(bwt, options);
}

}  // namespace bwtlab

#pragma once

#include "bwtlab/transform/verify.hpp"
#include "rank/any_rank.hpp"

namespace bwtlab::detail {

/// build_rank, then for an untrusted BWT the phase "verify", which throws as bwtlab::verify does.
AnyRank build_verified_rank(const Bwt& bwt, const Options& options);

}  // namespace bwtlab::detail

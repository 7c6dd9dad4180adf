#pragma once

#include "plan/budget.hpp"

namespace bwtlab::detail {

/// Whether a method holds the runs of a BWT, and not its rows.
constexpr bool is_on_runs(Method method) {
  return method == Method::runs || method == Method::parsing || method == Method::batches;
}

/// Of `blockwise` and `induced`, the one that builds this text's plain BWT.
Method plain_method(const Composition& text, const Config& config);

/// build_bwt for a later step that takes `later` bytes beside the result. The cap must leave room
/// for them beside built_bwt_bytes.
Bwt build_bwt_beside(Text&& text, std::uint64_t later, Config config);

/// The least that build_bwt takes.
std::uint64_t least_bwt_bytes(const Composition& text, std::uint64_t k, const Options& options);

/// What the result of `blockwise` takes.
std::uint64_t built_bwt_bytes(const Composition& text);

}  // namespace bwtlab::detail

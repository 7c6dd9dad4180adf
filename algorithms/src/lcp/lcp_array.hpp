#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "bwtlab/core/int_array.hpp"
#include "bwtlab/core/options.hpp"
#include "lcp/findings.hpp"

namespace bwtlab::detail {

/// An LCP array while a traversal fills it. A value that does not fit is truncated, and finish()
/// throws: only then is it known which width the error should name.
struct LcpArray {
  LcpArray(std::uint64_t n, const Options& options) : values(n, resolve_width(options.bytes, n)) {}

  Batches<LcpPair> sink() {
    return Batches<LcpPair>([this](std::span<const LcpPair> pairs) {
      largest = values.with_values([&, most = largest]<class Value>(Value* lcp) mutable {
        for (const auto& [row, value] : pairs) {
          lcp[row] = static_cast<Value>(value);
          most = std::max(most, value);
        }
        return most;
      });
    });
  }

  /// Throws Unsupported if a value did not fit.
  IntArray finish() {
    require_fit("LCP", largest, values.width());
    return std::move(values);
  }

  IntArray values;
  std::uint64_t largest = 0;
};

}  // namespace bwtlab::detail

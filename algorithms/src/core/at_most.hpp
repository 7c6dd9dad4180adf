#pragma once

#include <cassert>

namespace bwtlab::detail {

/// A limit that is only asserted. Without assertions it takes no space, so a kernel's state stays
/// in registers. Sanitizers cannot do this job: they do not see into mapped memory.
template <class Value>
class AtMost {
 public:
#ifdef NDEBUG
  explicit AtMost(Value) {}
  [[gnu::always_inline]] void check(Value) const {}
#else
  explicit AtMost(Value most) : most_(most) {}
  [[gnu::always_inline]] void check(Value value) const { assert(value <= most_); }

 private:
  Value most_;
#endif
};

}  // namespace bwtlab::detail

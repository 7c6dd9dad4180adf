#include "core/fast_deposit.hpp"

#include <atomic>

namespace bwtlab::detail {
namespace {

bool deposits_by_microcode() {
#ifdef __x86_64__
  __builtin_cpu_init();
  return __builtin_cpu_is("amdfam15h") || __builtin_cpu_is("amdfam17h");
#else
  return false;
#endif
}

std::atomic<bool>& deposit_is_fast() {
  static std::atomic<bool> fast = !deposits_by_microcode();
  return fast;
}

}  // namespace

bool has_fast_deposit() { return deposit_is_fast().load(std::memory_order_relaxed); }

void assume_fast_deposit(bool fast) { deposit_is_fast() = fast; }

}  // namespace bwtlab::detail

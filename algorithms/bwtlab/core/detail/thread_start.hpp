#pragma once

#include <atomic>

namespace bwtlab::detail {

/// Unless it is null, each thread that the library starts calls it first.
inline std::atomic<void (*)()> when_thread_starts = nullptr;

}  // namespace bwtlab::detail

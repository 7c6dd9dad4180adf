// Keeping to Config::memory in work of several steps, or in a method of one's own.
#pragma once

#include <algorithm>
#include <utility>

#include "bwtlab/config.hpp"

namespace bwtlab {

inline Config with_less_memory(Config config, std::uint64_t taken) {
  if (config.memory) *config.memory -= std::min(*config.memory, taken);
  return config;
}

/// Runs `work(config)`, which must throw NeedsMemory before it has changed anything. Then
/// Config::when_short hears of that, and may have it run again without a cap.
template <class Work>
auto within_cap(Config config, const Work& work) {
  const auto when_short = std::exchange(config.when_short, nullptr);
  try {
    return work(config);
  } catch (const NeedsMemory& needs) {
    if (!when_short) throw;
    when_short(needs);
  }
  config.memory.reset();
  return work(config);
}

/// Runs `step(config)` in what the cap leaves beside `held` bytes. Its NeedsMemory then includes
/// `held`, and is only a lower bound unless the step `is_last`.
template <class Step>
auto as_step(Config config, std::uint64_t held, bool is_last, const Step& step) {
  const auto for_whole = [=](const NeedsMemory& needs) {
    return NeedsMemory(held + needs.bytes(), is_last && needs.is_enough());
  };
  config = with_less_memory(std::move(config), held);
  if (config.memory) return_freed_memory();
  if (config.when_short) {
    config.when_short = [for_whole, outer = config.when_short](const NeedsMemory& needs) {
      outer(for_whole(needs));
    };
  }
  try {
    return step(config);
  } catch (const NeedsMemory& needs) {
    throw for_whole(needs);
  }
}

/// For a method that adds k of n symbols at a time in `bytes_for(k)` bytes: Config::k, or else the
/// largest k that Config::epsilon and Config::memory allow, or else 0.
std::uint64_t choose_k(const Config& config, std::uint64_t n,
                       const std::function<std::uint64_t(std::uint64_t)>& bytes_for);

}  // namespace bwtlab

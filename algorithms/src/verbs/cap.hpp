// Passing a cap on from a verb to its steps.
#pragma once

#include <algorithm>
#include <utility>

#include "plan/budget.hpp"

namespace bwtlab::detail {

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

/// The cap of a method on runs, which learns too late for a second try that they do not fit. Its
/// estimates are too coarse for a small input, so a caller who watches the memory is given more.
inline std::optional<std::uint64_t> room_for_runs(const Config& config) {
  if (!config.memory || !config.is_watched) return config.memory;
  return std::max<std::uint64_t>(*config.memory, 8 << 20);
}

/// Runs `step(config)` in what the cap leaves beside `held` bytes. What it is short of is told as
/// for the whole, and unless it `is_last`, as a lower bound.
template <class Step>
auto as_step(Config config, std::uint64_t held, bool is_last, const Step& step) {
  const auto for_whole = [=](const NeedsMemory& needs) {
    return NeedsMemory(held + needs.bytes(), is_last && needs.is_enough());
  };
  config = with_less_memory(std::move(config), held);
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

}  // namespace bwtlab::detail

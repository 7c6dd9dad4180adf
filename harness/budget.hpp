// --k, --epsilon and --memory: three ways to say how much memory an entry may trade for time.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "harness/job.hpp"

namespace bwtlab::harness {

/// Every batch is a pass over the BWT, so with more of them a cap would not be worth meeting.
inline constexpr std::uint64_t kMostBatches = 2048;

Parameter memory_parameter();

/// k, epsilon and memory.
std::vector<Parameter> budget_parameters();

/// Whether the process can take `bytes` more, as it always can if the job has no `memory`.
bool fits_memory(const Job& job, std::uint64_t bytes);

/// If the job has a `memory`, throws Unsupported, with the least that works, unless the process can
/// take `bytes` more.
void require_memory(const Job& job, std::uint64_t bytes);

/// The `held_bytes` of stream_lcp_wavefront that the job's `memory` leaves, beside `other_bytes`.
std::uint64_t choose_held_bytes(const Job& job, std::uint64_t other_bytes = 0);

/// The job's k; else the largest up to `most_k` that its epsilon and memory allow; else 0.
/// `bytes_for(k)` is what the entry will allocate, and does not fall as k grows.
std::uint64_t choose_k(const Job& job, std::uint64_t most_k,
                       const std::function<std::uint64_t(std::uint64_t)>& bytes_for);

}  // namespace bwtlab::harness

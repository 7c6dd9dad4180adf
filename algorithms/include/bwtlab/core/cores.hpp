// The cores and the memory that this process may use.
#pragma once

#include <filesystem>
#include <optional>

#include "bwtlab/core/options.hpp"

namespace bwtlab {

/// `requested`, or for 0 the least of available_cores(), OMP_NUM_THREADS and OMP_THREAD_LIMIT. The
/// default is computed once, since arrays are sized by it.
unsigned resolve_threads(unsigned requested);

/// The threads worth waking for this many suffixes.
unsigned threads_for(std::uint64_t suffixes, const Options& options);

/// The tightest CPU quota of a process's cgroups, v1 or v2, and of those above them, rounded up to
/// whole cores. `process` is its folder in /proc.
std::optional<unsigned> quota_in_cores(const std::filesystem::path& process = "/proc/self");

/// The same for their limits on memory, in bytes.
std::optional<std::uint64_t> cgroup_memory_limit(
    const std::filesystem::path& process = "/proc/self");

/// Under OMP_PROC_BIND or OMP_PLACES, an OpenMP runtime binds the main thread to one place as it
/// loads, and new threads and programs inherit that. This frees the calling thread again.
void undo_openmp_binding();

}  // namespace bwtlab

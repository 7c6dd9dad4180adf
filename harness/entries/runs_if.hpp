#pragma once

#include "harness/job.hpp"
#include "plan/run_plan.hpp"

namespace bwtlab::harness {

/// For Entry::faster: the task's entry `runs`, if the library's verb would choose that by itself.
inline const Entry* runs_if_chosen(const Job& job) {
  Config config = job.config();
  // Only the plain methods have it.
  if (job.spec().settings.contains("batch")) return nullptr;
  config.method = Method::automatic;
  const std::string& task = job.entry().task;
  const bool chosen = task == "lcp"     ? detail::lcp_takes_runs(job.bwt(), config)
                      : task == "merge" ? detail::merge_takes_runs(job.bwts(), config)
                                        : detail::invert_takes_runs(job.bwt(), config);
  return chosen ? &find_entry(task, "runs") : nullptr;
}

}  // namespace bwtlab::harness

#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "bwtlab/core/work.hpp"
#include "harness/job.hpp"

namespace bwtlab::harness {

/// Reports each count that is not 0, divided by `times`.
inline void report_work(Job& job, std::uint64_t times = 1) {
  const Work work = counted_work;
  for (const auto& [name, count] :
       {std::pair("reads", work.reads), std::pair("moves", work.moves),
        std::pair("ranks", work.ranks), std::pair("working_bits", work.working_bits)}) {
    if (count > 0) job.report(name, static_cast<double>(count) / static_cast<double>(times));
  }
}

/// `run`, which also reports its work.
inline std::function<void(Job&)> counting(std::function<void(Job&)> run) {
  return [run = std::move(run)](Job& job) {
    counted_work = {};
    run(job);
    report_work(job);
  };
}

}  // namespace bwtlab::harness

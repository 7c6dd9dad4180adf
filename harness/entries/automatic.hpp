// The entry `automatic` of a task runs exactly what its command does by default.
#pragma once

#include "harness/job.hpp"

namespace bwtlab::harness {

/// For a task whose verb chooses among methods. `entry.run` must leave Config::method alone.
inline Entry automatic(Entry entry) {
  entry.name = "automatic";
  entry.origin = Origin::tuned;
  entry.is_default = true;
  entry.threaded = true;
  if (entry.time.empty()) entry.time = entry.space = "that of the method chosen";
  return entry;
}

/// For a task that has one method for all inputs: registers its entry, and `automatic` beside it.
struct OnlyMethod {
  explicit OnlyMethod(Entry entry) {
    entry.is_default = false;
    const Registration named(entry);
    entry.summary = "always " + entry.name;
    entry.run = [name = entry.name, run = entry.run](Job& job) {
      run(job);
      job.report_method(name);
    };
    const Registration by_default(automatic(std::move(entry)));
  }
};

}  // namespace bwtlab::harness

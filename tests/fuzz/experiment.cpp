// An experiment that is taken has a plan, and the copy that goes to a cluster has the same.
#include "harness/bench/plan.hpp"
#include "tests/fuzz/fuzzing.hpp"

void bwtlab::fuzz::try_input(std::string_view input) {
  const harness::Experiment experiment = harness::load_experiment(MemoryFile(input).path());
  require_success([&] {
    const MemoryFile copy(
        harness::format_json(json_of_experiment(experiment, "/proc/self/fd", {})));
    require(harness::Plan(harness::load_experiment(copy.path())).workloads().size() ==
            harness::Plan(experiment).workloads().size());
  });
}

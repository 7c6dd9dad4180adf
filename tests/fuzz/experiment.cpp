// An experiment that is taken has a plan, and the copy that goes to a cluster has the same.
#include "harness/plan.hpp"
#include "tests/fuzz/fuzzing.hpp"

void bwtlab::fuzz::try_input(std::string_view input) {
  const harness::Experiment experiment = harness::load_experiment(MemoryFile(input).path());
  require_success([&] {
    const MemoryFile copy(format_experiment(experiment));
    require(plan_heats(harness::load_experiment(copy.path())).size() ==
            plan_heats(experiment).size());
  });
}

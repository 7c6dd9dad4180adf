#include "harness/measure/worker.hpp"

#include <benchmark/benchmark.h>

#include "harness/measure/phase_clock.hpp"
#include "harness/measure/trial_files.hpp"
#include "harness/programs/descriptor.hpp"
#include "harness/programs/launcher.hpp"
#include "support/usage.hpp"

namespace bwtlab::harness {
namespace {

JobSpec spec_of(const Request& request) {
  const Task& task = find_task(request.task);
  JobSpec spec{.format = request.kind == Kind::text ? InputFormat::text : InputFormat::lines,
               .terminator = request.terminator,
               .threads = request.threads,
               .scratch_parent = kWorkerScratch,
               .settings = request.settings};
  while (spec.inputs.size() < task.inputs.size())
    spec.inputs.emplace_back(worker_input(spec.inputs.size()));
  for (const Role role : task.wanted_outputs(spec.settings))
    spec.outputs[role] = worker_output(role);
  return spec;
}

class Measurement final : public benchmark::BenchmarkReporter {
 public:
  explicit Measurement(const Request& request)
      : request_(request),
        entry_(find_entry(request.task, request.algorithm)),
        spec_(spec_of(request)) {}

  const Outcome& outcome() const { return outcome_; }

  void run(benchmark::State& state) {
    outcome_.baseline_rss_bytes = support::current_rss_bytes();
    MissMeter misses(request_.trial.misses);
    // The launcher starts after the meter, so that it inherits the counter.
    std::optional<Launcher> launcher;
    if (request_.is_program) launcher.emplace();
    // Misses are counted for what is raced: the queries if there are any, and else all of it.
    const bool has_queries = spec_.settings.contains("queries");
    PhaseClock clock([&](std::string_view phase) {
      if (has_queries) misses.switch_to(phase.starts_with("query"));
    });
    misses.switch_to(!has_queries);
    while (state.KeepRunning()) attempt(clock);
    misses.switch_to(false);
    outcome_.cache_misses.value = misses.counted();
    // An outside program is not charged for this process, which converts its files.
    outcome_.peak_rss_bytes = launcher ? launcher->peak_bytes() : support::peak_rss_bytes();
  }

  bool ReportContext(const Context&) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    outcome_.wall_seconds = runs.at(0).real_accumulated_time;
    outcome_.cpu_seconds = runs.at(0).cpu_accumulated_time + support::child_cpu_seconds();
  }

 private:
  void attempt(PhaseClock& clock) {
    try {
      const JobSummary summary = run_job(entry_, spec_, &clock, request_.facts);
      outcome_.phases = clock.finish();
      outcome_.peak_disk_bytes = summary.scratch_bytes;
      outcome_.index_bytes = summary.index_bytes;
      outcome_.metrics = summary.metrics;
      outcome_.methods = summary.methods;
      require_query_phase();
    } catch (const Unsupported& error) {
      fail(Status::unsupported, cause_of(error));
    } catch (const WrongOutput& error) {
      fail(Status::wrong, cause_of(error));
    } catch (const support::ProgramFailed& error) {
      fail(Status::crashed, cause_of(error));
      outcome_.signal = error.signal;
    } catch (const std::bad_alloc&) {
      fail(Status::out_of_memory, "an allocation failed");
    } catch (const std::exception& error) {
      fail(Status::crashed, cause_of(error));
    }
  }

  void require_query_phase() const {
    const auto is_query = [](const auto& phase) { return phase.first.starts_with("query"); };
    if (spec_.settings.contains("queries") &&
        std::none_of(outcome_.phases.begin(), outcome_.phases.end(), is_query))
      throw Error("it has the parameter queries, but began no phase called query");
  }

  // Without the names that `naming` puts first: those of a worker's links tell a reader nothing.
  static std::string cause_of(const std::exception& error) {
    try {
      std::rethrow_if_nested(error);
    } catch (const std::exception& cause) {
      return cause.what();
    }
    return error.what();
  }

  void fail(Status status, std::string reason) {
    outcome_.status = status;
    outcome_.reason = std::move(reason);
  }

  const Request& request_;
  const Entry& entry_;
  JobSpec spec_;
  Outcome outcome_;
};

}  // namespace

void serve_request() {
  const Request request = read_request();
  for (const std::string& descriptor : request.descriptors) add_descriptor(descriptor);
  Measurement measurement(request);
  // One iteration: a second would find its memory and its files warm, and the peak already set.
  benchmark::RegisterBenchmark("case", [&](benchmark::State& state) { measurement.run(state); })
      ->Iterations(1)
      ->Repetitions(1)
      ->UseRealTime()
      ->MeasureProcessCPUTime();
  benchmark::RunSpecifiedBenchmarks(&measurement, "case");
  write_report(measurement.outcome(), kWorkerReport);
}

}  // namespace bwtlab::harness

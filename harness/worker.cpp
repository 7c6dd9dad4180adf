#include "harness/worker.hpp"

#include <benchmark/benchmark.h>

#include "bwtlab/core/error.hpp"
#include "harness/descriptor.hpp"
#include "harness/job.hpp"
#include "harness/json.hpp"
#include "harness/probes.hpp"

namespace bwtlab::harness {
namespace {

JobSpec spec_of(const Json& request, const Task& task) {
  JobSpec spec{.inputs = {kWorkerInput},
               .format = request.at("kind") == "text" ? InputFormat::text : InputFormat::lines,
               .symbol_bytes = request.at("symbol_bytes"),
               .params = request.at("params").get<Params>(),
               .threads = request.at("threads"),
               .scratch_parent = kWorkerScratch,
               .is_checked_afterwards = true};
  if (const Json& longest = request.at("longest_lcp"); !longest.is_null())
    spec.longest_lcp = longest.get<std::uint64_t>();
  if (task.merges) spec.inputs.emplace_back(kWorkerSecondInput);
  for (const Role role : task.outputs_for(spec.params)) spec.outputs[role] = worker_output(role);
  return spec;
}

class Measurement final : public benchmark::BenchmarkReporter {
 public:
  explicit Measurement(const Json& request)
      : entry_(find_entry(request.at("task").get<std::string>(),
                          request.at("algorithm").get<std::string>())),
        spec_(spec_of(request, find_task(entry_.task))),
        count_misses_(request.at("count_misses")) {}

  const Json& report() const { return report_; }

  void run(benchmark::State& state) {
    report_["baseline_rss_bytes"] = or_null(current_rss_bytes());
    std::optional<EventCounter> misses;
    if (count_misses_) misses.emplace(EventCounter::Event::cache_misses);
    while (state.KeepRunning()) attempt();
    if (misses) report_["cache_misses"] = or_null(misses->read());
    report_["peak_rss_bytes"] = or_null(peak_rss_bytes());
  }

  bool ReportContext(const Context&) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    report_["wall_seconds"] = runs.at(0).real_accumulated_time;
    report_["cpu_seconds"] = runs.at(0).cpu_accumulated_time + child_cpu_seconds();
  }

 private:
  void attempt() {
    try {
      PhaseClock clock;
      const JobSummary summary = run_job(entry_, spec_, &clock);
      report_["scratch_bytes"] = summary.scratch_bytes;
      if (summary.index_bytes) report_["index_bytes"] = *summary.index_bytes;
      for (const auto& [name, seconds] : clock.finish()) report_["phases"][name] = seconds;
    } catch (const Unsupported& error) {
      fail("unsupported", error.what());
    } catch (const WrongOutput& error) {
      fail("wrong", error.what());
    } catch (const std::bad_alloc&) {
      fail("out_of_memory", "an allocation failed");
    } catch (const std::exception& error) {
      fail("crashed", error.what());
    }
  }

  void fail(const char* status, std::string_view reason) {
    const std::string named = detail::input_names(spec_.inputs) + ": ";
    report_["status"] = status;
    report_["reason"] = reason.substr(reason.starts_with(named) ? named.size() : 0);
  }

  const Entry& entry_;
  JobSpec spec_;
  bool count_misses_;
  Json report_ = {{"status", "ok"}};
};

}  // namespace

void serve_request() {
  const Json request = read_json(kWorkerRequest);
  if (request.at("descriptor") != "") add_program(request.at("descriptor").get<std::string>());
  Measurement measurement(request);
  // One iteration: a second would find its memory and its files warm, and the peak already set.
  benchmark::RegisterBenchmark("case", [&](benchmark::State& state) { measurement.run(state); })
      ->Iterations(1)
      ->Repetitions(1)
      ->UseRealTime()
      ->MeasureProcessCPUTime();
  benchmark::RunSpecifiedBenchmarks(&measurement, "case");
  detail::write_file(kWorkerReport, format_json(measurement.report()));
}

}  // namespace bwtlab::harness

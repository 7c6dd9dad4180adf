#include "harness/trial.hpp"

#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/output_file.hpp"
#include "harness/checking.hpp"
#include "harness/guard.hpp"
#include "harness/probes.hpp"
#include "harness/worker.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

constexpr std::array kMeasured = {
    "wall_seconds",    "cpu_seconds",  "phases",  "peak_rss_bytes", "baseline_rss_bytes",
    "peak_disk_bytes", "cache_misses", "outputs", "rss_over_time",  "conditions"};

void write_request(const Contender& contender, const Input& input, const TrialSettings& settings,
                   const fs::path& folder) {
  const Task& task = find_task(contender.entry->task);
  if (task.merges) {
    fs::create_symlink(input.halves.at(0), folder / kWorkerInput);
    fs::create_symlink(input.halves.at(1), folder / kWorkerSecondInput);
  } else if (task.input == Role::bwt) {
    fs::create_symlink(input.bwt, folder / kWorkerInput);
  } else {
    fs::create_symlink(input.strings.path, folder / kWorkerInput);
  }
  const Json request = {
      {"task", contender.entry->task},
      {"algorithm", contender.entry->name},
      {"params", json_params(contender.params)},
      {"threads", contender.threads},
      {"kind", to_string(input.strings.kind)},
      {"symbol_bytes", input.strings.symbol_bytes},
      {"longest_lcp", input.answers.lcp_digest.empty() ? Json() : Json(input.answers.longest_lcp)},
      {"descriptor", contender.entry->descriptor},
      {"count_misses", settings.count_misses},
      {"timeout", settings.timeout_seconds},
      {"memory_limit", or_null(settings.memory_limit)},
      {"wrapper", settings.wrapper}};
  detail::write_file(folder / kWorkerRequest, format_json(request));
}

constexpr const char* kKilledBySystem = "the system killed it for lack of memory";

Json with_what_was_watched(Json report, const Json& watched) {
  const std::uint64_t sampled = watched["peak_disk_bytes"];
  const std::uint64_t at_end = report.value("scratch_bytes", sampled);
  report["peak_disk_bytes"] = std::max(sampled, at_end);
  if (!report["peak_rss_bytes"].is_null())
    report["peak_rss_bytes"] = std::max(report["peak_rss_bytes"], watched["peak_programs_bytes"]);
  for (const char* field : {"rss_over_time", "conditions"}) report[field] = watched[field];
  return report;
}

Json checked(Json report, const Contender& contender, const Input& input, const fs::path& folder) {
  if (report["status"] != "ok") return failure(report["status"], report["reason"]);
  for (const Role role : find_task(contender.entry->task).outputs_for(contender.params)) {
    const Verdict verdict =
        check_output(role, folder / worker_output(role), input, contender.params);
    if (!verdict.fault.empty()) return failure("wrong", verdict.fault);
    report["outputs"][std::string(to_string(role))] = verdict.digest;
  }
  Json fields = {{"status", "ok"}};
  for (const char* field : kMeasured) fields[field] = report[field];
  if (report.contains("index_bytes")) fields["index_bytes"] = report["index_bytes"];
  return fields;
}

}  // namespace

std::string Contender::label() const {
  const std::string settings = describe(entry->parameters, params);
  return entry->name + (settings.empty() ? "" : " " + settings) +
         (threads == 1 ? "" : fmt::format(", {} threads", threads)) +
         (instruction_set_limit ? fmt::format(", up to {}", to_string(*instruction_set_limit))
                                : "");
}

Json run_trial(const Contender& contender, const Input& input, const TrialSettings& settings,
               const fs::path& folder) {
  if (find_task(contender.entry->task).merges && input.halves.empty()) {
    return failure("unsupported", "one string cannot be cut into two collections");
  }
  write_request(contender, input, settings, folder);
  // The guard keeps the time limit. This one is for a guard that hangs, and gives it a process
  // group.
  constexpr double kGuardSeconds = 600;
  support::Command guard{
      .arguments = {support::same_program(), "guard"},
      .folder = folder,
      .log = folder / "log",
      .environment = {"BWTLAB_PROGRAMS=",
                      fmt::format("BWTLAB_ISA={}", to_string(contender.instruction_set()))},
      // Google Benchmark reads these, even to warm up before it measures.
      .withheld = {"BENCHMARK_"},
      .timeout_seconds = settings.timeout_seconds + kGuardSeconds};
  const auto kills_before = system_fact("/proc/vmstat", "oom_kill");
  support::run_or_throw(guard);
  if (!fs::exists(folder / kGuardReport)) throw Error("the run was interrupted");
  const Json watched = read_json(folder / kGuardReport);
  const auto over_memory = [&] {
    return failure("out_of_memory", "it passed the memory limit of " +
                                        support::format_bytes(settings.memory_limit.value()));
  };

  if (watched["over_memory"]) return over_memory();
  if (watched["timed_out"]) {
    return failure("timeout", fmt::format("not finished after {} s", settings.timeout_seconds));
  }
  const bool system_killed = system_fact("/proc/vmstat", "oom_kill") != kills_before;
  if (!watched["ok"] || !fs::exists(folder / kWorkerReport)) {
    if (watched["killed"] && system_killed) return failure("out_of_memory", kKilledBySystem);
    const std::string said = support::last_line(guard.log);
    return failure("crashed", "it ended with " + watched["ending"].get<std::string>() +
                                  (said.empty() ? "" : ": " + said));
  }
  Json report = with_what_was_watched(read_json(folder / kWorkerReport), watched);
  if (report["status"] == "crashed" && system_killed &&
      report["reason"].get<std::string>().find("signal 9") != std::string::npos)
    return failure("out_of_memory", kKilledBySystem);
  // A peak between two samples counts too.
  if (settings.memory_limit && report["peak_rss_bytes"] > *settings.memory_limit)
    return over_memory();
  return checked(std::move(report), contender, input, folder);
}

Json failure(const std::string& status, const std::string& reason) {
  Json fields = {{"status", status}, {"reason", without_paths(reason)}};
  for (const char* field : kMeasured) fields[field] = nullptr;
  return fields;
}

std::string without_paths(const std::string& reason) {
  constexpr std::string_view kBreaks = " '\"(=";
  std::string kept = reason;
  // The cache comes first, since its path may hold spaces.
  const std::string cache = support::cache_folder();
  for (std::size_t at = 0; (at = kept.find(cache, at)) != std::string::npos; ++at) {
    kept.replace(at, cache.size(), "/cache");
  }
  for (std::size_t at = 0; (at = kept.find('/', at)) != std::string::npos; ++at) {
    if (at > 0 && kBreaks.find(kept[at - 1]) == std::string_view::npos) continue;
    kept.erase(at, kept.rfind('/', kept.find_first_of(kBreaks, at)) + 1 - at);
  }
  return kept;
}

}  // namespace bwtlab::harness

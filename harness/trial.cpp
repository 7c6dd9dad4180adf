#include "harness/trial.hpp"

#include <fmt/format.h>

#include <csignal>

#include "bwtlab/io/detail/output_file.hpp"
#include "bwtlab/io/detail/sidecar.hpp"
#include "harness/checking.hpp"
#include "harness/probes.hpp"
#include "harness/worker.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

constexpr std::array kMeasured = {
    "wall_seconds",       "cpu_seconds",     "phases",       "peak_rss_bytes",
    "baseline_rss_bytes", "peak_disk_bytes", "cache_misses", "outputs"};

Json failure(const std::string& status, const std::string& reason) {
  Json fields = {{"status", status}, {"reason", without_paths(reason)}};
  for (const char* field : kMeasured) fields[field] = nullptr;
  return fields;
}

void link_bwt(const fs::path& bwt, const fs::path& link) {
  fs::create_symlink(detail::sidecar_path(bwt), detail::sidecar_path(link));
  fs::create_symlink(bwt, link);
}

void write_request(const Contender& contender, const Input& input, bool count_misses,
                   const fs::path& folder) {
  const Task& task = find_task(contender.entry->task);
  if (task.merges) {
    link_bwt(input.halves.at(0), folder / kWorkerInput);
    link_bwt(input.halves.at(1), folder / kWorkerSecondInput);
  } else if (task.input == Role::bwt) {
    link_bwt(input.bwt, folder / kWorkerInput);
  } else {
    fs::create_symlink(input.strings.path, folder / kWorkerInput);
  }
  const Json request = {{"task", contender.entry->task},
                        {"algorithm", contender.entry->name},
                        {"params", json_params(contender.params)},
                        {"threads", contender.threads},
                        {"kind", to_string(input.strings.kind)},
                        {"symbol_bytes", input.strings.symbol_bytes},
                        {"longest_lcp", input.answers.longest_lcp},
                        {"count_misses", count_misses}};
  detail::write_file(folder / kWorkerRequest, format_json(request));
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
         (threads == 1 ? "" : fmt::format(", {} threads", threads));
}

Json run_trial(const Contender& contender, const Input& input, const TrialSettings& settings,
               const fs::path& folder) {
  if (find_task(contender.entry->task).merges && input.halves.empty()) {
    return failure("unsupported", "one string cannot be cut into two collections");
  }
  write_request(contender, input, settings.count_misses, folder);
  std::uint64_t peak_disk = 0;
  support::Command worker{.arguments = settings.wrapper,
                          .folder = folder,
                          .log = folder / "log",
                          .environment = settings.environment,
                          .timeout_seconds = settings.timeout_seconds,
                          .while_running = [&] {
                            peak_disk =
                                std::max(peak_disk, support::bytes_below(folder / kWorkerScratch));
                          }};
  worker.arguments.insert(worker.arguments.end(), {support::own_program(), "worker"});
  const auto kills_before = system_fact("/proc/vmstat", "oom_kill");
  const support::Exit exit = support::run(worker);

  if (exit.timed_out) {
    return failure("timeout", fmt::format("not finished after {} s", settings.timeout_seconds));
  }
  if (exit.signal == SIGKILL && system_fact("/proc/vmstat", "oom_kill") != kills_before) {
    return failure("out_of_memory", "the system killed it for lack of memory");
  }
  if (!exit.ok() || !fs::exists(folder / kWorkerReport)) {
    const std::string said = support::last_line(worker.log);
    return failure("crashed",
                   "it ended with " + exit.describe() + (said.empty() ? "" : ": " + said));
  }
  Json report = read_json(folder / kWorkerReport);
  report["peak_disk_bytes"] = std::max(peak_disk, report.value("scratch_bytes", peak_disk));
  return checked(std::move(report), contender, input, folder);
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

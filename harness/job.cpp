#include "harness/job.hpp"

#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/capped_read.hpp"
#include "bwtlab/io/detail/sidecar.hpp"
#include "bwtlab/io/detail/text_output.hpp"
#include "harness/probes.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

bool same_file(const fs::path& left, const fs::path& right) {
  if (left == "-" || right == "-") return false;
  std::error_code absent;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(left, absent), absent);
  if (absent || fs::is_other(resolved, absent)) return false;
  return resolved == fs::weakly_canonical(fs::absolute(right, absent), absent);
}

std::vector<fs::path> with_sidecar(Role role, const fs::path& path) {
  if (role != Role::bwt || path == "-") return {path};
  return {path, detail::sidecar_path(path)};
}

// An output would silently replace a file of another kind, or another output.
void require_distinct_files(const Task& task, const JobSpec& spec) {
  std::vector<fs::path> written;
  for (const auto& [role, output] : spec.outputs) {
    for (const fs::path& path : with_sidecar(role, output)) {
      for (const fs::path& other : written) {
        if (same_file(path, other) || (path == "-" && other == "-")) {
          throw InvalidArgument(fmt::format("{}: two outputs would go there", path.native()));
        }
      }
      written.push_back(path);
    }
  }
  for (const fs::path& input : spec.inputs) {
    for (const fs::path& read : with_sidecar(task.input, input)) {
      for (const fs::path& path : written) {
        if (!same_file(read, path)) continue;
        throw InvalidArgument(fmt::format("{}: an output would replace this input", read.native()));
      }
    }
  }
}

}  // namespace

Job::Job(const Entry& entry, const JobSpec& spec, Observer* observer)
    : entry_(entry),
      spec_(spec),
      params_(resolve(entry.all_parameters(), spec.params)),
      options_{.threads = spec.threads,
               .bytes = params_.contains("bytes") ? static_cast<unsigned>(count("bytes")) : 0,
               .observer = observer} {
  const Task& task = find_task(entry.task);
  require_distinct_files(task, spec);
  for (const Role role : task.outputs) {
    if (role == Role::bwt) {
      bwt_file_.emplace(spec.outputs.at(role));
    } else {
      files_.try_emplace(role, spec.outputs.at(role));
    }
  }
}

void Job::write(const Bwt& bwt) {
  options_.begin_phase("write");
  bwt_file_.value().write(bwt);
}

void Job::write(const BwtAndLcp& both) {
  write(both.bwt);
  write(Role::lcp, both.lcp);
}

void Job::write(const Text& text) {
  options_.begin_phase("write");
  detail::write_strings(text, spec_.separator, output(Role::strings));
}

void Job::write(Role role, const IntArray& array) {
  options_.begin_phase("write");
  output(role).write(array.bytes());
}

const fs::path& Job::scratch() {
  if (!scratch_ && spec_.scratch_parent.empty()) scratch_.emplace();
  if (!scratch_) scratch_.emplace(spec_.scratch_parent);
  return scratch_->path();
}

JobSummary Job::read_input(Role role) {
  options_.begin_phase("read");
  if (role == Role::bwt) {
    return {bwt_.emplace(read_bwt(spec_.inputs.at(0), spec_.terminator)).composition()};
  }
  const bool capped = params_.contains("memory") && count("memory") > 0;
  auto [read, bytes_not_held] =
      detail::read_text_within(capped ? room_within(count("memory")) : ~std::uint64_t{0},
                               spec_.inputs, spec_.format, spec_.terminator);
  bytes_not_held_ = bytes_not_held;
  return {text_.emplace(std::move(read.text)).composition(), read.formats, read.empty_strings};
}

void Job::commit() {
  options_.begin_phase("write");
  for (auto& [role, file] : files_) file.commit();
  if (bwt_file_) bwt_file_->commit();
}

JobSummary run_job(const Entry& entry, const JobSpec& spec, Observer* observer) {
  if (const std::string obstacle = entry.why_unavailable(); !obstacle.empty()) {
    throw Unsupported(fmt::format("{} is not available: {}", entry.name, obstacle));
  }
  Job job(entry, spec, observer);
  JobSummary summary = job.read_input(find_task(entry.task).input);
  const std::string input = detail::input_names(spec.inputs) + ": ";
  try {
    if (spec.outputs.contains(Role::strings))
      detail::require_separable(job.composition(), spec.separator);
    entry.run(job);
  } catch (const InvalidInput& error) {
    throw InvalidInput(input + error.what());
  } catch (const Unsupported& error) {
    throw Unsupported(input + error.what());
  }
  job.commit();
  if (job.scratch_) summary.scratch_bytes = support::bytes_below(job.scratch());
  return summary;
}

}  // namespace bwtlab::harness

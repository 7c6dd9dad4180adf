// Reading the inputs of a job, and keeping its outputs off them.
#include <fmt/format.h>

#include <numeric>

#include "bwtlab/io/bwt_file.hpp"
#include "bwtlab/io/file.hpp"
#include "bwtlab/merge/merge.hpp"
#include "bwtlab/search/index_input.hpp"
#include "bwtlab/transform/verify.hpp"
#include "harness/job.hpp"
#include "verbs/gatherer.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

bool is_standard_output(const fs::path& path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1";
}

std::vector<fs::path> with_sidecar(Role role, const fs::path& path) {
  if (role != Role::bwt || path == "-") return {path};
  return {path, sidecar_path(path)};
}

// As a BWT of sequences has: capitals, and one of the usual terminators.
bool has_symbols_of_bwt(const ByteCounts& counts) {
  const std::uint64_t terminators = counts['#'] + counts['$'] + counts[0] + counts[1];
  const std::uint64_t capitals = std::accumulate(&counts['A'], &counts['Z' + 1], std::uint64_t{0});
  return terminators > 0 && capitals > 0 &&
         terminators + capitals + (counts['\n'] == 1 ? 1 : 0) ==
             std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

}  // namespace

bool same_file(const fs::path& left, const fs::path& right) {
  if (left == "-" || right == "-") return false;
  std::error_code absent;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(left, absent), absent);
  if (absent || fs::is_other(resolved, absent)) return false;
  return resolved == fs::weakly_canonical(fs::absolute(right, absent), absent);
}

void require_distinct_files(const Task& task, const JobSpec& spec) {
  std::vector<std::pair<Role, fs::path>> written;
  for (const auto& [role, output] : spec.outputs) {
    for (const fs::path& path : with_sidecar(role, output)) {
      for (const auto& [its_role, other] : written) {
        if (same_file(path, other) || (is_standard_output(path) && is_standard_output(other))) {
          throw InvalidArgument(fmt::format("{}: two outputs would go there", path.native()));
        }
      }
      written.emplace_back(role, path);
    }
  }
  for (const fs::path& input : spec.inputs) {
    // A union holds all that its inputs did, and takes the name of one only when it is whole.
    const bool grows = task.reads_parts() && spec.outputs.contains(Role::bwt) &&
                       same_file(input, spec.outputs.at(Role::bwt));
    const bool is_bwt = spec.input_is_bwt || task.reads(Role::bwt);
    for (const fs::path& read : with_sidecar(is_bwt ? Role::bwt : Role::strings, input)) {
      for (const auto& [role, path] : written) {
        if (!same_file(read == "-" ? "/dev/stdin" : read, path) || (grows && role == Role::bwt))
          continue;
        throw InvalidArgument(
            fmt::format("{}: an output would replace this input", input_name(read)));
      }
    }
  }
}

void naming(const std::vector<fs::path>& inputs, const std::function<void()>& work) {
  try {
    work();
  } catch (const InvalidInput& error) {
    throw InvalidInput(input_names(inputs) + ": " + error.what());
  } catch (const TooLittleMemory& error) {
    throw TooLittleMemory(input_names(inputs) + ": " + error.what());
  } catch (const Unsupported& error) {
    throw Unsupported(input_names(inputs) + ": " + error.what());
  }
}

void Job::read_parts() {
  if (spec_.inputs.size() < 2) throw InvalidArgument("merging takes two BWTs or more");
  if (wants(Role::da) && spec_.inputs.size() > 2) {
    throw InvalidArgument(
        fmt::format("a document array is for two BWTs, not {}", spec_.inputs.size()));
  }
  for (const fs::path& path : spec_.inputs)
    bwts_.push_back(read_bwt_to_merge(path, spec_.terminator));
  // If none says which strands it holds, the union does not either. Otherwise all must agree.
  const auto is_known = [](const Bwt& part) { return part.composition().nature.has_value(); };
  const auto known = std::ranges::find_if(bwts_, is_known);
  const bool any_known = known != bwts_.end();
  const bool has_both =
      any_known && known->composition().nature.value_or(Nature{}).strands == Strands::both;
  for (std::size_t at = 0; at < bwts_.size(); ++at) {
    naming({spec_.inputs[at]}, [&] {
      Bwt& part = bwts_[at] = verified(bwts_[at], options_);
      if (any_known && !is_known(part))
        settle(part, {has_both ? std::optional(Strands::both) : std::nullopt}, config());
    });
  }
  naming(spec_.inputs, [&] { summary_ = {union_of(bwts_, spec_.terminator)}; });
}

void Job::read_strings(const Task& task, const std::vector<fs::path>& paths) {
  Config wanted = config();
  if (!entry_.streams) wanted.method = Method::plain;
  // With no room an index of runs is sure to be refused, but can name a cap only once it has them.
  wanted.is_watched |= wanted.memory == 0 && entry_.streams && wants(Role::index);
  const detail::Gathered read = detail::gather({.paths = paths,
                                                .format = spec_.format,
                                                .terminator = spec_.terminator,
                                                .warn = spec_.warn,
                                                .names = wants(Role::index) ? &names_ : nullptr,
                                                .strands = spec_.strands.value_or(Strands::forward),
                                                .is_dna = spec_.is_dna},
                                               wanted);
  const Composition& whole = read.bwt ? bwts_.emplace_back(*read.bwt).composition()
                                      : text_.emplace(read.text.value()).composition();
  if (task.takes_a_bwt_too && !spec_.format && has_symbols_of_bwt(whole.counts))
    throw FileError(input_names(paths) + ": this may be a BWT: say --as bwt or --as text");
  bytes_not_held_ = read.bytes_not_held;
  method_taken_ = read.method;
  summary_ = {whole, read.formats, read.empty_strings};
}

void Job::read_inputs(const Task& task) {
  options_.begin_phase("read");
  if (bench_.symbol_bytes > 1) {
    if (!entry_.takes_integers)
      throw Unsupported(entry_.name + " takes bytes, not an integer alphabet");
    for (const fs::path& path : spec_.inputs) integers_.push_back(open_bytes(path));
    return;
  }
  if (task.reads_parts()) return read_parts();
  std::vector<fs::path> paths = spec_.inputs;
  if (paths.size() < task.inputs.size()) throw InvalidArgument("an input file is missing");
  if (task.reads(Role::bwt) || spec_.input_is_bwt) {
    summary_ = {bwts_.emplace_back(read_bwt(paths.back(), spec_.terminator)).composition()};
    paths.pop_back();
  }
  if (task.reads(Role::strings) && !spec_.input_is_bwt) read_strings(task, paths);
}

std::variant<Text, Bwt> Job::release_input() {
  if (text_) return std::exchange(text_, std::nullopt).value();
  return std::exchange(bwts_, {}).at(0);
}

void Job::prepare_for_index() {
  Config wanted = config();
  if (spec_.input_is_bwt) settle(bwts_.at(0), {spec_.strands, spec_.is_dna}, wanted);
  text_ ? bwtlab::prepare_for_index(*text_, wanted)
        : bwtlab::prepare_for_index(bwts_.at(0), wanted);
  summary_.composition = text_ ? text_->composition() : bwt().composition();
}

IndexSettings Job::release_index_settings() {
  const Nature nature = composition().nature.value_or(Nature{});
  return {count("sample"), std::move(names_), nature.fold_case, nature.strands};
}

}  // namespace bwtlab::harness

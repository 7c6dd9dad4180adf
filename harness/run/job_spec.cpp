#include "harness/run/job_spec.hpp"

#include <fmt/format.h>

#include "bwtlab/io/bwt_file.hpp"
#include "bwtlab/io/file.hpp"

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
    std::throw_with_nested(InvalidInput(input_names(inputs) + ": " + error.what()));
  } catch (const TooLittleMemory& error) {
    std::throw_with_nested(TooLittleMemory(input_names(inputs) + ": " + error.what()));
  } catch (const Unsupported& error) {
    std::throw_with_nested(Unsupported(input_names(inputs) + ": " + error.what()));
  }
}

}  // namespace bwtlab::harness

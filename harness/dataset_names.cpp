#include "harness/dataset_names.hpp"

#include <cerrno>
#include <filesystem>

#include "bwtlab/io/detail/file.hpp"
#include "datasets/generators.hpp"
#include "datasets/remote.hpp"
#include "datasets/store.hpp"

namespace bwtlab::harness {

bool is_own_file(const std::string& name) {
  return datasets::find_dataset(name) == nullptr && datasets::find_remote(name) == nullptr &&
         !datasets::is_generated(name);
}

void require_dataset(const std::string& name) {
  std::error_code absent;
  if (is_own_file(name) && std::filesystem::exists(name, absent)) return;
  if (is_own_file(name) && name.find_first_of("./") != std::string::npos) {
    detail::throw_system_error(name, "open", ENOENT);
  }
  datasets::require_known(name);
}

std::string dataset_label(const std::string& name) {
  return is_own_file(name) ? std::filesystem::path(name).filename().native() : name;
}

}  // namespace bwtlab::harness

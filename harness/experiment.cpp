#include "harness/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bwtlab/core/error.hpp"
#include "harness/inputs.hpp"
#include "harness/json.hpp"
#include "harness/plan.hpp"
#include "support/folders.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

// A value with the keys that lead to it, for messages.
struct Field {
  const Json& value;
  std::string place;

  [[noreturn]] void fail(std::string_view why) const {
    throw FileError(fmt::format("{}{}{}", place, place.empty() ? "" : ": ", why));
  }

  /// Runs a check that knows nothing of files, and gives its complaint this place.
  template <class Check>
  auto checked(Check&& check) const {
    try {
      return check();
    } catch (const Error& error) {
      fail(error.what());
    }
  }

  bool has(const char* key) const { return value.contains(key); }

  Field operator[](const std::string& key) const {
    if (!value.contains(key)) fail(fmt::format("'{}' is missing", key));
    return {value.at(key), place + (place.empty() ? "" : ".") + key};
  }

  std::vector<std::string> keys() const {
    if (!value.is_object()) fail("expected an object");
    std::vector<std::string> names;
    for (const auto& item : value.items()) names.push_back(item.key());
    return names;
  }

  void allow_keys(const std::vector<std::string>& allowed) const {
    for (const std::string& key : keys()) {
      if (std::find(allowed.begin(), allowed.end(), key) != allowed.end()) continue;
      fail(support::unknown_name("key", key, allowed));
    }
  }

  /// Reads each element of a list. A single value is a list of one.
  template <class Read>
  auto each(Read&& read) const {
    std::vector<decltype(read(*this))> items;
    if (!value.is_array()) return decltype(items){read(*this)};
    if (value.empty()) fail("the list is empty");
    for (std::size_t at = 0; at < value.size(); ++at) {
      items.push_back(read(Field{value[at], fmt::format("{}[{}]", place, at)}));
    }
    return items;
  }

  std::string text() const {
    if (!value.is_string()) fail("expected a string");
    return value;
  }

  double number() const {
    if (value.is_string()) return checked([&] { return support::parse_number(text()); });
    if (!value.is_number()) fail("expected a number");
    return value;
  }

  std::uint64_t count(std::uint64_t least, std::uint64_t most = 1ULL << 48) const {
    const double amount = number();
    if (amount < static_cast<double>(least) || amount > static_cast<double>(most) ||
        amount != std::floor(amount)) {
      fail(fmt::format("expected a whole number from {} to {}", least, most));
    }
    return static_cast<std::uint64_t>(amount);
  }
};

// A file is found from the experiment's own folder, so that the two can move together.
std::string read_dataset(const Field& field, const fs::path& folder) {
  std::string name = field.text();
  std::error_code absent;
  if (is_own_file(name) && !name.empty() && fs::exists(folder / name, absent)) name = folder / name;
  field.checked([&] { require_dataset(name); });
  return name;
}

Race read_race(const Field& field, const fs::path& folder) {
  field.allow_keys({"task", "algorithms", "datasets", "prefixes", "threads", "params"});
  Race race{.task = field["task"].text()};
  field["task"].checked([&] { find_task(race.task); });
  race.datasets =
      field["datasets"].each([&](const Field& one) { return read_dataset(one, folder); });
  if (field.has("algorithms")) {
    race.algorithms = field["algorithms"].each([&](const Field& one) {
      const std::string name = one.text();
      return one.checked([&] { return find_entry(race.task, name).name; });
    });
  }
  if (field.has("prefixes")) {
    race.prefixes = field["prefixes"].each([](const Field& one) { return one.count(0); });
  }
  if (field.has("threads")) {
    race.threads =
        field["threads"].each([](const Field& one) { return one.count(1, kMostThreads); });
  }
  if (field.has("params")) {
    for (const std::string& name : field["params"].keys()) {
      race.params[name] = field["params"][name].each([&](const Field& one) {
        return one.value.is_string()
                   ? one.checked([&] { return parse_parameter(name, one.text()); })
                   : one.number();
      });
    }
    field["params"].checked([&] { contenders_of(race); });
  }
  return race;
}

Experiment read_experiment(const Field& root, const fs::path& path) {
  root.keys();
  if (const std::uint64_t version = root["schema_version"].count(1);
      version > Experiment::kVersion) {
    root.fail(fmt::format("format version {} is newer than this bwtlab, which reads up to {}",
                          version, Experiment::kVersion));
  }
  root.allow_keys({"$schema", "schema_version", "name", "description", "repetitions", "timeout",
                   "cache_misses", "simulated_prefix", "races", "offline"});
  Experiment experiment{.name = root.has("name") ? root["name"].text() : path.stem().native()};
  if (root.has("description")) experiment.description = root["description"].text();
  if (root.has("repetitions"))
    experiment.repetitions = root["repetitions"].count(1, kMostRepetitions);
  if (root.has("timeout")) experiment.timeout_seconds = root["timeout"].number();
  if (experiment.timeout_seconds <= 0) root["timeout"].fail("expected a number above 0");
  if (root.has("cache_misses")) {
    const std::string mode = root["cache_misses"].text();
    experiment.cache_misses = root["cache_misses"].checked([&] { return parse_miss_mode(mode); });
  }
  if (root.has("simulated_prefix")) experiment.simulated_prefix = root["simulated_prefix"].count(1);
  experiment.races =
      root["races"].each([&](const Field& race) { return read_race(race, path.parent_path()); });
  for (const std::string& name :
       root.has("offline") ? root["offline"].keys() : std::vector<std::string>()) {
    root["offline"].checked([&] { datasets::require_known(name); });
    experiment.offline[name] = read_dataset(root["offline"][name], path.parent_path());
  }
  return experiment;
}

fs::path experiments_folder() { return support::share_folder() / "experiments"; }

}  // namespace

MissMode parse_miss_mode(std::string_view name) {
  const std::vector<std::string> names = {"auto", "hardware", "simulated", "off"};
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw InvalidArgument(support::unknown_name("source of cache misses", name, names));
  return static_cast<MissMode>(found - names.begin());
}

std::vector<std::string> experiment_names() {
  std::vector<std::string> names;
  std::error_code absent;
  for (const fs::path& file : fs::directory_iterator(experiments_folder(), absent)) {
    if (file.extension() == ".json") names.push_back(file.stem());
  }
  std::sort(names.begin(), names.end());
  return names;
}

Experiment load_experiment(const std::string& name_or_path) {
  const std::vector<std::string> names = experiment_names();
  fs::path path = name_or_path;
  std::error_code absent;
  if (std::find(names.begin(), names.end(), name_or_path) != names.end()) {
    path = experiments_folder() / (name_or_path + ".json");
  } else if (name_or_path.find_first_of("./") == std::string::npos && name_or_path != "-" &&
             !fs::exists(path, absent)) {
    throw InvalidArgument(support::unknown_name("experiment", name_or_path, names));
  }
  const Json json = read_json(path);
  try {
    return read_experiment({json, ""}, path);
  } catch (const FileError& error) {
    throw FileError(fmt::format("{}: {}", detail::input_name(path), error.what()));
  }
}

}  // namespace bwtlab::harness

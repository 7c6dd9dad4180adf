#include "harness/bench/rerun.hpp"

#include "harness/answers/dataset_names.hpp"
#include "harness/programs/descriptor.hpp"
#include "harness/programs/descriptor_copy.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

std::string checksum_of(Json experiment) {
  experiment.at("record").erase("checksum");
  return support::sha256_of(format_json(experiment)).substr(0, 16);
}

// A file that we wrote counts as the user's once it has been edited.
bool is_the_users(const fs::path& path) {
  std::error_code absent;
  const fs::file_status status = fs::symlink_status(path, absent);
  if (!fs::is_regular_file(status)) return fs::exists(status);
  try {
    const Json json = read_json(path);
    return json.at("record").at("checksum") != checksum_of(json) ||
           support::sha256_of_file(path) != support::sha256_of(format_json(json));
  } catch (const FileError&) {
    return true;
  } catch (const Json::exception&) {
    return true;
  }
}

// An absolute path is cut to its last part, also after = and in a list.
std::string without_folders(std::string word) {
  for (std::size_t at = 0; (at = word.find('/', at)) != std::string::npos; ++at) {
    if (at > 0 && word[at - 1] != '=' && word[at - 1] != ',') continue;
    const std::size_t end = word.find_last_not_of('/', word.find(',', at) - 1);
    word.erase(at, word.rfind('/', end) + 1 - at);
  }
  return word;
}

}  // namespace

fs::path leave_experiment(Experiment experiment, const Sources& sources,
                          const Invocation& invocation) {
  for (Race& race : experiment.races) {
    for (std::string& name : race.datasets) {
      if (sources.stand_ins.contains(name)) name = sources.stand_ins.at(name);
    }
  }
  experiment.offline.clear();
  std::vector<std::string> descriptors;
  for (const std::string& descriptor : added_descriptors())
    descriptors.push_back(copy_descriptor(descriptor, invocation.folder / "programs"));
  Json json = json_of_experiment(experiment, invocation.folder, descriptors);
  Json& record = json["record"] = {{"command", Json::array()}, {"inputs", Json::object()}};
  for (const std::string& word : invocation.command)
    record["command"].push_back(without_folders(word));
  for (const auto& [name, file] : sources.files) {
    const std::string label = dataset_label(name);
    // Two files of one name have a digest each.
    const std::string earlier = record["inputs"].value(label, "");
    record["inputs"][label] = earlier + (earlier.empty() ? "" : " ") + file.digest;
  }
  // Lists the entries of races that name none, so that a rerun can report those that it lacks.
  for (const Race& race : experiment.races) {
    if (!race.algorithms.empty()) continue;
    Json& names = record["entries"][race.task] = Json::array();
    for (const Entry* entry : entries(race.task)) names.push_back(entry->name);
  }
  record["checksum"] = checksum_of(json);
  for (int attempt = 1;; ++attempt) {
    fs::path path =
        invocation.folder /
        (attempt == 1 ? "experiment.json" : "experiment-" + std::to_string(attempt) + ".json");
    if (is_the_users(path)) continue;
    write_file(path, format_json(json));
    return path;
  }
}

}  // namespace bwtlab::harness

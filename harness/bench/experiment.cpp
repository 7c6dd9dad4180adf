#include "harness/bench/experiment.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bwtlab/core/error.hpp"
#include "harness/answers/dataset_names.hpp"
#include "harness/bench/plan.hpp"
#include "harness/programs/descriptor.hpp"
#include "harness/records/field.hpp"
#include "support/folders.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

// A file is found from the experiment's own folder, so that the two can move together.
class DatasetReader {
 public:
  explicit DatasetReader(fs::path folder) : folder_(std::move(folder)) {}

  const fs::path& folder() const { return folder_; }

  std::string operator()(const Field& field, std::string name) {
    std::error_code absent;
    const std::string_view strands =
        has_both_strands(name) && !fs::exists(folder_ / name, absent) ? kBothStrands : "";
    name.resize(name.size() - strands.size());
    if (is_own_file(name) && !name.empty()) name = find(field, name);
    field.checked([&] { require_dataset(name); });
    return name.append(strands);
  }

 private:
  fs::path find(const Field& field, const fs::path& name) {
    std::error_code absent;
    // Whoever got the experiment without its data may put the files beside it.
    fs::path found = folder_ / name;
    if (!fs::exists(found, absent)) found = folder_ / name.filename();
    if (found != folder_ / name &&
        (fs::exists(name, absent) || !fs::is_regular_file(found, absent)))
      return name;
    const fs::path own = (folder_ / name).lexically_normal();
    const fs::path& other = taken_.try_emplace(found, own).first->second;
    if (other != own)
      field.fail(fmt::format("{} cannot stand for both {} and {}; put each where it is named",
                             found.native(), other.native(), own.native()));
    return found;
  }

  fs::path folder_;
  // The name that each file was found for.
  std::map<fs::path, fs::path> taken_;
};

template <class Choice>
Choice read_choice(const Field& field, std::string_view what,
                   const std::vector<std::string>& names) {
  const std::string name = field.text();
  return field.checked([&] { return support::choose<Choice>(what, name, names); });
}

bool names_a_file(const std::string& task, const std::string& name) {
  for (const Entry* entry : entries(task)) {
    for (const Parameter& parameter : entry->all_parameters()) {
      if (parameter.name == name && parameter.names_a_file) return true;
    }
  }
  return false;
}

bool has_task(const std::string& task) {
  return std::ranges::count(tasks(), task, &Task::name) > 0;
}

bool has_entry(const std::string& task, const std::string& name) {
  return has_task(task) && std::ranges::count(entries(task), name, &Entry::name) > 0;
}

// Returns the race's algorithms that this command has. An absent one is an error if it is selected,
// and else goes to `missing`. If the race lists none, those of the file's `record` are checked.
std::vector<Contender> read_algorithms(const Field& race, const Field& root,
                                       const Selection& selection, std::set<std::string>& missing) {
  const std::string task = race["task"].text();
  const bool is_other_task = !selection.task.empty() && selection.task != task;
  if (!is_other_task && selection.entries.empty()) race["task"].checked([&] { find_task(task); });
  if (!has_task(task)) missing.insert("the task " + task);
  std::vector<Contender> present;
  const auto read = [&](const Field& one) {
    Contender contender = read_contender(one);
    std::string name = contender.entry;
    const bool is_selected =
        race.has("algorithms") && !is_other_task &&
        (selection.entries.empty() || std::ranges::count(selection.entries, name) > 0);
    if (is_selected) one.checked([&] { find_entry(task, name); });
    if (name.empty() || has_entry(task, name)) {
      contender.entry = one.checked([&] { return find_entry(task, name).name; });
      present.push_back(std::move(contender));
    } else {
      missing.insert(fmt::format("{} for {}", name, task));
    }
    return name;
  };
  if (race.has("algorithms")) {
    race["algorithms"].each(read);
    return present;
  }
  if (root.has("record") && root["record"].has("entries") &&
      root["record"]["entries"].has(task.c_str()))
    root["record"]["entries"][task].each(read);
  return {};
}

double read_precision(const Field& field) {
  const double given = field.number();
  return field.checked([&] { return checked_precision(given); });
}

// Nothing if all its entries are missing.
std::optional<Race> read_race(const Field& field, const Field& root, const Selection& selection,
                              DatasetReader& read_dataset, Experiment& experiment) {
  field.allow_keys({"task", "algorithms", "datasets", "prefixes", "threads", "params", "simulate",
                    "instruction_set_limit", "unchecked", "sidecar", "repetitions", "precision"});
  std::set<std::string> missing;
  Race race{.task = field["task"].text(),
            .algorithms = read_algorithms(field, root, selection, missing),
            .simulate = field.flag_or("simulate", true),
            .unchecked = field.flag_or("unchecked", false),
            .sidecar = field.flag_or("sidecar", true)};
  experiment.missing.insert(missing.begin(), missing.end());
  if (!has_task(race.task) || (field.has("algorithms") && race.algorithms.empty()))
    return std::nullopt;
  field["datasets"].each([&](const Field& one) {
    std::string given = one.text();
    for (const std::string& name : one.checked([&] { return expand_settings(given); }))
      race.datasets.push_back(read_dataset(one, name));
    return given;
  });
  if (field.has("prefixes")) {
    race.prefixes = field["prefixes"].each([](const Field& one) { return one.count(0); });
  }
  if (field.has("repetitions")) race.repetitions = field["repetitions"].count(1, kMostRepetitions);
  if (field.has("precision")) {
    if (!root.has("precision")) field["precision"].fail("the experiment needs a precision too");
    race.precision = read_precision(field["precision"]);
  }
  if (field.has("threads")) {
    race.threads =
        field["threads"].each([](const Field& one) { return one.count(1, kMostThreads); });
  }
  if (field.has("instruction_set_limit")) {
    race.instruction_set_limit = read_choice<InstructionSet>(
        field["instruction_set_limit"], "instruction set", {"portable", "avx2", "avx512"});
  }
  if (field.has("params")) {
    for (const std::string& name : field["params"].keys()) {
      race.params[name] = field["params"][name].each([&](const Field& one) -> Setting {
        return names_a_file(race.task, name) ? (read_dataset.folder() / one.text()).string()
                                             : one.setting();
      });
    }
  }
  if (!missing.empty()) drop_unknown_params(race);
  return race;
}

void read_repetitions(const Field& root, Experiment& experiment) {
  if (root.has("repetitions"))
    experiment.repetitions = root["repetitions"].count(1, kMostRepetitions);
  if (root.has("precision")) experiment.precision = read_precision(root["precision"]);
  for (const auto& [key, seconds] : {std::pair("timeout", &experiment.timeout_seconds),
                                     std::pair("time_budget", &experiment.time_budget)}) {
    if (root.has(key)) *seconds = root[key].number();
    if (*seconds <= 0) root[key].fail("expected a number above 0");
  }
}

void read_figures_and_record(const Field& root, Experiment& experiment) {
  Json figures;
  for (const char* key : {"style", "figures", "tables"}) {
    if (root.has(key)) figures[key] = root[key].value;
  }
  if (!figures.is_null()) experiment.figures = format_json(figures);
  if (!root.has("record")) return;
  const Field inputs = root["record"]["inputs"];
  for (const std::string& label : inputs.keys())
    experiment.input_digests[label] = inputs[label].text();
}

Experiment read_experiment(const Field& root, const fs::path& path, const Selection& selection) {
  root.require_version(Experiment::kVersion);
  root.allow_keys({"$schema",     "schema_version", "name",         "description",
                   "repetitions", "timeout",        "cache_misses", "simulated_prefix",
                   "races",       "offline",        "memory_limit", "programs",
                   "check",       "style",          "figures",      "tables",
                   "record",      "precision",      "time_budget",  "as",
                   "baseline"});
  Experiment experiment{.name = root.has("name") ? root["name"].text() : path.stem().native()};
  if (root.has("description")) experiment.description = root["description"].text();
  read_repetitions(root, experiment);
  if (root.has("cache_misses")) {
    experiment.cache_misses =
        read_choice<MissMode>(root["cache_misses"], "source of cache misses", kMissModes);
  }
  if (root.has("as"))
    experiment.format = read_choice<InputFormat>(root["as"], "format",
                                                 {"text", "lines", "fasta", "fastq", "u16", "u32"});
  if (root.has("simulated_prefix")) experiment.simulated_prefix = root["simulated_prefix"].count(1);
  if (root.has("check"))
    experiment.check = read_choice<Check>(root["check"], "check", {"full", "sampled"});
  if (root.has("memory_limit")) {
    const Field limit = root["memory_limit"];
    experiment.memory_limit = limit.value.is_string()
                                  ? limit.checked([&] { return parse_memory_limit(limit.text()); })
                                  : limit.count(1 << 20);
  }
  if (root.has("programs")) {
    root["programs"].each([&](const Field& one) {
      const fs::path descriptor = path.parent_path() / one.text();
      one.checked([&] { add_descriptor(descriptor); });
      return descriptor;
    });
  }
  DatasetReader read_dataset(path.parent_path());
  std::vector<Field> places;
  root["races"].each([&](const Field& field) {
    std::optional<Race> race = read_race(field, root, selection, read_dataset, experiment);
    if (!race) return false;
    experiment.races.push_back(std::move(*race));
    places.push_back(field.has("params") ? field["params"] : field);
    return true;
  });
  root["races"].checked([&] { require_few_cases(experiment.races); });
  for (std::size_t at = 0; at < places.size(); ++at)
    places[at].checked([&] { variants_of(experiment.races[at]); });
  for (const std::string& name :
       root.has("offline") ? root["offline"].keys() : std::vector<std::string>()) {
    root["offline"].checked([&] { datasets::require_known(forward_name(name)); });
    experiment.offline[name] = read_dataset(root["offline"][name], root["offline"][name].text());
  }
  experiment.baseline = root.text_or("baseline", "");
  if (root.has("baseline") && experiment.missing.empty())
    root["baseline"].checked([&] { race_the_baseline(experiment); });
  read_figures_and_record(root, experiment);
  return experiment;
}

fs::path experiments_folder() { return support::share_folder() / "experiments"; }

}  // namespace

std::vector<std::string> experiment_names() {
  std::vector<std::string> names;
  std::error_code absent;
  for (const fs::path& file : fs::directory_iterator(experiments_folder(), absent)) {
    if (file.extension() == ".json") names.push_back(file.stem());
  }
  std::sort(names.begin(), names.end());
  return names;
}

Experiment load_experiment(const std::string& name_or_path, const Selection& selection) {
  const std::vector<std::string> names = experiment_names();
  fs::path path = name_or_path;
  std::error_code absent;
  if (std::find(names.begin(), names.end(), name_or_path) != names.end()) {
    path = experiments_folder() / (name_or_path + ".json");
  } else if (name_or_path.find_first_of("./") == std::string::npos && name_or_path != "-" &&
             !fs::exists(path, absent)) {
    throw InvalidArgument(support::unknown_name("experiment", name_or_path, names));
  }
  return reading_as(FileKind::experiment, path, [&] {
    return read_fields(read_json(path), path,
                       [&](const Field& root) { return read_experiment(root, path, selection); });
  });
}

std::string describe_missing(const Experiment& experiment) {
  if (experiment.missing.empty()) return "";
  return fmt::format("Left out, as this bwtlab lacks them: {}\n\n",
                     fmt::join(experiment.missing, ", "));
}

double checked_precision(double precision) {
  if (precision > 0 && precision < 1) return precision;
  throw InvalidArgument("it must be a share between 0 and 1, such as 0.05");
}

std::uint64_t parse_memory_limit(std::string_view text) {
  const double bytes = support::parse_size(text);
  if (bytes < 1 << 20 || bytes > 1e18)
    throw InvalidArgument("it must be a size from 1M, such as 500M");
  return static_cast<std::uint64_t>(bytes);
}

Json json_of_experiment(const Experiment& experiment, const fs::path& folder,
                        const std::vector<std::string>& descriptors) {
  // The last part is not resolved, as a dataset goes by the name of its link.
  const auto from_folder = [&](const fs::path& path) {
    const fs::path whole = fs::absolute(path);
    return (fs::proximate(whole.parent_path(), fs::absolute(folder)) / whole.filename())
        .lexically_normal()
        .string();
  };
  const auto located = [&](const std::string& name) {
    if (!is_own_file(name)) return name;
    if (!fs::is_regular_file(forward_name(name))) return dataset_label(name);
    const std::string path = from_folder(name);
    return is_own_file(path) ? path : "./" + path;
  };
  Json file = {{"schema_version", Experiment::kVersion},
               {"name", experiment.name},
               {"description", experiment.description},
               {"timeout", json_number(experiment.timeout_seconds)},
               {"cache_misses", kMissModes.at(static_cast<std::size_t>(experiment.cache_misses))},
               {"simulated_prefix", experiment.simulated_prefix}};
  if (experiment.repetitions) file["repetitions"] = *experiment.repetitions;
  if (experiment.precision)
    file.update({{"precision", *experiment.precision},
                 {"time_budget", json_number(experiment.time_budget)}});
  if (experiment.memory_limit) file["memory_limit"] = *experiment.memory_limit;
  if (!experiment.baseline.empty()) file["baseline"] = experiment.baseline;
  if (experiment.format) file["as"] = to_string(*experiment.format);
  if (experiment.check == Check::sampled) file["check"] = "sampled";
  for (const std::string& descriptor : descriptors)
    file["programs"].push_back(from_folder(descriptor));
  for (const Race& race : experiment.races) {
    Json own = {{"task", race.task}, {"prefixes", race.prefixes}, {"threads", race.threads}};
    for (const std::string& name : race.datasets) own["datasets"].push_back(located(name));
    for (const Contender& contender : race.algorithms)
      own["algorithms"].push_back(json_of(contender));
    for (const auto& [name, values] : race.params) {
      for (const Setting& value : values) {
        const bool is_file = names_a_file(race.task, name) && value.is_set();
        own["params"][name].push_back(json_setting(is_file ? from_folder(value.text()) : value));
      }
    }
    if (race.repetitions) own["repetitions"] = *race.repetitions;
    if (race.precision > 0) own["precision"] = race.precision;
    if (race.unchecked) own["unchecked"] = true;
    if (!race.sidecar) own["sidecar"] = false;
    if (!race.simulate) own["simulate"] = false;
    if (race.instruction_set_limit)
      own["instruction_set_limit"] = to_string(*race.instruction_set_limit);
    file["races"].push_back(own);
  }
  for (const auto& [name, stand_in] : experiment.offline) file["offline"][name] = located(stand_in);
  if (!experiment.figures.empty()) file.update(parse_json(experiment.figures));
  return file;
}

}  // namespace bwtlab::harness

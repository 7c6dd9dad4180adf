#include "harness/bench/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "bwtlab/core/error.hpp"
#include "harness/answers/dataset_names.hpp"
#include "support/sha256.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

template <class Item>
bool holds(const std::vector<Item>& items, const Item& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

template <class Item>
void add_once(std::vector<Item>& items, const Item& item) {
  if (!holds(items, item)) items.push_back(item);
}

std::vector<Contender> contenders_of(const Race& race) {
  if (!race.algorithms.empty()) return race.algorithms;
  std::vector<Contender> all;
  for (const Entry* entry : entries(race.task)) all.push_back({entry->name});
  return all;
}

bool lists(const std::vector<Contender>& contenders, const std::string& name) {
  return std::ranges::count(contenders, name, &Contender::name) > 0;
}

bool lists_entry(const std::vector<Contender>& contenders, const std::string& entry) {
  return std::ranges::count(contenders, entry, &Contender::entry) > 0;
}

std::vector<std::string> entry_names(const std::vector<Contender>& contenders) {
  std::vector<std::string> names;
  for (const Contender& contender : contenders) add_once(names, contender.entry);
  return names;
}

std::vector<std::string> parameter_names(const Race& race) {
  std::vector<std::string> names;
  for (const Contender& contender : contenders_of(race)) {
    for (const Parameter& parameter : find_entry(race.task, contender.entry).all_parameters())
      add_once(names, parameter.name);
  }
  return names;
}

std::vector<Settings> combinations(const Entry& entry, const Contender& contender,
                                   const Race& race) {
  const Settings fixed(contender.fixed.begin(), contender.fixed.end());
  for (const Parameter& parameter : entry.all_parameters()) {
    if (parameter.names_a_file && fixed.contains(parameter.name))
      throw InvalidArgument(parameter.name + " names a file, so only a whole race can set it");
  }
  std::vector<Settings> all = {fixed};
  for (const auto& [name, values] : race.params) {
    if (!entry.has_parameter(name) || fixed.contains(name)) continue;
    std::vector<Settings> longer;
    for (const Settings& start : all) {
      for (const Setting& value : values) longer.emplace_back(start)[name] = value;
    }
    all = std::move(longer);
  }
  return all;
}

// Keeps the races that have one of the chosen entries, and in them only those. Where an entry has
// only variants, its name keeps them all. A variant that a race lacks joins it.
void select_algorithms(std::vector<Race>& races, const std::vector<Contender>& chosen) {
  std::vector<std::string> known;
  for (Race& race : races) {
    const std::vector<Contender> listed = contenders_of(race);
    race.algorithms.clear();
    for (const Entry* entry : entries(race.task)) add_once(known, entry->name);
    for (const Contender& own : listed) {
      if (lists(chosen, own.name()) || (lists(chosen, own.entry) && !lists(listed, own.entry)))
        race.algorithms.push_back(own);
      for (const Contender& other : chosen) {
        if (other.entry == own.entry && !other.fixed.empty() && !lists(listed, other.name()) &&
            !lists(race.algorithms, other.name()))
          race.algorithms.push_back(other);
      }
    }
    drop_unknown_params(race);
  }
  for (const std::string& name : entry_names(chosen)) {
    if (!holds(known, name)) throw InvalidArgument(support::unknown_name("algorithm", name, known));
    if (std::none_of(races.begin(), races.end(),
                     [&](const Race& race) { return lists_entry(race.algorithms, name); })) {
      throw InvalidArgument(fmt::format(
          "the experiment does not race {}; name no experiment, and give --data", name));
    }
  }
  std::erase_if(races, [](const Race& race) { return race.algorithms.empty(); });
}

void replace_params(std::vector<Race>& races, const Overrides& overrides) {
  std::vector<std::string> known;
  for (Race& race : races) {
    for (const std::string& name : parameter_names(race)) {
      add_once(known, name);
      if (overrides.params.contains(name)) race.params[name] = overrides.params.at(name);
    }
  }
  for (const auto& [name, values] : overrides.params) {
    if (!holds(known, name)) throw InvalidArgument(support::unknown_name("parameter", name, known));
  }
}

// Without --task, these come before the others.
const std::vector<std::string> kBasicTasks = {"bwt", "bwt-lcp", "lcp", "unbwt", "sa", "rank"};

// The tasks that have all the names. If none has, each name means the tasks that have it.
std::vector<std::string> tasks_meant_by(const std::vector<std::string>& names) {
  const auto having = [](const std::vector<std::string>& wanted) {
    std::vector<std::string> basic;
    std::vector<std::string> others;
    for (const Task& task : tasks()) {
      std::vector<std::string> own;
      for (const Entry* entry : entries(task.name)) own.push_back(entry->name);
      if (std::all_of(wanted.begin(), wanted.end(),
                      [&](const auto& name) { return holds(own, name); }))
        (holds(kBasicTasks, task.name) ? basic : others).push_back(task.name);
    }
    return basic.empty() ? others : basic;
  };
  std::vector<std::string> meant = having(names);
  if (!meant.empty()) return meant;
  for (const std::string& name : names) {
    const std::vector<std::string> own = having({name});
    // With no task chosen, the error for an unknown name lists the entries of all tasks.
    if (own.empty()) return {};
    meant.insert(meant.end(), own.begin(), own.end());
  }
  return meant;
}

Experiment from_flags(const Overrides& overrides) {
  std::vector<std::string> chosen = {overrides.task.empty() ? "lcp" : overrides.task};
  if (overrides.task.empty() && !overrides.algorithms.empty()) {
    chosen = tasks_meant_by(entry_names(overrides.algorithms));
  } else if (overrides.task.empty() && !overrides.baseline.empty()) {
    chosen = tasks_meant_by({parse_contender(overrides.baseline).entry});
  }
  Experiment experiment{.name = "custom"};
  for (const Task& task : tasks()) {
    if (chosen.empty() || holds(chosen, task.name)) experiment.races.push_back({.task = task.name});
  }
  return experiment;
}

Settings shared_params(const Variant& variant) {
  Settings shared;
  for (const Parameter& parameter : find_task(variant.entry->task).parameters) {
    shared[parameter.name] = variant.settings.at(parameter.name);
  }
  return shared;
}

void require_raceable(const Race& race) {
  const Task& task = find_task(race.task);
  if (entries(task.name).empty()) throw InvalidArgument("the task " + task.name + " has no entry");
  if (race.unchecked) return;
  if (!task.check && task.reference.empty()) {
    throw InvalidArgument("the task " + task.name +
                          " has no check and no reference; --unchecked races it all the same");
  }
  if (task.reference.empty()) return;
  try {
    find_entry(task.name, task.reference);
  } catch (const InvalidArgument& error) {
    throw InvalidArgument("the reference of the task " + task.name + " is an " + error.what());
  }
}

void require_distinct_labels(const Workload& workload) {
  std::map<std::string, std::string> names;
  for (const Variant& variant : workload.variants) {
    const Contender& own = variant.contender;
    if (own.label.text.empty()) continue;
    const std::string& first = names.try_emplace(own.label.text, own.name()).first->second;
    if (first != own.name())
      throw InvalidArgument(fmt::format("{} and {} have the same label", first, own.name()));
  }
}

// Keeps the workloads in the order in which they first come, and each case once.
class WorkloadList {
 public:
  void add(const Workload& workload, const Variant& variant, std::size_t race) {
    const auto key = std::tuple(workload.task, workload.dataset, workload.prefix, workload.settings,
                                workload.unchecked);
    const std::size_t place = places_.try_emplace(key, workloads.size()).first->second;
    if (place == workloads.size()) workloads.push_back(workload);
    workloads[place].races.insert(race);
    std::vector<Variant>& variants = workloads[place].variants;
    const auto [known, is_new] = cases_.try_emplace(
        {place, variant.entry, variant.settings, variant.threads, variant.instruction_set_limit,
         variant.unproved, variant.contender.name()},
        variants.size());
    if (is_new) variants.push_back(variant);
    if (variants[known->second].contender.label.text.empty())
      variants[known->second].contender = variant.contender;
    // A case of several races gets the runs that each of them needs.
    std::optional<std::uint64_t>& repetitions = variants[known->second].repetitions;
    repetitions = repetitions && variant.repetitions ? std::max(repetitions, variant.repetitions)
                                                     : std::nullopt;
    double& precision = variants[known->second].precision;
    precision = std::min(precision, variant.precision);
  }

  std::vector<Workload> workloads;

 private:
  std::map<std::tuple<std::string, std::string, std::uint64_t, Settings, bool>, std::size_t>
      places_;
  std::map<std::tuple<std::size_t, const Entry*, Settings, unsigned, std::optional<InstructionSet>,
                      bool, std::string>,
           std::size_t>
      cases_;
};

}  // namespace

Experiment choose_experiment(const std::string& name, Overrides overrides) {
  if (!overrides.baseline.empty() && !overrides.algorithms.empty())
    overrides.algorithms.push_back(parse_contender(overrides.baseline));
  Experiment experiment =
      name.empty() && !overrides.datasets.empty()
          ? from_flags(overrides)
          : load_experiment(name.empty() ? "quick" : name,
                            {overrides.task, entry_names(overrides.algorithms)});
  std::vector<Race>& races = experiment.races;
  if (!overrides.task.empty()) {
    const Task& task = find_task(overrides.task);
    std::erase_if(races, [&](const Race& race) { return race.task != task.name; });
    if (races.empty()) {
      throw InvalidArgument(fmt::format(
          "the experiment {} has no race of the task {}; name no experiment, and give --data",
          experiment.name, task.name));
    }
  }
  if (!overrides.algorithms.empty()) select_algorithms(races, overrides.algorithms);
  if (!overrides.baseline.empty()) {
    experiment.baseline = overrides.baseline;
    race_the_baseline(experiment);
  }
  // The copy of the experiment beside its results must run again.
  if (!overrides.task.empty() || !overrides.algorithms.empty()) {
    const std::string entry = parse_contender(experiment.baseline).entry;
    if (std::ranges::none_of(
            races, [&](const Race& race) { return lists_entry(contenders_of(race), entry); }))
      experiment.baseline.clear();
  }
  replace_params(races, overrides);
  for (const std::string& dataset : overrides.datasets) require_dataset(dataset);
  for (Race& race : races) {
    if (!overrides.datasets.empty()) race.datasets = overrides.datasets;
    if (!overrides.prefixes.empty()) race.prefixes = overrides.prefixes;
    if (!overrides.threads.empty()) race.threads = overrides.threads;
    if (overrides.repetitions) race.repetitions.reset();
    if (overrides.repetitions || overrides.precision) race.precision = 0;
    race.unchecked |= overrides.unchecked;
  }
  if (!overrides.datasets.empty()) experiment.input_digests.clear();
  // An exact number of runs was asked for.
  if (overrides.repetitions) {
    experiment.precision.reset();
    experiment.repetitions = overrides.repetitions;
  }
  experiment.timeout_seconds = overrides.timeout_seconds.value_or(experiment.timeout_seconds);
  if (overrides.precision) experiment.precision = overrides.precision;
  if (overrides.time_budget && !experiment.precision)
    throw InvalidArgument("--time-budget needs --precision");
  experiment.time_budget = overrides.time_budget.value_or(experiment.time_budget);
  if (overrides.format) experiment.format = overrides.format;
  if (overrides.memory_limit) experiment.memory_limit = overrides.memory_limit;
  experiment.cache_misses = overrides.cache_misses.value_or(experiment.cache_misses);
  return experiment;
}

void require_few_cases(std::span<const Race> races) {
  constexpr std::uint64_t kMostCases = 100'000;
  const auto size = [](const auto& list) {
    return std::max(1.0, static_cast<double>(list.size()));
  };
  double cases = 0;
  for (const Race& race : races) {
    for (const Contender& contender : contenders_of(race)) {
      const Entry* const entry = &find_entry(race.task, contender.entry);
      double product = size(race.datasets) * size(race.prefixes) * size(race.threads);
      for (const auto& [name, values] : race.params)
        product *= entry->has_parameter(name) ? size(values) : 1;
      cases += product;
    }
  }
  if (cases > kMostCases) {
    throw InvalidArgument(
        fmt::format("there are more cases than the limit of {}", support::with_commas(kMostCases)));
  }
}

void race_the_baseline(Experiment& experiment) {
  const Contender baseline = parse_contender(experiment.baseline);
  std::vector<std::string> raced;
  for (Race& race : experiment.races) {
    const std::vector<Contender> listed = contenders_of(race);
    for (const std::string& name : entry_names(listed)) add_once(raced, name);
    if (!baseline.fixed.empty() && lists_entry(listed, baseline.entry) &&
        !lists(listed, baseline.name()))
      (race.algorithms = listed).push_back(baseline);
  }
  if (!holds(raced, baseline.entry))
    throw InvalidArgument(support::unknown_name("baseline", baseline.entry, raced));
}

void drop_unknown_params(Race& race) {
  const std::vector<std::string> known = parameter_names(race);
  std::erase_if(race.params, [&](const auto& param) { return !holds(known, param.first); });
}

std::vector<Variant> variants_of(const Race& race) {
  const std::vector<std::string> known = parameter_names(race);
  for (const auto& [name, values] : race.params) {
    if (!holds(known, name)) throw InvalidArgument(support::unknown_name("parameter", name, known));
  }
  std::vector<Variant> variants;
  for (const Contender& contender : contenders_of(race)) {
    const Entry* const entry = &find_entry(race.task, contender.entry);
    // Baselines neither read a sidecar nor verify their input.
    const bool unproved =
        !race.sidecar && entry->origin != Origin::baseline && find_task(race.task).reads(Role::bwt);
    for (const Settings& given : combinations(*entry, contender, race)) {
      Settings params = with_defaults(entry->all_parameters(), given);
      if (const auto& complete = find_task(race.task).complete) complete(params);
      for (const unsigned threads : race.threads) {
        variants.push_back(
            {entry, params, entry->threaded ? threads : 1, !race.algorithms.empty(), race.simulate,
             race.instruction_set_limit, race.unchecked, unproved, race.repetitions, race.precision,
             given.contains("order") && (race.task == "bwt" || race.task == "bwt-lcp"), contender});
      }
    }
  }
  return variants;
}

std::string Shard::folder_name() const { return fmt::format("shard-{}-of-{}", index, count); }

Plan::Plan(Experiment experiment) : experiment_(std::move(experiment)) {
  // This refuses an entry that has no task, which would otherwise be left out in silence.
  entries();
  require_few_cases(experiment_.races);
  std::map<std::string, std::vector<std::string>> namesakes;
  for (const Race& race : experiment_.races) {
    for (const std::string& name : race.datasets) add_once(namesakes[dataset_label(name)], name);
  }
  WorkloadList list;
  for (const Race& race : experiment_.races) {
    require_raceable(race);
    const std::vector<Variant> variants = variants_of(race);
    std::vector<std::uint64_t> prefixes = race.prefixes;
    // 0 is the whole, and wraps round to come last.
    std::sort(prefixes.begin(), prefixes.end(),
              [](std::uint64_t left, std::uint64_t right) { return left - 1 < right - 1; });
    for (const std::string& dataset : race.datasets) {
      const std::string label = dataset_label(dataset, namesakes[dataset_label(dataset)]);
      for (const std::uint64_t prefix : prefixes) {
        for (const Variant& variant : variants) {
          list.add({race.task, dataset, prefix, shared_params(variant), race.unchecked, label},
                   variant, &race - experiment_.races.data());
        }
      }
    }
  }
  workloads_ = std::move(list.workloads);
  for (const Workload& workload : workloads_) require_distinct_labels(workload);
  std::string listed = std::to_string(experiment_.repetitions.value_or(0));
  for (const Workload& workload : workloads_) {
    listed += "\n" + describe(workload);
    for (const Variant& variant : workload.variants) listed += "\t" + variant.label();
  }
  digest_ = support::sha256_of(listed);
}

std::vector<Workload> Plan::workloads(Shard shard) const {
  std::vector<Workload> own;
  for (std::size_t at = shard.index - 1; at < workloads_.size(); at += shard.count)
    own.push_back(workloads_[at]);
  return own;
}

std::string describe(const Workload& workload) {
  const std::string settings =
      describe_settings(find_task(workload.task).parameters, workload.settings);
  return fmt::format("{} of {}{}{}{}", workload.task, workload.label,
                     workload.prefix == 0
                         ? ""
                         : fmt::format(", first {} symbols", support::with_commas(workload.prefix)),
                     settings.empty() ? "" : ", ", settings);
}

}  // namespace bwtlab::harness

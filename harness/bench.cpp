#include "harness/bench.hpp"

#include <fmt/format.h>

#include "datasets/package.hpp"
#include "harness/cache_misses.hpp"
#include "harness/results.hpp"
#include "harness/standings.hpp"
#include "support/folders.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

constexpr std::uint64_t kMostForQuadratic = 200'000;
// Cachegrind is some fifty times slower, and such an entry reads all its memory in every round.
constexpr std::uint64_t kMostSimulatedForQuadratic = 10'000;

class Bench {
 public:
  Bench(const Experiment& experiment, const std::filesystem::path& folder,
        const datasets::Notify& notify)
      : experiment_(experiment),
        notify_(notify),
        heats_(plan_heats(experiment)),
        misses_(choose_miss_source(experiment.cache_misses)),
        results_(folder, experiment) {}

  BenchOutcome run() {
    // All downloads come first, so that none can fail after an hour of measuring.
    for (Heat& heat : heats_) heat.dataset = obtain(heat.dataset);
    for (Heat& heat : heats_) run_heat(heat);
    return outcome_;
  }

 private:
  // Returns the name of what was obtained, which without a network may be a stand-in.
  std::string obtain(const std::string& name) {
    if (stand_ins_.contains(name)) return stand_ins_[name];
    try {
      if (!data_.contains(name)) data_[name] = get_dataset(name, notify_);
      return name;
    } catch (const datasets::DownloadError& error) {
      if (!experiment_.offline.contains(name)) throw;
      const std::string& stand_in = stand_ins_[name] = experiment_.offline.at(name);
      notify_(error.what());
      outcome_.tables +=
          fmt::format("{} could not be had, so generated data ran in its place: {}\n  {}\n\n", name,
                      stand_in, error.what());
      data_[stand_in] = get_dataset(stand_in, notify_);
      return stand_in;
    }
  }

  Input prepare(const Heat& heat, std::uint64_t prefix) const {
    Input input = prepare_input(heat.dataset, data_.at(heat.dataset), prefix, notify_);
    if (input.strings.symbol_bytes > 1) return input;
    const Task& task = find_task(heat.task);
    const Role last = task.outputs_for(heat.params).back();
    for (const Role role :
         {Role::sa, Role::da, Role::plcp, Role::topology, Role::sample_checksum}) {
      if (role == last) add_suffix_answers(input);
    }
    if (task.merges) add_halves(input);
    return input;
  }

  void run_heat(Heat& heat) {
    const Input input = prepare(heat, heat.prefix);
    if (input.counts.n < heat.prefix) heat.prefix = 0;
    notify_(fmt::format("[{}/{}] {}", &heat - heats_.data() + 1, heats_.size(), describe(heat)));
    std::vector<Showing> showings;
    showings.reserve(heat.contenders.size());
    for (const Contender& contender : heat.contenders) {
      if (contender.entry->quadratic && !contender.named && input.counts.n > kMostForQuadratic) {
        notify_(fmt::format("  {}: left out, as it is quadratic; --algo runs it all the same",
                            contender.label()));
      } else {
        showings.push_back({contender});
      }
    }
    if (showings.empty()) return;
    // Rivals take turns, so that a slow spell of the machine falls on them all.
    for (std::uint64_t repetition = 0; repetition < experiment_.repetitions; ++repetition) {
      for (Showing& showing : showings) {
        if (showing.failed()) continue;
        const Json& trial = showing.trials.emplace_back(measure(heat, showing.contender, input));
        results_.add(heat, showing.contender, input, repetition, trial);
        outcome_.any_ok |= trial["status"] == "ok";
        outcome_.faulty |= trial["status"] == "wrong" || trial["status"] == "crashed";
        notify_(fmt::format("  {}: {}", showing.contender.label(),
                            showing.failed()
                                ? trial["status"].get<std::string>()
                                : fmt::format("{:.3f} s", trial["wall_seconds"].get<double>())));
      }
    }
    const std::uint64_t n = input.counts.n;
    outcome_.tables +=
        fmt::format("{} (n = {}; median of {})\n{}\n", describe(heat), support::with_commas(n),
                    experiment_.repetitions, format_standings(showings, n));
  }

  Json measure(const Heat& heat, const Contender& contender, const Input& input) {
    const TrialSettings settings{experiment_.timeout_seconds, misses_.mode == MissMode::hardware};
    Json trial = run_trial(contender, input, settings, support::ScratchFolder().path());
    Json& misses = trial["cache_misses"];
    if (trial["status"] != "ok") {
      misses = no_misses("the run did not succeed");
    } else if (misses_.mode == MissMode::hardware) {
      misses = hardware_misses(misses, input.counts.n);
    } else if (misses_.mode == MissMode::simulated) {
      const std::uint64_t n = std::min(input.counts.n, experiment_.simulated_prefix);
      misses = simulated(heat, contender,
                         contender.entry->quadratic ? std::min(n, kMostSimulatedForQuadratic) : n);
    } else {
      misses = no_misses(misses_.reason);
    }
    return trial;
  }

  // The simulation is deterministic, so one serves all repetitions and thread counts.
  const Json& simulated(const Heat& heat, const Contender& contender, std::uint64_t n) {
    Json& misses = simulations_[{contender.entry, contender.params, heat.dataset, n}];
    if (misses.is_null()) {
      misses = simulate_misses(contender, prepare(heat, n), experiment_.timeout_seconds);
    }
    return misses;
  }

  const Experiment& experiment_;
  const datasets::Notify& notify_;
  std::vector<Heat> heats_;
  MissSource misses_;
  ResultsFile results_;
  std::map<std::string, datasets::DataFile> data_;
  std::map<std::string, std::string> stand_ins_;
  std::map<std::tuple<const Entry*, Params, std::string, std::uint64_t>, Json> simulations_;
  BenchOutcome outcome_;
};

}  // namespace

BenchOutcome run_experiment(const Experiment& experiment, const std::filesystem::path& folder,
                            const datasets::Notify& notify) {
  return Bench(experiment, folder, notify).run();
}

}  // namespace bwtlab::harness

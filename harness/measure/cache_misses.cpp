#include "harness/measure/cache_misses.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/instruction_set.hpp"
#include "harness/measure/event_counter.hpp"
#include "support/folders.hpp"
#include "support/process.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

// Cachegrind is some fifty times slower, and such an entry reads all its memory in every round.
constexpr std::uint64_t kMostSimulatedForQuadratic = 10'000;
// A prefix stands for a longer input only if the figure has stopped growing with n.
constexpr double kMostChange = 0.2;

CacheMisses run_cachegrind(const Variant& variant, Input& prefix, double timeout_seconds) {
  const support::ScratchFolder folder;
  // A whole path, since an outside program works in another folder.
  std::string profiles;
  for (const char letter : (folder / MissMeter::kProfile).string())
    profiles.append(letter == '%' ? 2 : 1, letter);
  // The simulated last level is scaled down, as the input is.
  const TrialSettings settings{
      .limits = {timeout_seconds},
      .misses = MissMeter::Source::cachegrind,
      .wrapper = {"valgrind", "--command-line-only=yes", "--quiet", "--tool=cachegrind",
                  "--cache-sim=yes", "--trace-children=yes", "--I1=32768,8,64", "--D1=32768,8,64",
                  "--LL=262144,8,64", "--cachegrind-out-file=" + profiles + "%p"}};
  // Valgrind does not know AVX-512.
  const Variant alone{
      .entry = variant.entry,
      .settings = variant.settings,
      .threads = 1,
      .instruction_set_limit = std::min(variant.instruction_set(), InstructionSet::avx2),
      .unchecked = variant.unchecked,
      .unproved = variant.unproved};
  const Outcome trial = run_trial(alone, prefix, settings, folder.path());
  if (!trial.is_ok()) return {.reason = "under cachegrind, " + trial.reason};
  if (MissMeter::has_forked_in(folder.path()))
    return {.reason = "it forks, and cachegrind counts its earlier misses again in each child"};
  const std::optional<std::uint64_t> misses = MissMeter::simulated_in(folder.path());
  if (!misses) return {.reason = "cachegrind left no profile"};
  return {misses, prefix.counts().n, "256 KiB last level, 8 ways, 64-byte lines, one thread"};
}

}  // namespace

MissMode parse_miss_mode(std::string_view name) {
  return support::choose<MissMode>("source of cache misses", name, kMissModes);
}

MissSource choose_miss_source(MissMode wanted) {
  if (wanted == MissMode::off) return {MissMode::off, "not asked for"};
  const std::string no_counters = EventCounter(miss_event()).obstacle();
  const std::string no_valgrind =
      support::find_program("valgrind") ? "" : "valgrind is not installed";
  // On Intel's hybrid processors the counter stops whenever a run is on a small core.
  if (wanted == MissMode::automatic && no_valgrind.empty() && fs::exists("/sys/devices/cpu_atom"))
    return {MissMode::simulated, "the counters of this processor stop on its small cores"};
  if (wanted != MissMode::simulated && no_counters.empty()) return {MissMode::hardware};
  if (wanted != MissMode::hardware && no_valgrind.empty())
    return {MissMode::simulated, wanted == MissMode::automatic ? no_counters : ""};
  if (wanted == MissMode::automatic) return {MissMode::off, no_counters + ", and " + no_valgrind};
  throw Error("cannot count cache misses that way: " +
              (wanted == MissMode::hardware ? no_counters : no_valgrind));
}

CacheMisses simulate_misses(const Variant& variant, std::uint64_t n, std::uint64_t most,
                            const std::function<Input(std::uint64_t)>& prefix_of,
                            double timeout_seconds) {
  if (variant.threads > 1) return {.reason = "cachegrind simulates one thread"};
  if (variant.entry->quadratic && n > std::min(most, kMostSimulatedForQuadratic))
    return {.reason = "it is quadratic, so no prefix stands for the input"};
  const auto simulate = [&](std::uint64_t size) {
    Input prefix = prefix_of(size);
    return run_cachegrind(variant, prefix, timeout_seconds);
  };
  CacheMisses longer = simulate(std::min(n, most));
  if (n <= most || !longer.value) return longer;
  CacheMisses shorter = simulate((most + 1) / 2);
  if (!shorter.value) return shorter;
  const auto each = [&](const CacheMisses& misses) {
    const double queries = number_or_zero(variant.settings, "queries");
    return static_cast<double>(misses.value.value()) /
           (queries > 0 ? queries : static_cast<double>(misses.n));
  };
  if (std::abs(each(longer) - each(shorter)) <= kMostChange * each(longer)) return longer;
  return {
      .reason = fmt::format(
          "no prefix stands for the input: {} symbols gave {:.3g} misses each, and {} gave {:.3g}",
          shorter.n, each(shorter), longer.n, each(longer))};
}

}  // namespace bwtlab::harness

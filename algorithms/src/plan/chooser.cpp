#include "plan/chooser.hpp"

#include <algorithm>

#include "plan/bwt_plan.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {

Chooser::Chooser(const Config& config) : config_(config) {
  const ParseSettings& parsing = config.parsing;
  if (parsing.window == 0 || parsing.window > 8 || parsing.modulus == 0 || parsing.held == 0)
    throw InvalidArgument("a parse needs a window from 1 to 8, and no setting of 0");
}

bool Chooser::is_open() const {
  const bool tuned_for_plain = config_.k > 0 || config_.epsilon > 0;
  return config_.method == Method::runs ||
         (config_.method == Method::automatic && !tuned_for_plain);
}

ParseSettings Chooser::parse_settings() const {
  ParseSettings settings = config_.parsing;
  // What is on its way to the parser must be a small part of the cap.
  if (config_.memory) settings.held = std::min(settings.held, *config_.memory / 2048 + 1);
  return settings;
}

// Under a cap, they must also fit, and be needed: a cap that the plain method keeps is not risked
// for an estimate.
bool Chooser::batches_are_smaller(const Composition& so_far, std::uint64_t held_bytes) const {
  constexpr std::uint64_t kLeastWorkingBytes = 2 << 20;
  const auto plain_bytes = [&](std::uint64_t blocks) {
    return held_bytes + least_bwt_bytes(so_far, so_far.size() / blocks + 1, {.threads = 1});
  };
  const std::uint64_t runs_bytes = RunTable::bytes_for(so_far.symbols(), seen_, expected_runs());
  const bool is_much_smaller = runs_bytes + runs_bytes / 3 <= plain_bytes(kMostBlocks);
  if (!config_.memory) return config_.method == Method::runs && is_much_smaller;
  if (runs_bytes + kLeastWorkingBytes > *config_.memory) return false;
  // With more blocks than these, the plain method is the slower.
  constexpr std::uint64_t kMostQuickBlocks = 128;
  const bool is_wanted =
      config_.method == Method::runs || plain_bytes(kMostQuickBlocks) > *config_.memory;
  return (is_wanted && is_much_smaller) || plain_bytes(kMostBlocks) > *config_.memory;
}

Method Chooser::choose(const Composition& so_far, std::uint64_t held_bytes, bool at_end) {
  // Below this, every method is quick and small.
  constexpr std::uint64_t kLeastSeen = 1 << 20;
  // For each symbol that is new, parsing takes several times the time and the memory.
  constexpr double kParsingPays = 0.2;
  constexpr std::uint64_t kBytesANewSymbol = 6;
  chance_of_change_ = 1 - 1.0 / std::max(so_far.symbols(), 4U);
  if (config_.method == Method::parsing && !may_parse_) return Method::batches;
  if (!is_open()) return is_on_runs(config_.method) ? config_.method : Method::plain;
  const bool must_decide = config_.method == Method::runs && at_end;
  if (seen_ < kLeastSeen)
    return !must_decide ? Method::plain : may_parse_ ? Method::parsing : Method::batches;
  if (may_parse_ && gauge_.long_novelty() <= kParsingPays &&
      kBytesANewSymbol * share(gauge_.long_novelty()) <= config_.memory.value_or(~std::uint64_t{0}))
    return Method::parsing;
  return must_decide || batches_are_smaller(so_far, held_bytes) ? Method::batches : Method::plain;
}

}  // namespace bwtlab::detail

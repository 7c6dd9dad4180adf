#include "merge/runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "bwt/run_batches/run_batches.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/transform/invert.hpp"
#include "invert/runs.hpp"
#include "merge/rounds.hpp"
#include "runs/run_input.hpp"
#include "runs/run_walks.hpp"

namespace bwtlab::detail {
namespace {

class WalkedDocuments final : public ByteSource {
 public:
  WalkedDocuments(const RunBwt& merged, std::uint64_t first_rows, unsigned threads)
      : table_(merged.table()), first_rows_(first_rows), threads_(threads) {}

  std::uint64_t size() const override { return table_->rows(); }
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    std::call_once(walked_, [&] {
      second_ = rows_from_position(*table_, first_rows_, {.threads = threads_});
    });
    for (std::uint8_t& digit : out) digit = second_[offset++] ? '1' : '0';
  }

 private:
  std::shared_ptr<const RunTable> table_;
  std::uint64_t first_rows_;
  unsigned threads_;
  mutable std::once_flag walked_;
  mutable BitVector second_;
};

// Runs `work`, and says which input it is that is no BWT.
template <class Work>
void for_input(std::size_t index, Work&& work) {
  try {
    work();
  } catch (const InvalidInput& error) {
    throw InvalidInput(fmt::format("input {}: {}", index + 1, error.what()));
  }
}

// Its strings, and the memory that they take.
std::pair<Text, std::uint64_t> strings_of(const Bwt& input, const Options& options) {
  // From here on the runs are smaller than the plain strings and their ranks.
  constexpr std::uint64_t kRowsASubrun = 4;
  const bool is_held = is_held_as_runs(input);
  if (!is_held && !subruns_within(input, input.size() / kRowsASubrun))
    return {unbwt_interleaved(input, options),
            unbwt_interleaved_bytes(input.composition(), options)};
  const RunBwt runs(input);
  return {text_of_runs(runs, options),
          text_of_runs_bytes(runs.composition(), runs.table()->subruns()) +
              (is_held ? 0 : runs.size_in_bytes())};
}

}  // namespace

std::size_t longest_of(std::span<const Bwt> inputs) {
  return std::ranges::max_element(inputs, {}, &Bwt::size) - inputs.begin();
}

Merged merge_into_runs(std::span<const Bwt> inputs, std::optional<std::uint8_t> terminator,
                       std::uint64_t k, std::optional<std::uint64_t> room, const Options& options) {
  const Composition whole = union_of(inputs, terminator);
  const std::size_t longest = longest_of(inputs);
  RunBatches batches(k, options);
  for_input(longest, [&] { batches.start_from(inputs[longest]); });
  const auto add = [&](std::size_t index, RunBatches::Side side) {
    for_input(index, [&] {
      const auto [text, bytes] = strings_of(inputs[index], options);
      options.begin_phase("build");
      batches.add(text, side, room ? std::optional(*room - std::min(*room, bytes)) : std::nullopt);
    });
  };
  for (std::size_t index = longest; index-- > 0;) add(index, RunBatches::Side::before);
  for (std::size_t index = longest + 1; index < inputs.size(); ++index)
    add(index, RunBatches::Side::after);
  RunBwt merged = batches.finish(Kind::collection, whole.terminator);
  merged.set_nature(whole.nature);
  if (inputs.size() > 2) return {merged};
  return {merged, {}, std::make_shared<WalkedDocuments>(merged, inputs[0].size(), options.threads)};
}

}  // namespace bwtlab::detail

// Prefix-free parsing: Boucher, Gagie, Kuhnle, Langmead, Manzini and Mun, "Prefix-free parsing for
// building big BWTs", Algorithms for Molecular Biology 14, 2019. O(n) time to parse, and then time
// and memory that follow the dictionaries.
//
// Unlike in the paper, the parse is itself parsed while it is produced, and so is never stored. The
// BWT of a level's strings is derived from the runs of the BWT of the level above.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "bwt/prefix_free/level_bwt.hpp"
#include "bwtlab/core/parallel.hpp"
#include "bwtlab/runs/parse_settings.hpp"
#include "core/string_sink.hpp"

namespace bwtlab::detail {

class Parser final : public StringSink {
 public:
  /// With a second thread, parsing overlaps with the caller's reading.
  Parser(const ParseSettings& settings, const Options& options);

  /// Passes all further input to `watcher` too, in large pieces.
  void watch(std::function<void(Bytes)> watcher) { watch_ = std::move(watcher); }
  void append(Bytes symbols) override;
  void end_string() override;

  /// Whether finish() would fit in `room` for `runs` runs, and in its 32-bit numbers. The sizes lag
  /// behind the input by a piece or two, so it leaves a margin.
  bool fits(std::optional<std::uint64_t> room, std::uint64_t runs) const;

  /// The rows of the byte dictionary's BWT. Lags behind the input, as fits() does.
  std::uint64_t dictionary_rows() const { return sizes_.rows; }

  /// Moves the unfinished string to `sink`. With `all`, the finished ones go there first.
  void take_back(bool all, StringSink& sink);

  /// The BWT of the finished strings. This must be the last call.
  ParsedRuns finish(std::optional<std::uint64_t> room, std::uint64_t runs);

 private:
  struct Sizes {
    std::uint64_t held_bytes = 0;
    std::uint64_t rows = 0;
    std::uint64_t phrases = 0;
    std::uint64_t upper_rows = 0;
    std::uint64_t upper_phrases = 0;
    std::uint64_t widest_upper = 0;
  };

  void submit_piece();
  void await();
  void parse_incoming(Sequence<std::uint8_t>& incoming);
  Sizes measure() const;
  ParseRuns bwt_of_upper_levels(const std::vector<std::uint32_t>& lowest_ranks,
                                const Options& options);
  void expand(std::size_t level, std::uint32_t phrase, StringSink& sink) const;

  ParseSettings settings_;
  Options options_;
  std::function<void(Bytes)> watch_;
  std::uint64_t piece_size_;
  Sequence<std::uint8_t> incoming_;
  Sequence<std::uint8_t> in_work_;
  Sizes sizes_;
  ParseLevel<std::uint8_t> lowest_;
  std::deque<ParseLevel<std::uint32_t>> upper_;
  Parse top_;
  // Declared last, so that the thread is joined before its data is destroyed.
  std::optional<BackgroundTask> working_;
};

}  // namespace bwtlab::detail

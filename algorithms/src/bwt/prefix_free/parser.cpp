#include "bwt/prefix_free/parser.hpp"

#include "bwt/prefix_free/level_bwt.hpp"

namespace bwtlab::detail {
namespace {

constexpr std::uint64_t kUpperModulus = 6;

void rename(std::span<std::uint32_t> phrases, const std::vector<std::uint32_t>& ranks) {
  for (std::uint32_t& phrase : phrases) phrase = ranks[phrase] + 1;
}

}  // namespace

Parser::Parser(const ParseSettings& settings, const Options& options)
    : settings_(settings),
      options_(options),
      // A piece fits the L2 cache. It is larger if it must pay for a thread's start.
      piece_size_(std::min<std::uint64_t>(settings.held, 128 << 10) *
                  (options.thread_count() > 1 ? 8 : 1)),
      lowest_(settings.window, settings.modulus, 0) {}

void Parser::append(Bytes symbols) {
  incoming_.append(symbols);
  if (incoming_.size() >= piece_size_) submit_piece();
}

void Parser::end_string() {
  incoming_.end_string();
  if (incoming_.size() >= piece_size_) submit_piece();
}

void Parser::await() {
  if (working_) working_->wait();
  working_.reset();
  sizes_ = measure();
}

void Parser::submit_piece() {
  if (watch_) watch_(incoming_.symbols);
  await();
  if (options_.thread_count() == 1) return parse_incoming(incoming_);
  std::swap(incoming_, in_work_);
  working_.emplace([this] { parse_incoming(in_work_); });
}

void Parser::parse_incoming(Sequence<std::uint8_t>& incoming) {
  for (const std::uint64_t end : incoming.ends)
    lowest_.input.ends.push_back(lowest_.input.symbols.size() + end);
  lowest_.input.append(incoming.symbols);
  incoming.symbols.clear();
  incoming.ends.clear();
  const auto input_of = [&](std::size_t level) -> Parse& {
    return level < upper_.size() ? upper_[level].input : top_;
  };
  lowest_.parse_input(input_of(0));
  for (std::size_t level = 0; level < upper_.size(); ++level)
    upper_[level].parse_input(input_of(level + 1));
  // Adds levels while the top parse is long. A string never shrinks below one phrase.
  while (top_.symbols.size() > std::max(settings_.held, kUpperModulus * (top_.ends.size() + 1))) {
    upper_.emplace_back(1, kUpperModulus, upper_.size() + 1).input = std::exchange(top_, {});
    upper_.back().parse_input(top_);
    upper_.back().input.symbols.shrink_to_fit();
  }
}

Parser::Sizes Parser::measure() const {
  Sizes sizes{.held_bytes = lowest_.size_in_bytes() + top_.size_in_bytes(),
              .rows = lowest_.dictionary.rows() + lowest_.input.size(),
              .phrases = lowest_.dictionary.size(),
              .upper_rows = top_.size(),
              .widest_upper = top_.size()};
  for (const ParseLevel<std::uint32_t>& level : upper_) {
    const std::uint64_t rows = level.dictionary.rows() + level.input.size();
    sizes.held_bytes += level.size_in_bytes();
    sizes.upper_rows += rows;
    sizes.upper_phrases += level.dictionary.size();
    sizes.widest_upper = std::max(sizes.widest_upper, rows);
  }
  return sizes;
}

bool Parser::fits(std::optional<std::uint64_t> room, std::uint64_t runs) const {
  const auto& [held_bytes, rows, phrases, upper_rows, upper_phrases, widest_upper] = sizes_;
  constexpr std::uint64_t kMostNumbered = std::uint64_t{1} << 29;
  if (std::max(phrases, widest_upper) > kMostNumbered || rows >> kDepthBits != 0) return false;
  if (!room) return true;
  const std::uint64_t ordering = held_bytes + 32 * (phrases + upper_phrases) + 8 * piece_size_;
  const std::uint64_t upper =
      rows / 2 + 24 * (phrases + upper_phrases) + 4 * upper_rows + 32 * widest_upper;
  const std::uint64_t lowest = least_lowest_bytes(rows, phrases, widest_upper, runs);
  return std::max({ordering, upper, lowest}) + *room / 16 <= *room;
}

// NOLINTNEXTLINE(misc-no-recursion): it is as deep as the levels are many.
void Parser::expand(std::size_t level, std::uint32_t phrase, StringSink& sink) const {
  if (level == 0) return sink.append(lowest_.dictionary.owned(phrase));
  for (const std::uint32_t part : upper_[level - 1].dictionary.owned(phrase))
    expand(level - 1, part, sink);
}

void Parser::take_back(bool all, StringSink& sink) {
  await();
  parse_incoming(incoming_);
  const std::uint64_t start = all || top_.ends.empty() ? 0 : top_.ends.back();
  std::uint64_t at = start;
  const auto expand_up_to = [&](std::uint64_t end) {
    for (; at < end; ++at) expand(upper_.size(), top_.symbols[at], sink);
  };
  for (const std::uint64_t end :
       all ? std::exchange(top_.ends, {}) : std::vector<std::uint64_t>()) {
    expand_up_to(end);
    sink.end_string();
  }
  expand_up_to(top_.symbols.size());
  top_.symbols.resize(start);
  for (std::size_t level = upper_.size(); level-- > 0;) {
    for (const std::uint32_t phrase : std::exchange(upper_[level].input.symbols, {}))
      expand(level, phrase, sink);
  }
  sink.append(std::exchange(lowest_.input.symbols, {}));
}

ParsedRuns Parser::finish(std::optional<std::uint64_t> room, std::uint64_t runs) {
  await();
  if (incoming_.size() > 0) parse_incoming(incoming_);
  if (top_.ends.empty()) return {RunTable(0), {}};
  options_.begin_phase("order");
  incoming_ = in_work_ = Sequence<std::uint8_t>();
  lowest_.keep_only_phrases();
  for (ParseLevel<std::uint32_t>& level : upper_) level.keep_only_phrases();

  SortedPhrases phrases = sort_phrases(lowest_.dictionary, options_);
  const std::vector<std::uint32_t> ranks = std::move(phrases.ranks);
  ParseRuns parse;
  std::optional<BackgroundTask> upper;
  // Running both at once takes the memory of both, so it is done only without a cap.
  if (!room && options_.thread_count() > 1)
    upper.emplace([&] { parse = bwt_of_upper_levels(ranks, {.threads = 1}); });
  LowestLevel lowest(std::exchange(lowest_.dictionary, Dictionary<std::uint8_t>(0)),
                     std::move(phrases));
  if (!upper) parse = bwt_of_upper_levels(ranks, options_);
  lowest.sort(
      room ? *room - std::min(*room, parse.size_in_bytes()) : ~std::uint64_t{0},
      {.threads = options_.thread_count() - (upper ? 1 : 0), .observer = options_.observer});
  if (upper) upper->wait();
  return lowest.expand(std::move(parse), room.value_or(~std::uint64_t{0}), runs, options_);
}

ParseRuns Parser::bwt_of_upper_levels(const std::vector<std::uint32_t>& lowest_ranks,
                                      const Options& options) {
  // Bottom up, each level's symbols are replaced by the ranks of the phrases below.
  const auto symbols_of = [&](std::size_t level) {
    return level < upper_.size() ? upper_[level].dictionary.symbols() : std::span(top_.symbols);
  };
  rename(symbols_of(0), lowest_ranks);
  std::vector<SortedPhrases> sorted;
  for (std::size_t level = 0; level < upper_.size(); ++level)
    rename(symbols_of(level + 1),
           sorted.emplace_back(sort_phrases(upper_[level].dictionary, options)).ranks);

  // Top down, each level's BWT is derived from that of the level above.
  ParseRuns parse = bwt_of_parse(std::exchange(top_, {}));
  for (; !upper_.empty(); upper_.pop_back(), sorted.pop_back())
    parse =
        bwt_of_level(std::move(upper_.back().dictionary), sorted.back(), std::move(parse), options);
  return parse;
}

}  // namespace bwtlab::detail

#include "verbs/gatherer.hpp"

#include "bwt/prefix_free/parser.hpp"
#include "bwt/run_batches/run_batches.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "plan/bwt_plan.hpp"
#include "plan/chooser.hpp"
#include "plan/run_plan.hpp"
#include "verbs/cap.hpp"

namespace bwtlab::detail {
namespace {

class Gatherer final : public StringSink {
 public:
  /// It holds at most `most_held` bytes of strings.
  Gatherer(const Config& config, std::uint64_t most_held)
      : config_(config), most_held_(most_held), chooser_(config) {
    start_text();
    consider(false);
  }

  void append(Bytes symbols) override {
    parser_ ? parser_->append(symbols) : text_->append(symbols);
    unseen_ += symbols.size();
    if (unseen_ >= kLookEvery) consider(false);
  }

  void end_string() override {
    parser_ ? parser_->end_string() : text_->end_string();
    if (++unseen_ >= kLookEvery) consider(false);
    if (method_ != Method::batches) return;
    // The strings wait until they make several batches, as the last of those is seldom full.
    if (text_->bytes_held() >= waiting_bytes_) add_waiting();
  }

  Gathered finish(const Reading& reading, const StreamedStrings& streamed) {
    consider(true);
    Gathered gathered{
        .method = method_, .formats = streamed.formats, .empty_strings = streamed.empty_strings};
    if (method_ == Method::plain) {
      if (is_on_runs(config_.method)) throw_input_too_large();
      gathered.text = finish_text(reading, streamed, *text_).text;
      gathered.bytes_held = text_->bytes_held();
      gathered.bytes_not_held = text_->bytes_not_held();
    } else if (method_ == Method::parsing) {
      auto [table, counts] = parser_->finish(config_.memory, chooser_.expected_runs());
      gathered.bwt = as_run_bwt(std::move(table), counts, streamed.kind, reading.terminator);
    } else {
      if (text_->strings() > 0) add_waiting();
      gathered.bwt = batches_->finish(streamed.kind, reading.terminator);
    }
    if (gathered.bwt)
      gathered.bwt->set_nature(nature_of(reading, streamed, gathered.bwt->composition()));
    return gathered;
  }

 private:
  static constexpr std::uint64_t kLookEvery = 128 << 10;

  std::function<void(Bytes)> watcher(bool wanted) {
    if (!wanted) return {};
    return [this](Bytes piece) { chooser_.see(piece); };
  }

  void start_text() {
    text_ = std::make_unique<TextBuilder>(most_held_,
                                          watcher(method_ == Method::plain && chooser_.is_open()));
  }

  std::optional<std::uint64_t> room_beside(std::uint64_t bytes) const {
    if (!config_.memory) return std::nullopt;
    return *config_.memory - std::min(*config_.memory, bytes);
  }

  void consider(bool at_end) {
    size_ += std::exchange(unseen_, 0);
    if (method_ == Method::parsing && !at_end) return check_parser();
    if (method_ == Method::batches && text_->bytes_not_held() > 0)
      throw_too_many_runs(batches_->rows());
    if (method_ != Method::plain || text_->bytes_not_held() > 0) return;
    method_ = chooser_.choose(text_->composition_so_far(), text_->bytes_held(), at_end);
    if (method_ == Method::batches) batches_ = std::make_unique<RunBatches>(config_.k, quiet());
    if (method_ != Method::parsing) return;
    packed_share_ = static_cast<double>(text_->bytes_held() + 1) / static_cast<double>(size_ + 1);
    parser_ = std::make_unique<Parser>(chooser_.parse_settings(), options_of(config_));
    std::exchange(text_, nullptr)->drain(*parser_);
    return_freed_memory();
    // Only a cap makes the number of runs matter.
    parser_->watch(watcher(config_.memory.has_value()));
  }

  Options quiet() const { return {.threads = config_.threads}; }

  // An input may start with repeats and go on without, which must cost it neither time nor its cap.
  void check_parser() {
    const bool fits = parser_->fits(config_.memory, chooser_.expected_runs());
    const bool still_pays = !chooser_.is_open() || 2 * parser_->dictionary_rows() < size_;
    if (fits && still_pays) return;
    const double packed_bytes = packed_share_ * static_cast<double>(size_);
    const bool can_go_back =
        chooser_.is_open() &&
        2 * packed_bytes <= static_cast<double>(config_.memory.value_or(~std::uint64_t{0}));
    if (!fits) chooser_.rule_out_parsing();
    if (!fits && !can_go_back) return finish_parser();
    if (!can_go_back) return;
    method_ = Method::plain;
    chooser_.forget();
    start_text();
    std::exchange(parser_, nullptr)->take_back(true, *text_);
    // The gauge and the parser may disagree, and must not hand the input to and fro.
    if (chooser_.choose(text_->composition_so_far(), text_->bytes_held(), false) == Method::parsing)
      chooser_.rule_out_parsing();
  }

  // The strings that it has finished are the first of the run-length BWT.
  void finish_parser() {
    method_ = Method::batches;
    start_text();
    const std::unique_ptr<Parser> parser = std::move(parser_);
    parser->take_back(false, *text_);
    auto [table, counts] =
        parser->finish(room_beside(text_->bytes_held()), chooser_.expected_runs());
    batches_ = std::make_unique<RunBatches>(config_.k, quiet());
    batches_->start_from(std::move(table), counts);
    return_freed_memory();
    options_of(config_).begin_phase("build");
  }

  void add_waiting() {
    if (batches_->rows() == 0) options_of(config_).begin_phase("build");
    if (text_->bytes_not_held() > 0) throw_too_many_runs(batches_->rows());
    batches_->add(text_->finish(Kind::collection, {}), RunBatches::Side::after,
                  room_beside(text_->bytes_held()));
    waiting_bytes_ = 3 * batches_->batch_size(config_.memory) / 2;
    const bool was_large = text_->bytes_held() > 2 * waiting_bytes_;
    start_text();
    if (was_large) return_freed_memory();
  }

  const Config& config_;
  std::uint64_t most_held_;
  Chooser chooser_;
  Method method_ = Method::plain;
  // The symbols up to the last look, and since.
  std::uint64_t size_ = 0;
  std::uint64_t unseen_ = 0;
  // The bytes that a symbol took while they were packed.
  double packed_share_ = 1;
  std::uint64_t waiting_bytes_ = 1;
  std::unique_ptr<TextBuilder> text_;
  std::unique_ptr<Parser> parser_;
  std::unique_ptr<RunBatches> batches_;
};

// Nothing if it does not fit.
std::optional<RunBwt> parse_whole(const Text& text, const Chooser& chooser, const Config& config) {
  options_of(config).begin_phase("parse");
  Parser parser(chooser.parse_settings(), options_of(config));
  bool fits = true;
  parser.add_text(text, [&](std::uint64_t done) {
    options_of(config).report_progress(done, text.size());
    return fits = parser.fits(config.memory, chooser.expected_runs());
  });
  if (!fits) return std::nullopt;
  auto [table, counts] = parser.finish(config.memory, chooser.expected_runs());
  const Composition& whole = text.composition();
  if (counts != whole.counts || table.strings() != whole.strings)
    throw_changed_while_read("the text");
  return RunBwt(std::make_shared<RunTable>(std::move(table)), whole, Trust::verified);
}

}  // namespace

Gathered gather(const Text& text, const Config& config) {
  Chooser chooser(config);
  if (chooser.is_open() || (config.method == Method::parsing && config.memory))
    for_each_piece(text.source(), [&](std::uint64_t, Bytes piece) { chooser.see(piece); });
  const Composition& whole = text.composition();
  if (chooser.choose(whole, 0, true) == Method::parsing) {
    if (const auto bwt = parse_whole(text, chooser, config))
      return {.method = Method::parsing, .bwt = *bwt};
    chooser.rule_out_parsing();
  }
  if (chooser.choose(whole, 0, true) == Method::plain) return {Method::plain, text};
  options_of(config).begin_phase("build");
  RunBatches batches(config.k, options_of(config));
  batches.add(text, RunBatches::Side::after, config.memory);
  Bwt bwt = batches.finish(whole.kind, whole.terminator);
  bwt.set_nature(whole.nature);
  return {.method = Method::batches, .bwt = bwt};
}

Gathered gather(Reading reading, Config config) {
  // A caller who watches the memory always gets enough of the input held to choose a method.
  const std::uint64_t most_held = std::max<std::uint64_t>(config.memory.value_or(~std::uint64_t{0}),
                                                          config.is_watched ? 5 << 18 : 0);
  config.memory = room_for_runs(config);
  reading.threads = options_of(config).thread_count();
  return naming_files(reading.paths, [&] {
    Gatherer gatherer(config, most_held);
    const StreamedStrings streamed = stream_strings(reading, gatherer);
    if (!streamed.on_disk) return gatherer.finish(reading, streamed);
    TextBuilder unused;
    Gathered gathered = gather(finish_text(reading, streamed, unused).text, config);
    gathered.formats = streamed.formats;
    return gathered;
  });
}

}  // namespace bwtlab::detail

// The verbs that read strings and build their BWT. The strings are packed as they come, and the
// planner looks at them now and then. Once it finds them repetitive, they go straight to a method
// on runs, and are never held whole.
#include "bwt/prefix_free/parser.hpp"
#include "bwt/run_batches/run_batches.hpp"
#include "io/string_input.hpp"
#include "verbs/steps.hpp"

namespace bwtlab {
namespace detail {
namespace {

// The packed strings with their size, or their BWT if a method on runs took them.
struct ReadInput {
  std::optional<Text> text;
  std::uint64_t text_bytes = 0;
  std::optional<Bwt> bwt;
};

class PlannedSink final : public StringSink {
 public:
  explicit PlannedSink(const Config& config) : config_(config), room_(room_for_runs(config)) {
    start_packing();
    ask_planner(false);
  }

  void append(Bytes symbols) override {
    parser_ ? parser_->append(symbols) : packed_->append(symbols);
    unseen_ += symbols.size();
    if (unseen_ >= kAskEvery) ask_planner(false);
  }

  void end_string() override {
    parser_ ? parser_->end_string() : packed_->end_string();
    if (++unseen_ >= kAskEvery) ask_planner(false);
    // The strings wait until they make several batches, as the last of those is seldom full.
    if (batches_ && packed_->bytes_held() >= waiting_bytes_) add_waiting();
  }

  ReadInput finish(StringFiles& files) {
    ask_planner(true);
    if (!parser_ && !batches_) {
      if (is_on_runs(config_.method)) throw_input_too_large();
      return {finish_text(files, *packed_), packed_->bytes_held() + packed_->bytes_not_held()};
    }
    Bwt bwt = parser_ ? finish_parsing(files) : finish_batches(files);
    finish_reading(files, bwt);
    return {.bwt = bwt};
  }

 private:
  static constexpr std::uint64_t kAskEvery = 128 << 10;

  std::function<void(Bytes)> to_gauge(bool is_wanted) {
    if (!is_wanted) return {};
    return [this](Bytes piece) { gauge_.add(piece); };
  }

  void start_packing() {
    packed_ = std::make_unique<TextBuilder>(most_held_bytes(config_),
                                            to_gauge(!batches_ && needs_novelty(config_)));
  }

  std::optional<std::uint64_t> room_beside(std::uint64_t bytes) const {
    return room_ ? std::optional(*room_ - std::min(*room_, bytes)) : std::nullopt;
  }

  const TextProfile& profile() {
    profile_.novelty = gauge_.novelty();
    if (packed_ && !batches_) {
      profile_.whole = packed_->composition_so_far();
      profile_.held_bytes = packed_->bytes_held();
    }
    return profile_;
  }

  void ask_planner(bool has_ended) {
    symbols_ += std::exchange(unseen_, 0);
    if (parser_) return has_ended ? void() : ask_about_parse();
    if (packed_->bytes_not_held() > 0 && batches_) throw_too_many_runs(batches_->rows());
    if (packed_->bytes_not_held() > 0 || batches_) return;
    const std::optional<BwtPlan> plan = plan_on_runs(profile(), config_, has_ended);
    if (plan) plan->method == Method::parsing ? start_parsing(*plan) : start_batches();
  }

  void start_parsing(const BwtPlan& plan) {
    packed_share_ =
        static_cast<double>(packed_->bytes_held() + 1) / static_cast<double>(symbols_ + 1);
    parser_ = std::make_unique<Parser>(plan.parsing, plan.options);
    std::exchange(packed_, nullptr)->drain(*parser_);
    return_freed_memory();
    // Only a cap makes the number of runs matter.
    parser_->watch(to_gauge(room_.has_value()));
  }

  void start_batches() {
    batches_ = std::make_unique<RunBatches>(config_.k, Options{.threads = config_.threads});
  }

  void ask_about_parse() {
    const bool fits = parser_->fits(room_, expected_runs(profile()));
    const auto packed_bytes =
        static_cast<std::uint64_t>(packed_share_ * static_cast<double>(symbols_));
    const Method next =
        plan_rest_of_parse({symbols_, packed_bytes, parser_->dictionary_rows(), fits}, config_);
    if (next == Method::batches) return go_on_in_batches();
    if (next == Method::parsing) return;
    gauge_ = {};
    start_packing();
    std::exchange(parser_, nullptr)->take_back(true, *packed_);
    // The gauge and the parser may disagree, and must not hand the input to and fro.
    const std::optional<BwtPlan> again = plan_on_runs(profile(), config_, false);
    if (!fits || (again && again->method == Method::parsing))
      profile_.gave_up.insert(Method::parsing);
  }

  // The strings that the parser has finished are the first of the run-length BWT.
  void go_on_in_batches() {
    const std::unique_ptr<Parser> parser = std::move(parser_);
    start_batches();
    start_packing();
    parser->take_back(false, *packed_);
    auto [table, counts] =
        parser->finish(room_beside(packed_->bytes_held()), expected_runs(profile()));
    if (table.rows() > 0) report_method(config_, name_of(Method::parsing));
    batches_->start_from(std::move(table), counts);
    return_freed_memory();
    options_of(config_).begin_phase("build");
  }

  void add_waiting() {
    if (batches_->rows() == 0) options_of(config_).begin_phase("build");
    if (packed_->bytes_not_held() > 0) throw_too_many_runs(batches_->rows());
    batches_->add(packed_->finish(Kind::collection, {}), RunBatches::Side::after,
                  room_beside(packed_->bytes_held()));
    waiting_bytes_ = 3 * batches_->batch_size(room_) / 2;
    const bool was_large = packed_->bytes_held() > 2 * waiting_bytes_;
    start_packing();
    if (was_large) return_freed_memory();
  }

  Bwt finish_parsing(const StringFiles& files) {
    auto [table, counts] = parser_->finish(room_, expected_runs(profile()));
    report_method(config_, name_of(Method::parsing));
    return as_run_bwt(std::move(table), counts, kind_of_strings(files), files.terminator);
  }

  Bwt finish_batches(const StringFiles& files) {
    if (packed_->strings() > 0) add_waiting();
    report_method(config_, name_of(Method::batches));
    return batches_->finish(kind_of_strings(files), files.terminator);
  }

  const Config& config_;
  std::optional<std::uint64_t> room_;
  RepeatGauge gauge_;
  TextProfile profile_;
  // The symbols up to the planner's last look, and since.
  std::uint64_t symbols_ = 0;
  std::uint64_t unseen_ = 0;
  // The bytes that a symbol took while they were packed.
  double packed_share_ = 1;
  std::uint64_t waiting_bytes_ = 1;
  // Null while there is a parser. With batches, it has the strings that wait for those.
  std::unique_ptr<TextBuilder> packed_;
  std::unique_ptr<Parser> parser_;
  std::unique_ptr<RunBatches> batches_;
};

ReadInput read_input(StringFiles& files, const Config& config) {
  PlannedSink sink(config);
  std::optional<Text> on_disk = stream_strings(files, resolve_threads(config.threads), sink);
  if (!on_disk) return sink.finish(files);
  finish_reading(files, *on_disk);
  return {std::move(on_disk)};
}

// Runs `build(text, config)` in what the cap leaves beside the packed strings.
template <class Build>
auto with_text(ReadInput& read, const StringFiles& files, const Config& config, Build build) {
  return as_step(config, read.text_bytes, true, [&](Config rest) {
    // The planner has seen these strings already, and has found them not repetitive.
    if (read.text_bytes > 0 && rest.method == Method::automatic) rest.method = Method::plain;
    // Strings that were not held cannot be tried without the cap.
    if (files.found.bytes_not_held > 0 && rest.when_short) {
      rest.when_short = [outer = rest.when_short](const NeedsMemory& needs) {
        outer(needs);
        throw needs;
      };
    }
    return build(std::exchange(read.text, std::nullopt).value(), rest);
  });
}

}  // namespace
}  // namespace detail

Bwt build_bwt_from_files(StringFiles& files, const Config& config) {
  using namespace detail;
  ReadInput read = read_input(files, config);
  return read.bwt ? *read.bwt : with_text(read, files, config, build_bwt);
}

Bwt build_bwt_from_files(const std::vector<std::filesystem::path>& paths, const Config& config,
                         std::optional<InputFormat> format) {
  StringFiles files{paths, format, config.terminator, config.warn, false, config.strands};
  return detail::naming_files(paths, [&] { return build_bwt_from_files(files, config); });
}

void build_bwt_and_lcp_from_files(StringFiles& files, const std::function<void(const Bwt&)>& built,
                                  ByteSink& lcp, const Config& config) {
  using namespace detail;
  ReadInput read = read_input(files, config);
  if (read.bwt) {
    built(*read.bwt);
    return add_lcp(*read.bwt, bytes_held_by(*read.bwt), lcp, config);
  }
  with_text(read, files, config, [&](Text text, const Config& rest) {
    build_bwt_and_lcp(std::move(text), built, lcp, rest);
  });
}

}  // namespace bwtlab

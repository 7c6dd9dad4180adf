#include "bwtlab/traversal/detail/wavefront.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "bwtlab/core/detail/parallel.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/traversal/detail/work_pool.hpp"

namespace bwtlab::detail {
namespace {

struct Run {
  bool wide;
  std::vector<Word> records;
};

struct Shared {
  WorkPool<Run> pool;
  std::atomic<std::uint64_t> boundaries;
  std::uint64_t rows;
};

// One thread's part. Wide nodes give birth to narrow ones but never the reverse, so narrow nodes
// gather on a stack of their own, which is worked off whenever it holds a full batch.
class Worker {
 public:
  Worker(Shared& shared, Expander& expander, unsigned symbols, std::size_t batch_words,
         const Options& options)
      : shared_(shared),
        expander_(expander),
        options_(options),
        batch_words_(batch_words),
        wide_(batch_words / kWideShare),
        narrow_(batch_words),
        wide_children_(symbols),
        narrow_children_(symbols) {}

  void finish(const Run& run) {
    const std::size_t words = run.records.size();
    std::copy_n(run.records.data(), words, run.wide ? wide_.extend(words) : narrow_.extend(words));
    while (!(wide_.empty() && narrow_.empty()) && !shared_.pool.failed()) {
      expand_batch();
      peak_words_ = std::max(peak_words_, wide_.words() + narrow_.words());
      if (shared_.pool.wants_work()) share();
      if (unreported_ >= kReportEvery) report();
    }
    report();
  }

  std::size_t peak_words() const { return peak_words_; }

 private:
  static constexpr std::uint64_t kReportEvery = 1 << 18;
  // Wide nodes are few and their stack is the deep one, so smaller batches save memory cheaply.
  static constexpr std::size_t kWideShare = 2;

  void expand_batch() {
    if (wide_.empty() || 2 * narrow_.words() >= batch_words_) {
      unreported_ += expander_.expand_narrow(narrow_.pop_batch(), narrow_children_);
    } else {
      narrow_.flatten();
      unreported_ += expander_.expand_wide(wide_.pop_batch(), wide_children_, narrow_children_);
      wide_children_.move_to(wide_);
    }
    narrow_children_.move_to(narrow_);
  }

  void share() {
    Run run{true, wide_.give_away()};
    if (run.records.empty()) run = {false, narrow_.give_away()};
    if (!run.records.empty()) shared_.pool.offer(std::move(run));
  }

  void report() {
    options_.report_progress(shared_.boundaries += std::exchange(unreported_, 0), shared_.rows);
  }

  Shared& shared_;
  Expander& expander_;
  const Options& options_;
  std::size_t batch_words_;
  RunStack<WideNode> wide_;
  RunStack<NarrowNode> narrow_;
  Children wide_children_;
  Children narrow_children_;
  std::uint64_t unreported_ = 0;
  std::size_t peak_words_ = 0;
};

}  // namespace

WavefrontTotals run_wavefront(const Alphabet& alphabet, std::span<Expander* const> expanders,
                              std::size_t batch_words, const Options& options) {
  if (alphabet.rows() > kMostRows) throw Unsupported("the wavefront takes at most 2^43 symbols");
  Shared shared{WorkPool<Run>({true, root_record(alphabet)}), 0, alphabet.rows()};
  const Options unobserved;
  std::vector<std::size_t> peaks(expanders.size());
  run_on_threads(expanders.size(), [&](unsigned thread) {
    Worker worker(shared, *expanders[thread], alphabet.size(), batch_words,
                  thread == 0 ? options : unobserved);
    shared.pool.serve([&](const Run& run) { worker.finish(run); });
    peaks[thread] = worker.peak_words();
  });
  return {shared.boundaries, *std::max_element(peaks.begin(), peaks.end())};
}

}  // namespace bwtlab::detail

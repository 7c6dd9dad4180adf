// The front door: plain verbs that choose the method, and keep within a cap on memory. The command
// runs these by default, so they are what the benchmarks measure.
//
//   const bwtlab::Bwt bwt = bwtlab::build_bwt(bwtlab::read_text({"reads.fastq.gz"}).text);
//   bwtlab::FileSink lcp("reads.lcp");
//   bwtlab::build_lcp(bwt, lcp, {.memory = 500 << 20, .bytes = 1});
//   lcp.commit();
//
// The verbs throw as the functions of the headers below do, which run one named method each.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/files.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/merge/merge.hpp"
#include "bwtlab/runs/parse_settings.hpp"
#include "bwtlab/runs/per_run.hpp"
#include "bwtlab/runs/run_bwt.hpp"
#include "bwtlab/search/matches.hpp"
#include "bwtlab/suffix_tree/suffix_tree.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "bwtlab/transform/invert.hpp"
#include "bwtlab/transform/verify.hpp"

namespace bwtlab {

/// How a verb holds its BWT. The result is the same.
enum class Method {
  /// As a cheap look at the input suggests: runs for a repetitive one.
  automatic,
  /// In memory that follows the length. To build a BWT, one of the next two, by the alphabet.
  plain,
  /// As bwt_blockwise.
  blockwise,
  /// Induced sorting of the text in memory. What it cannot take, or fit, goes to `blockwise`.
  induced,
  /// In memory that follows the runs. To build a BWT, one of the next two.
  runs,
  /// Prefix-free parsing. What does not fit in Config::memory is added in batches.
  parsing,
  /// Batches of suffixes are added to a run-length BWT.
  batches
};

/// Config::memory is too little. It is thrown before the work starts. The runs of a BWT are not
/// known before it is built, so if they outgrow the cap, that is a plain TooLittleMemory.
class NeedsMemory : public TooLittleMemory {
 public:
  explicit NeedsMemory(std::uint64_t bytes, bool is_enough = true);
  /// The least Config::memory that the verb's estimates allow.
  std::uint64_t bytes() const { return bytes_; }
  /// If not, it is a lower bound: a later step, whose needs are not yet known, may take more.
  bool is_enough() const { return is_enough_; }

 private:
  std::uint64_t bytes_;
  bool is_enough_;
};

/// What every verb takes. A verb ignores the fields that do not concern it.
struct Config {
  /// The most bytes that the verb may allocate, its result included. The wavefront's stacks count
  /// by an estimate, which is more than real data has needed but is not their bound.
  std::optional<std::uint64_t> memory;
  /// As in Options. Under `memory` it is an upper limit: no more are taken than have cores and fit.
  unsigned threads = 0;
  /// Of each value of an array, as in Options.
  unsigned bytes = 0;

  /// Whether merge finds the LCP array too.
  bool lcp = false;
  /// Of the result of merge or build_bwt_from_files. By default as in MergeSettings or Text.
  std::optional<std::uint8_t> terminator;
  /// Of the strings that build_bwt_from_files reads.
  Strands strands = Strands::forward;
  /// Whether build_suffix_array gives the inverse.
  bool inverse = false;
  /// For build_index and build_tree.
  IndexSettings index;

  /// The suffixes that build_bwt adds at a time. 0 leaves this and the next two to the verb.
  std::uint64_t k = 0;
  /// Working bytes a symbol, for build_bwt and build_tree. Less takes more passes.
  double epsilon = 0;
  /// The nodes that build_lcp and merge take at once.
  std::uint64_t batch = 0;

  Method method = Method::automatic;
  ParseSettings parsing;

  Observer* observer = nullptr;
  /// Hears of a setting that makes the work far slower.
  Warn warn;
  /// Whether the caller stops the process at its cap. The estimates err on the high side, so a
  /// small input is then tried in spite of them.
  bool is_watched = false;
  /// Takes NeedsMemory in place of its being thrown. If it returns, the verb runs as without a cap.
  std::function<void(const NeedsMemory&)> when_short;
};

/// The result is_held_as_runs if a method on runs built it. A text that is moved in may be let go
/// as it is read.
Bwt build_bwt(Text text, const Config& config = {});

/// The same from the files that read_text reads. A repetitive input is never held whole.
Bwt build_bwt_from_files(const std::vector<std::filesystem::path>& paths, const Config& config = {},
                         std::optional<InputFormat> format = {});

/// Also writes the LCP array, as build_lcp does. `built` is called with the BWT before that starts.
void build_bwt_and_lcp(Text text, const std::function<void(const Bwt&)>& built, ByteSink& lcp,
                       const Config& config = {});

IntArray build_lcp(const Bwt& bwt, const Config& config = {});

/// Writes the array's bytes, in less memory than their size. A smaller cap takes more passes.
void build_lcp(const Bwt& bwt, ByteSink& out, const Config& config = {});

/// One value for each run, in memory that follows the runs.
std::vector<RunValue> build_lcp_per_run(const Bwt& bwt, PerRun what, const Config& config = {});

/// The BWT of the strings of all inputs, in their order.
Merged merge(const std::vector<Bwt>& inputs, const Config& config = {});

/// The strings that `bwt` is the transform of. From runs, they are found as they are read, so read
/// them in long pieces.
Text invert(const Bwt& bwt, const Config& config = {});

IntArray build_suffix_array(const Bwt& bwt, const Config& config = {});

/// The index has the Nature of its input, which `config.index` can add to. An input that is moved
/// in is let go as soon as it has served.
FmIndex build_index(Text text, Config config = {});
FmIndex build_index(Bwt bwt, Config config = {});

/// The index of the records of `index` and then the strings of `added`, of the same kind, with the
/// same sample and the same Nature. It answers as one that was built from them all. `config.index`
/// has the names of `added`. Other strands than those of `index` throw InvalidArgument, and lower
/// case that has a meaning throws InvalidInput if `index` folds it.
FmIndex grow_index(const FmIndex& index, const Bwt& added, const Config& config = {});
FmIndex grow_index(const FmIndex& index, Text added, const Config& config = {});

/// Writes PREFIX.amb, .ann, .bwt, .pac and .sa as `bwa index` does from the same FASTA files, byte
/// for byte. They get their names together. Returns the composition of the text that bwa searches:
/// all records, and then the reverse complement of the whole.
Composition write_bwa_index(const std::vector<std::filesystem::path>& references,
                            const std::filesystem::path& prefix, const Config& config = {});

/// An r-index, whose size follows the runs of the BWT.
FmIndex build_run_index(const Bwt& bwt, Config config = {});

/// An index with its suffix tree. A smaller cap takes more passes.
SuffixTree build_tree(Text text, Config config = {});
SuffixTree build_tree(Bwt bwt, Config config = {});

}  // namespace bwtlab

// Movi's own driver parses and prints between its steps. This one calls the same steps on patterns
// in memory, and needs its private rows to prefetch them as it does.
#include "baselines/movi.hpp"

#include <algorithm>
#include <read_processor.hpp>

#include "baselines/silenced.hpp"
#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/io/files.hpp"

namespace bwtlab::baselines {
namespace {

// A byte for each run, and 5 for its length. Movi takes one terminator, and separators for the
// others. A search never leaves their rows, so it does not matter which is which.
void store_runs(const Bwt& bwt, const std::string& prefix) {
  FileSink heads(prefix + ".bwt.heads");
  FileSink lengths(prefix + ".bwt.len");
  std::string bytes = bwt.str();
  std::ranges::replace(bytes, static_cast<char>(bwt.composition().terminator), SEPARATOR);
  bytes[bytes.find(SEPARATOR)] = END_CHARACTER;
  std::string packed;
  std::size_t runs = 0;
  for (std::size_t row = 0; row < bytes.size();) {
    const std::uint64_t length =
        std::min(bytes.find_first_not_of(bytes[row], row), bytes.size()) - row;
    packed.append(reinterpret_cast<const char*>(&length), 5);
    bytes[runs++] = bytes[row];
    row += length;
  }
  heads.write(std::string_view(bytes).substr(0, runs));
  lengths.write(packed);
  heads.commit();
  lengths.commit();
}

}  // namespace

struct Movi::Index {
  MoviOptions settings;
  MoveStructure moves{&settings, SPLIT_ARRAY, CONSTANT_INDEX};
  OutputFiles no_files;
  Classifier no_classifier;
  ReadProcessor steps{moves, 1, false, false, no_files, no_classifier};

  // False if it has a byte that Movi would take for a separator, or look up out of bounds.
  static bool load(Strand& search, std::string_view pattern) {
    search.mq.query().assign(pattern);
    search.pos_on_r = static_cast<std::int32_t>(pattern.size()) - 1;
    std::uint8_t unfit = pattern.empty() ? 1 : 0;
    for (const char byte : pattern) unfit |= static_cast<signed char>(byte) <= SEPARATOR ? 1 : 0;
    return unfit == 0;
  }

  // Movi counts the longest suffix that occurs.
  std::uint64_t count_alone(Strand& search, std::string_view pattern) {
    if (!load(search, pattern)) return 0;
    const std::uint64_t found = moves.query_backward_search(search.mq, search.pos_on_r);
    return search.pos_on_r == 0 ? found : 0;
  }

  // Whether it has steps to take.
  bool begin(Strand& search, std::string_view pattern) {
    search.range.make_empty();
    if (load(search, pattern)) steps.reset_backward_search(search);
    return search.pos_on_r > 0 && !search.range.is_empty();
  }

  bool step(Strand& search) {
    if (steps.backward_search(search, search.kmer_end)) return false;
    __builtin_prefetch(moves.rlbwt.data() + moves.get_id(search.range.run_start));
    __builtin_prefetch(moves.rlbwt.data() + moves.get_id(search.range.run_end));
    return true;
  }

  std::uint64_t count_of(Strand& ended) {
    return ended.pos_on_r == 0 && !ended.range.is_empty() ? ended.range.count(moves.rlbwt) : 0;
  }
};

Movi::Movi(const Bwt& bwt, unsigned ftab, const std::filesystem::path& scratch,
           const Options& options) {
  const Composition& whole = bwt.composition();
  require_symbols(whole, "ACGNT", "movi", "ACGNT");
  if (whole.size() == whole.strings) throw Unsupported("movi takes no empty text");
  options.begin_phase("convert");
  const std::string prefix = scratch / "input";
  store_runs(bwt, prefix);

  options.begin_phase("build");
  const Silenced messages(std::cerr);
  index_ = std::make_unique<Index>();
  MoviOptions& settings = index_->settings;
  settings.set_ref_file(prefix);
  settings.set_preprocessed(true);
  settings.set_count();
  index_->moves.build();
  const auto occurs = [&](unsigned char base) { return whole.counts[base] > 0; };
  if (ftab == 0 || occurs('N') || !std::ranges::all_of(std::string_view("ACGT"), occurs)) return;
  settings.set_ftab_k(ftab);
  index_->moves.build_ftab();
}

Movi::~Movi() = default;

std::uint64_t Movi::size_in_bytes() const {
  return std::span(index_->moves.rlbwt).size_bytes() + std::span(index_->moves.ftab).size_bytes();
}

std::vector<std::uint64_t> Movi::count(std::span<const std::string_view> patterns,
                                       std::size_t at_once) const {
  std::vector<std::uint64_t> counts(patterns.size());
  std::vector<Strand> searches(at_once);
  if (at_once == 1) {
    for (std::size_t at = 0; at < patterns.size(); ++at)
      counts[at] = index_->count_alone(searches[0], patterns[at]);
    return counts;
  }
  constexpr std::size_t kIdle = SIZE_MAX;
  std::vector<std::size_t> pattern_of(at_once, kIdle);
  for (std::size_t next = 0, done = 0; done < patterns.size();) {
    for (std::size_t slot = 0; slot < at_once; ++slot) {
      std::size_t& own = pattern_of[slot];
      if (own == kIdle && next == patterns.size()) continue;
      const bool is_new = own == kIdle;
      if (is_new) own = next++;
      if (is_new ? index_->begin(searches[slot], patterns[own]) : index_->step(searches[slot]))
        continue;
      counts[std::exchange(own, kIdle)] = index_->count_of(searches[slot]);
      ++done;
    }
  }
  return counts;
}

}  // namespace bwtlab::baselines

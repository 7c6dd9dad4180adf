#include "bwtlab/io/output_file.hpp"
#include "interop/bwa/reference.hpp"
#include "interop/bwa/tables.hpp"
#include "io/sidecar.hpp"
#include "plan/bwt_plan.hpp"
#include "plan/run_plan.hpp"
#include "suffix_array/row_positions.hpp"
#include "verbs/cap.hpp"

namespace bwtlab {
namespace {

// `bwtlab bwt -o ref.bwt` and `bwtlab sa -o ref.sa` take two of the five names.
void require_only_index_of_bwa(const std::string& prefix) {
  const auto exists = [&](const char* ending) { return std::filesystem::exists(prefix + ending); };
  const bool is_index = exists(".amb") && exists(".ann") && exists(".pac");
  for (const char* ending : {".amb", ".ann", ".bwt", ".pac", ".sa"}) {
    if (!exists(ending) || (is_index && !detail::has_sidecar(prefix + ending))) continue;
    throw FileError(prefix + ending +
                    ": this would be replaced, and is no part of an index of bwa: move it, or "
                    "give another prefix");
  }
}

}  // namespace

Composition write_bwa_index(const std::vector<std::filesystem::path>& references,
                            const std::filesystem::path& prefix, const Config& config) {
  using namespace detail;
  if (references.empty()) throw InvalidArgument("there is no input file");
  if (prefix == "-") throw InvalidArgument("bwa's index is five files, and cannot be one stream");
  require_only_index_of_bwa(prefix);
  OutputFile amb(prefix.native() + ".amb");
  OutputFile ann(prefix.native() + ".ann");
  OutputFile bwt_file(prefix.native() + ".bwt");
  OutputFile pac(prefix.native() + ".pac");
  OutputFile sa(prefix.native() + ".sa");

  const Options options = options_of(config);
  options.begin_phase("read");
  std::optional<BwaReference> reference(
      std::in_place, references,
      config.memory && !config.when_short ? *config.memory : ~std::uint64_t{0});
  reference->write_amb(amb);
  reference->write_ann(ann);
  reference->write_pac(pac);
  Text text = std::exchange(reference, std::nullopt)->release_text();
  const Composition whole = text.composition();

  return_freed_memory();
  std::optional<Bwt> bwt = within_cap(config, [&](const Config& capped) {
    // The text has 2 bits for each base of one strand. The BWT is held while it is packed.
    const std::uint64_t held = whole.size() / 8 + (2 << 20);
    const std::uint64_t packed = rank_bytes(whole, {.threads = 1});
    const std::uint64_t least = held + std::max(least_bwt_bytes(whole, capped.k, {.threads = 1}),
                                                built_bwt_bytes(whole) + packed - whole.size() / 8);
    if (capped.memory && least > *capped.memory) throw NeedsMemory(least);
    return build_bwt_beside(std::move(text), packed, with_less_memory(capped, held));
  });
  options.begin_phase("write");
  const std::uint64_t terminator_row = write_bwa_bwt(*bwt, bwt_file);

  options.begin_phase("rank");
  const DnaBlocks<4> rank(*bwt, whole.counts, options.thread_count());
  bwt.reset();
  const Buffer<std::uint64_t> positions = positions_of_every(kBwaSampleShift, rank, options);
  options.begin_phase("write");
  write_bwa_sa(whole, terminator_row, positions, sa);
  OutputFile::commit_together({&amb, &ann, &bwt_file, &pac, &sa});
  return whole;
}

}  // namespace bwtlab

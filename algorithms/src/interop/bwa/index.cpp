#include "bwtlab/io/output_file.hpp"
#include "interop/bwa/reference.hpp"
#include "interop/bwa/tables.hpp"
#include "io/sidecar.hpp"
#include "suffix_array/row_positions.hpp"
#include "verbs/steps.hpp"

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
    const IndexPlan plan = plan_bwa_index(whole, capped);
    return build_bwt_beside(std::move(text), plan.later_bytes,
                            with_less_memory(capped, bwa_text_bytes(whole)));
  });
  options.begin_phase("write");
  const std::uint64_t terminator_row = write_bwa_bwt(*bwt, bwt_file);

  report_method(config, "interleaved");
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

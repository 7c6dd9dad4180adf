#include "io/run_file.hpp"

#include <algorithm>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/limits.hpp"
#include "core/both_strands.hpp"
#include "core/packed_array.hpp"
#include "lf_walks/verified_rank.hpp"
#include "runs/run_input.hpp"
#include "runs/run_writer.hpp"

namespace bwtlab {
namespace detail {
namespace {

struct RunHeader {
  // Bit 0 is set for a collection. The NatureFlags follow from bit 1.
  std::uint64_t flags;
  std::uint64_t terminator;
  std::uint64_t strings;
  ByteCounts counts;
};

// A run is stored as one number: its length less 1, packed above its code.
template <class Take>
void for_each_number(const Bwt& bwt, Take&& take) {
  const SymbolCodes codes(bwt.composition());
  const unsigned code_bits = PackedArray::width_for(codes.size() - 1);
  if (is_held_as_runs(bwt)) {
    // The table already holds the codes.
    return RunBwt(bwt).table()->for_each_run(
        [&](unsigned code, std::uint64_t length) { take((length - 1) << code_bits | code); });
  }
  for_each_run(bwt, [&](const SymbolRun& run) {
    take((run.length - 1) << code_bits | (run.is_terminator ? 0 : codes.of_byte[run.byte]));
  });
}

}  // namespace

RunSection::RunSection(const Bwt& bwt) : bwt_(bwt) {
  for_each_number(bwt, [&](std::uint64_t number) { bytes_ += number_bytes(number); });
}

void RunSection::write(SummedOutput& out) const {
  out.write_words(bytes_);
  for_each_number(bwt_, [&](std::uint64_t number) { out.write_number(number); });
  out.pad();
}

RunBwt RunSection::read(SummedInput& in, const Composition& whole) {
  const bool one_string = whole.kind == Kind::text || whole.terminator_is_also_a_symbol();
  if (whole.size() > kMostRows || whole.strings == 0 || (one_string && whole.strings > 1))
    in.fail();
  const SymbolCodes codes(whole);
  const unsigned code_bits = PackedArray::width_for(codes.size() - 1);
  std::vector<std::uint64_t> left(std::uint64_t{1} << code_bits);
  left[0] = whole.strings;
  for (unsigned code = 1; code < codes.size(); ++code) left[code] = whole.counts[codes.bytes[code]];
  std::uint64_t bytes = 0;
  in.read_bytes(&bytes, sizeof bytes);
  const auto table = std::make_shared<RunTable>(whole.symbols());
  RunWriter writer(*table);
  in.read_numbers(bytes, [&](std::uint64_t number) {
    const std::uint64_t code = number & low_bits(code_bits);
    const std::uint64_t length = (number >> code_bits) + 1;
    if (length > left[code]) in.fail();
    left[code] -= length;
    writer.add(code, length);
  });
  writer.finish_table();
  if (table->rows() != whole.size()) in.fail();
  return {table, whole, Trust::verified};
}

Bwt verified_as_held(const Bwt& bwt, const Options& options) {
  if (bwt.trust() == Trust::verified) return bwt;
  return is_held_as_runs(bwt) ? verified_runs(RunBwt(bwt), options) : verified(bwt, options);
}

RunBwt read_run_file(std::shared_ptr<const ByteSource> file) {
  SummedInput in(std::move(file), kRunBwtFormat);
  RunHeader header{};
  in.read_bytes(&header, sizeof header);
  const NatureFlags flags{header.flags >> 1};
  if (!flags.is_sound() || header.terminator > 255 ||
      std::max(header.strings, std::ranges::max(header.counts)) > kMostRows)
    in.fail();
  Composition whole{header.flags % 2 != 0 ? Kind::collection : Kind::text,
                    static_cast<std::uint8_t>(header.terminator), header.strings, header.counts,
                    flags.nature()};
  whole.nature = evident_nature(whole);
  RunBwt bwt = RunSection::read(in, whole);
  if (in.left() != 0) in.fail();
  return bwt;
}

}  // namespace detail

void write_run_file(const Bwt& bwt, ByteSink& file) {
  detail::verified_as_held(bwt, {});
  const Composition& whole = bwt.composition();
  const detail::RunHeader header{
      (whole.kind == Kind::collection ? 1U : 0U) | detail::NatureFlags::of(whole.nature).bits << 1,
      whole.terminator, whole.strings, whole.counts};
  const detail::RunSection runs(bwt);
  detail::SummedOutput out(file, detail::kRunBwtFormat, sizeof header + runs.bytes());
  out.write_words(header);
  runs.write(out);
  out.finish();
}

}  // namespace bwtlab

#include "io/index_format.hpp"
#include "io/run_file.hpp"
#include "runs/run_table.hpp"

namespace bwtlab::detail {
namespace {

// The subruns that end a run or hold a terminator. Unlike the others, they do not depend on how
// the table is laid out.
BitVector closing_subruns(const RunTable& table) {
  BitVector closing(table.subruns());
  std::uint64_t subrun = 0;
  unsigned last_code = 0;
  table.for_each_subrun(0, table.rows(), [&](unsigned code, std::uint64_t, std::uint64_t) {
    if (subrun > 0 && (code == 0 || code != last_code)) closing.set(subrun - 1);
    last_code = code;
    ++subrun;
  });
  closing.set(subrun - 1);
  return closing;
}

struct KeyHeader {
  std::uint64_t keys;
  std::uint64_t gap_bytes;
};

PhiMap read_phi(SummedInput& in, std::uint64_t n) {
  KeyHeader header{};
  in.read_bytes(&header, sizeof header);
  if (header.keys == 0 || header.keys > std::min(n, in.left())) in.fail();
  PackedArray above(header.keys, PackedArray::width_for(n));
  in.read_section(above.bits());
  PhiMap phi(n, header.keys, 0);
  std::uint64_t index = 0;
  std::uint64_t key = 0;
  in.read_numbers(header.gap_bytes, [&](std::uint64_t gap) {
    if (index == header.keys || (gap == 0) != (index == 0) || (key += gap) >= n) in.fail();
    phi.set(index, key, above[index], 0);
    ++index;
  });
  if (index != header.keys) in.fail();
  phi.finish();
  return phi;
}

}  // namespace

void write_run_index(const RunIndex& index, ByteSink& file) {
  const unsigned width = PackedArray::width_for(index.size());
  const BitVector closing = closing_subruns(*index.bwt.table());
  PackedArray tails(closing.ones(), width);
  for (std::uint64_t subrun = 0, kept = 0; subrun < closing.size(); ++subrun) {
    if (closing[subrun]) tails.fill(kept++, index.tails[subrun] - 1);
  }
  KeyHeader keys{};
  PackedArray above(index.phi.size(), width);
  std::uint64_t last_key = 0;
  index.phi.for_each_key([&](std::uint64_t key, std::uint64_t position) {
    keys.gap_bytes += number_bytes(key - std::exchange(last_key, key));
    above.fill(keys.keys++, position);
  });

  const IndexHeader header = IndexHeader::of(index, 0);
  const RunSection runs(index.bwt);
  SummedOutput out(file, kRunIndexFormat,
                   sizeof header + runs.bytes() + header.record_bytes() +
                       section_bytes(tails.bits().size()) + sizeof keys +
                       section_bytes(above.bits().size()) + section_bytes(8 * keys.gap_bytes));
  out.write_words(header);
  runs.write(out);
  write_records(index, out);
  out.write_section(tails.bits());
  out.write_words(keys);
  out.write_section(above.bits());
  last_key = 0;
  index.phi.for_each_key([&](std::uint64_t key, std::uint64_t) {
    out.write_number(key - std::exchange(last_key, key));
  });
  out.pad();
  out.finish();
}

FmIndex read_run_index(SummedInput in) {
  const IndexHeader header = IndexHeader::read(in);
  const RunBwt bwt = RunSection::read(in, header.composition());
  auto [samples, settings] = read_records(header, in);
  const unsigned width = PackedArray::width_for(bwt.size());
  const BitVector closing = closing_subruns(*bwt.table());
  PackedArray stored(closing.ones(), width);
  in.read_section(stored.bits());
  PackedArray tails(closing.size(), width);
  for (std::uint64_t subrun = 0, taken = 0; subrun < closing.size(); ++subrun) {
    if (!closing[subrun]) continue;
    if (stored[taken] >= bwt.size()) in.fail();
    tails.fill(subrun, stored[taken++] + 1);
  }
  stored = {};
  PhiMap phi = read_phi(in, bwt.size());
  if (header.topology_bits != 0 || in.left() != 0) in.fail();
  return FmIndex(std::make_shared<RunIndex>(bwt, std::move(settings), std::move(samples),
                                            std::move(tails), std::move(phi)));
}

}  // namespace bwtlab::detail

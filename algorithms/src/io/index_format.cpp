#include "io/index_format.hpp"

#include <algorithm>

#include "index/index_data.hpp"

namespace bwtlab::detail {

IndexHeader IndexHeader::of(const IndexCore& index, std::uint64_t topology_bits) {
  const Composition& whole = index.composition;
  return {.is_collection = whole.kind == Kind::collection ? 1U : 0U,
          .terminator = whole.terminator,
          .strings = whole.strings,
          .sample = index.settings.sample,
          .flags = NatureFlags::of(whole.nature),
          .names = index.settings.names.size(),
          .name_bytes = index.settings.names.joined().size(),
          .topology_bits = topology_bits,
          .counts = whole.counts};
}

IndexHeader IndexHeader::read(SummedInput& in) {
  IndexHeader header{};
  in.read_bytes(&header, sizeof header);
  if (!header.is_sound() || header.record_bytes() > in.left()) in.fail();
  return header;
}

bool IndexHeader::is_sound() const {
  const std::uint64_t largest =
      std::max({strings, sample, names, name_bytes, topology_bits, std::ranges::max(counts)});
  return largest >> 48 == 0 && strings > 0 && sample > 0 && terminator <= 255 &&
         is_collection <= 1 && flags.is_sound() && (names == 0 || names == strings);
}

PackedArray ends_of(const RecordNames& names) {
  PackedArray ends(names.size(), PackedArray::width_for(names.joined().size()));
  for (std::uint64_t record = 0, end = 0; record < names.size(); ++record)
    ends.fill(record, end += names[record].size());
  return ends;
}

RecordNames names_from(const PackedArray& ends, std::string_view joined) {
  RecordNames names;
  for (std::uint64_t record = 0, begin = 0; record < ends.size(); begin = ends[record++]) {
    if (ends[record] < begin || ends[record] > joined.size()) throw_inconsistent_index();
    names.add(joined.substr(begin, ends[record] - begin));
  }
  return names;
}

std::uint64_t IndexHeader::record_bytes() const {
  const std::uint64_t n = composition().size();
  const std::uint64_t width = PackedArray::width_for(n);
  std::uint64_t bytes = 0;
  for (const std::uint64_t bits :
       {ceil_div(n, sample) * width, (strings + 1) * width, strings * width,
        names * PackedArray::width_for(name_bytes), 8 * name_bytes})
    bytes += section_bytes(bits);
  return bytes;
}

void write_records(const IndexCore& index, SummedOutput& out) {
  for (const PackedArray* array :
       {&index.samples.rows, &index.samples.starts, &index.samples.start_rows})
    out.write_section(array->bits());
  const RecordNames& names = index.settings.names;
  out.write_section(ends_of(names).bits());
  out.write(as_bytes(names.joined()));
  out.pad();
}

std::pair<Samples, IndexSettings> read_records(const IndexHeader& header, SummedInput& in) {
  const Composition whole = header.composition();
  Samples samples(whole.size(), whole.strings, header.sample);
  for (PackedArray* array : {&samples.rows, &samples.starts, &samples.start_rows})
    in.read_section(array->bits());
  PackedArray ends(header.names, PackedArray::width_for(header.name_bytes));
  in.read_section(ends.bits());
  std::string joined(section_bytes(8 * header.name_bytes), '\0');
  in.read_bytes(joined.data(), joined.size());
  IndexSettings settings = header.settings();
  settings.names = names_from(ends, std::string_view(joined).substr(0, header.name_bytes));
  require_settings(settings, whole);
  return {std::move(samples), std::move(settings)};
}

}  // namespace bwtlab::detail

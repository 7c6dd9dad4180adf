#include "runs/run_writer.hpp"

#include <algorithm>
#include <cstring>

namespace bwtlab::detail {

void RunWriter::put_in_pieces() {
  const bool alone = code_ == 0 && layout_.code_offset == 1;
  while (length_ > 0) {
    if (alone || used_ == layout_.subruns || rows_ == RunLayout::kMostRows) open_block();
    const std::uint64_t length = code_ == 0 ? 1 : std::min(length_, RunLayout::kMostRows - rows_);
    put_subrun(length);
    length_ -= length;
    if (!alone) continue;
    part_.lone_block = part_.blocks - 1;
    close_block();
  }
}

void RunWriter::add_subruns(const std::uint16_t* ends, const std::uint8_t* heads, std::size_t first,
                            std::size_t end) {
  const unsigned code_offset = layout_.code_offset;
  const auto add_subrun = [&](std::size_t at) {
    add(heads[at] + code_offset, ends[at] - (ends - 1)[at]);
  };
  // Only the first and the last can join a neighbour. The others are moved as they are.
  add_subrun(first++);
  if (first == end) return;
  put_run();
  length_ = 0;
  while (first + 1 < end) {
    if (used_ == layout_.subruns) open_block();
    const std::size_t count = std::min(end - 1 - first, layout_.subruns - used_);
    const std::uint64_t shift = rows_ - ends[first - 1];
    if (ends[first + count - 1] + shift > RunLayout::kMostRows) break;
    std::uint16_t* const new_ends = ends_ + used_;
    std::uint8_t* const new_heads = heads_ + used_;
    std::uint64_t* const counts = part_.counts.data() + code_offset;
#pragma GCC unroll 2
    for (std::size_t at = 0; at < count; ++at) {
      const std::size_t head = heads[first + at];
      const std::uint64_t own_end = ends[first + at];
      counts[head] += own_end - ends[first + at - 1];
      new_ends[at] = own_end + shift;
      new_heads[at] = head;
    }
    used_ += count;
    first += count;
    rows_ = ends[first - 1] + shift;
  }
  for (; first < end; ++first) add_subrun(first);
}

void RunWriter::close_block() {
  if (ends_ == nullptr) return;
  std::fill(ends_ + used_, ends_ + layout_.subruns, rows_);
  part_.subruns += used_;
  used_ = layout_.subruns;
  ends_ = nullptr;
}

void RunWriter::open_block() {
  close_block();
  const std::uint64_t in_chunk = part_.blocks++ % RunTable::kChunkBlocks;
  if (in_chunk == 0) part_.chunks.push_back(table_.take_chunk());
  std::uint8_t* const block =
      table_.arena_.data() +
      (part_.chunks.back() * RunTable::kChunkBlocks + in_chunk) * layout_.bytes;
  // A counter is stored as a whole word. The next counter or the ends overwrite the excess bytes.
  for (std::size_t code = 0; code < layout_.codes; ++code) {
    std::memcpy(block + RunLayout::kCounterBytes * code,
                code == 0 ? &part_.subruns : &part_.counts[code], sizeof(std::uint64_t));
  }
  ends_ = reinterpret_cast<std::uint16_t*>(block + layout_.ends_at);
  ends_[-1] = 0;
  heads_ = block + layout_.heads_at;
  used_ = 0;
  rows_ = 0;
}

RunTable::Part RunWriter::finish(bool ends_table) {
  put_in_pieces();
  if (ends_table) open_block();
  close_block();
  return std::move(part_);
}

void RunWriter::finish_table() {
  const RunTable::Part whole = finish(true);
  table_.assemble({&whole, 1});
}

}  // namespace bwtlab::detail

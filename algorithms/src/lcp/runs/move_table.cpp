#include "lcp/runs/move_table.hpp"

#include <vector>

namespace bwtlab::detail {

MoveTable::MoveTable(const RunTable& table)
    : table_(table), moves_(table.subruns()), some_rows_(table.subruns() / kRowEvery + 1) {
  std::uint64_t subrun = 0;
  table.for_each_subrun(0, table.rows(), [&](unsigned, std::uint64_t row, std::uint64_t length) {
    if (subrun % kRowEvery == 0) some_rows_[subrun / kRowEvery] = row;
    moves_[subrun++] = {.last_offset = static_cast<std::uint16_t>(length - 1),
                        .low_row = static_cast<std::uint16_t>(row)};
  });
  // LF keeps the order of the rows of each code.
  std::vector<Cursor> next(table.layout().codes);
  for (unsigned code = 1; code < next.size(); ++code) next[code] = cursor_at(table.first_row(code));
  subrun = 0;
  table.for_each_subrun(0, table.rows(), [&](unsigned code, std::uint64_t, std::uint64_t length) {
    Move& move = moves_[subrun++];
    if (code == 0) return;
    const Cursor head = fast_forward(next[code]);
    move.to_subrun = subrun_of(head);
    move.to_offset = offset_of(head);
    next[code] = head + length;
  });
}

MoveTable::Cursor MoveTable::cursor_at(std::uint64_t row) const {
  const RunTable::Place place = table_.place_of(row);
  return cursor(place.subrun, moves_[place.subrun].last_offset - place.rows_after);
}

std::uint64_t MoveTable::row_of(Cursor at) const {
  const std::uint64_t subrun = subrun_of(at);
  std::uint64_t row = some_rows_[subrun / kRowEvery] + offset_of(at);
  for (std::uint64_t before = subrun - subrun % kRowEvery; before < subrun; ++before)
    row += moves_[before].last_offset + 1;
  return row;
}

}  // namespace bwtlab::detail

#pragma once

#include <cstdint>

#include "runs/run_table.hpp"

namespace bwtlab::detail {

/// Writes runs into new blocks of a table. Adjacent runs with the same code are joined.
class RunWriter {
 public:
  explicit RunWriter(RunTable& table)
      : table_(table), layout_(table.layout()), used_(layout_.subruns) {}

  [[gnu::always_inline]] void add(unsigned code, std::uint64_t length) {
    assert(code < layout_.codes);
    if (code == code_) {
      length_ += length;
    } else if (length > 0) {
      put_run();
      code_ = code;
      length_ = length;
    }
  }

  /// Adds the subruns [first, end) of a block. The range must not be empty.
  void add_subruns(const std::uint16_t* ends, const std::uint8_t* heads, std::size_t first,
                   std::size_t end);

  /// Returns the added rows. `ends_table` appends the empty block with which a table must end.
  RunTable::Part finish(bool ends_table);
  /// Replaces the table's rows by the added ones.
  void finish_table();

 private:
  [[gnu::always_inline]] void put_run() {
    if (code_ == 0 || used_ == layout_.subruns || rows_ + length_ > RunLayout::kMostRows)
        [[unlikely]]
      return put_in_pieces();
    if (length_ > 0) put_subrun(length_);
  }
  [[gnu::always_inline]] void put_subrun(std::uint64_t length) {
    const unsigned code = code_;
    const std::uint64_t at = used_++;
    part_.counts[code] += length;
    ends_[at] = rows_ += length;
    heads_[at] = code - layout_.code_offset;
  }
  void put_in_pieces();
  void close_block();
  void open_block();

  RunTable& table_;
  RunLayout layout_;
  RunTable::Part part_;
  std::uint16_t* ends_ = nullptr;
  std::uint8_t* heads_ = nullptr;
  std::uint64_t used_;
  std::uint64_t rows_ = 0;
  unsigned code_ = 0;
  std::uint64_t length_ = 0;
};

}  // namespace bwtlab::detail

#pragma once

#include <cstdint>

#include "runs/run_table.hpp"

namespace bwtlab::detail {

/// Lays rows out in new blocks of a table. Neighbours with the same code are joined.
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

  /// The same for the subruns of a block from `first` to before `end`, which are not empty.
  void add_subruns(const std::uint16_t* ends, const std::uint8_t* heads, std::size_t first,
                   std::size_t end);

  /// What was added. With `ends_table`, it has the empty block that must come last.
  RunTable::Part finish(bool ends_table);
  /// Makes what was added the whole table.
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

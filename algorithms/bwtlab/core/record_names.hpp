#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bwtlab {

/// The names of a collection's strings, in their order. Any may be empty or repeated.
class RecordNames {
 public:
  void add(std::string_view name) { ends_.push_back(bytes_.append(name).size()); }

  std::uint64_t size() const { return ends_.size(); }
  std::uint64_t size_in_bytes() const { return bytes_.size() + ends_.size() * sizeof(ends_[0]); }
  /// All of them, with nothing between.
  std::string_view joined() const { return bytes_; }
  std::string_view operator[](std::uint64_t record) const {
    const std::uint64_t begin = record == 0 ? 0 : ends_[record - 1];
    return std::string_view(bytes_).substr(begin, ends_[record] - begin);
  }

 private:
  std::string bytes_;
  std::vector<std::uint64_t> ends_;
};

}  // namespace bwtlab

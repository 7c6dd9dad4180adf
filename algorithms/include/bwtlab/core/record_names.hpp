#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace bwtlab {

/// The names of a collection's strings, in order. Any may be empty or repeated. They can be larger
/// than the strings, so they are copied on write.
class RecordNames {
 public:
  void add(std::string_view name) {
    if (held_.use_count() != 1) held_ = std::make_shared<Held>(held_ ? *held_ : Held{});
    held_->ends.push_back(held_->bytes.append(name).size());
  }

  std::uint64_t size() const { return held_ ? held_->ends.size() : 0; }
  std::uint64_t size_in_bytes() const { return joined().size() + size() * sizeof(std::uint64_t); }
  /// All names, concatenated.
  std::string_view joined() const { return held_ ? std::string_view(held_->bytes) : ""; }
  std::string_view operator[](std::uint64_t record) const {
    const std::uint64_t begin = record == 0 ? 0 : held_->ends[record - 1];
    return joined().substr(begin, held_->ends[record] - begin);
  }

 private:
  struct Held {
    std::string bytes;
    std::vector<std::uint64_t> ends;
  };
  std::shared_ptr<Held> held_;
};

}  // namespace bwtlab

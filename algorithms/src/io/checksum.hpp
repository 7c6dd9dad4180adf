#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "bwtlab/core/sources.hpp"

struct XXH3_state_s;

namespace bwtlab::detail {

/// The checksum of a sidecar or an index: XXH3, as `xxhsum -H3` prints it, after "xxh3:".
class Checksum {
 public:
  Checksum();
  void add(Bytes bytes);
  std::uint64_t value() const;
  std::string str() const;

 private:
  std::shared_ptr<XXH3_state_s> state_;
};

}  // namespace bwtlab::detail

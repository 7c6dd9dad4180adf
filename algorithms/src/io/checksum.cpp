#include "io/checksum.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <new>

namespace bwtlab::detail {

Checksum::Checksum() : state_(XXH3_createState(), XXH3_freeState) {
  if (!state_) throw std::bad_alloc();
  XXH3_64bits_reset(state_.get());
}

void Checksum::add(Bytes bytes) { XXH3_64bits_update(state_.get(), bytes.data(), bytes.size()); }

std::uint64_t Checksum::value() const { return XXH3_64bits_digest(state_.get()); }

std::string Checksum::str() const { return fmt::format("xxh3:{:016x}", value()); }

}  // namespace bwtlab::detail

// A target defines try_input. It may refuse its input with a bwtlab::Error, and with nothing else.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/file.hpp"
#include "io/summed_file.hpp"

namespace bwtlab::fuzz {

void try_input(std::string_view input);

inline void require(bool property) {
  if (!property) throw std::logic_error("a property does not hold");
}

/// For work that must not be refused either.
template <class Work>
void require_success(Work&& work) {
  try {
    work();
  } catch (const Error& error) {
    throw std::logic_error(error.what());
  }
}

/// Takes the first byte off the input, as a choice among `options`.
inline unsigned take_choice(std::string_view& input, unsigned options) {
  if (input.empty()) return 0;
  const auto choice = static_cast<std::uint8_t>(input.front());
  input.remove_prefix(1);
  return choice % options;
}

/// With the checksums put right, or nothing past them would ever be tried. It keeps its magic.
inline std::string resealed(std::string bytes) {
  if (bytes.size() < sizeof(detail::Preamble) + sizeof(std::uint64_t)) return bytes;
  const detail::Preamble preamble(bytes.substr(0, sizeof preamble.magic), 1, bytes.size());
  std::memcpy(bytes.data(), &preamble, sizeof preamble);
  const std::size_t summed = bytes.size() - sizeof(std::uint64_t);
  detail::Checksum checksum;
  checksum.add(as_bytes(bytes).first(summed));
  const std::uint64_t value = checksum.value();
  std::memcpy(&bytes[summed], &value, sizeof value);
  return bytes;
}

/// A few bytes of runs can rightly stand for more rows than there is time for. This tells by the
/// counts of strings and of symbols, which are words of the header.
inline bool claims_many_rows(std::string_view bytes, std::size_t header_words) {
  constexpr std::uint64_t kMany = 1 << 12;
  const std::size_t end = std::min(bytes.size(), sizeof(detail::Preamble) + 8 * header_words);
  for (std::size_t at = sizeof(detail::Preamble); at + 8 <= end; at += 8) {
    if (const std::uint64_t word = detail::load_word(&bytes[at]); word > kMany && word >> 41 == 0)
      return true;
  }
  return false;
}

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view contents) : file_(memfd_create("input", MFD_CLOEXEC)) {
    require(pwrite(file_.get(), contents.data(), contents.size(), 0) == std::ssize(contents));
  }

  std::string path() const { return "/dev/fd/" + std::to_string(file_.get()); }

 private:
  Descriptor file_;
};

}  // namespace bwtlab::fuzz

// NOLINTNEXTLINE(misc-definitions-in-headers): each target is one source file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    bwtlab::fuzz::try_input({reinterpret_cast<const char*>(data), size});
  } catch (const bwtlab::Error& error) {
    bwtlab::fuzz::require(*error.what() != '\0');
  }
  return 0;
}

// A target defines try_input. It may refuse its input with a bwtlab::Error, and with nothing else.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/file.hpp"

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

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view contents) : file_(memfd_create("input", MFD_CLOEXEC)) {
    require(pwrite(file_.get(), contents.data(), contents.size(), 0) == std::ssize(contents));
  }

  std::string path() const { return "/dev/fd/" + std::to_string(file_.get()); }

 private:
  detail::Descriptor file_;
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

#pragma once

#include <sys/types.h>

#include <cstdint>

#include "bwtlab/io/file.hpp"
#include "support/process.hpp"

namespace bwtlab::harness {

/// A copy of this process that starts its outside programs. The kernel counts a program's peak
/// memory from the private memory of whoever forked it, so this is made before any input is read.
/// There is one at a time.
class Launcher {
 public:
  Launcher();
  Launcher(const Launcher&) = delete;
  Launcher& operator=(const Launcher&) = delete;
  /// Waits for the copy. Only then does the programs' processor time count as our children's.
  ~Launcher();

  /// As support::run_or_throw without limits, through the launcher if there is one.
  static void run_or_throw(const support::Command& command);

  /// That of the largest process so far.
  std::uint64_t peak_bytes() const { return peak_bytes_; }

 private:
  Descriptor socket_;
  pid_t process_;
  std::uint64_t peak_bytes_ = 0;
};

}  // namespace bwtlab::harness

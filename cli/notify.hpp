#pragma once

#include "cli/command.hpp"
#include "datasets/store.hpp"

namespace bwtlab::cli {

/// Prints lines on standard error, unless `quiet`.
inline datasets::Notify notifier(bool quiet) {
  return [quiet](const std::string& line) {
    if (!quiet) say(line);
  };
}

}  // namespace bwtlab::cli

#pragma once

#include <cstdio>

#include "datasets/store.hpp"

namespace bwtlab::cli {

/// Prints lines on standard error, unless `quiet`.
inline datasets::Notify notifier(bool quiet) {
  return [quiet](const std::string& line) {
    if (!quiet) std::fputs((line + "\n").c_str(), stderr);
  };
}

}  // namespace bwtlab::cli

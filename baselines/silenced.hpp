#pragma once

#include <ostream>

namespace bwtlab::baselines {

/// Drops what a rival prints to a stream while this lives.
class Silenced {
 public:
  explicit Silenced(std::ostream& stream) : stream_(stream), buffer_(stream.rdbuf(nullptr)) {}
  Silenced(const Silenced&) = delete;
  Silenced& operator=(const Silenced&) = delete;
  ~Silenced() { stream_.rdbuf(buffer_); }

 private:
  std::ostream& stream_;
  std::streambuf* buffer_;
};

}  // namespace bwtlab::baselines

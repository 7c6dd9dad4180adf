// The wavelet trees of sdsl-lite, compiled with popcount.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>

#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

enum class SdslBits { plain, rrr };

class SdslRank {
 public:
  /// sdsl-lite builds from a file, which goes to `scratch`.
  SdslRank(SdslBits bits, const Bwt& bwt, const std::filesystem::path& scratch);

  std::size_t width() const { return symbols_; }
  std::uint64_t size_in_bytes() const { return size_in_bytes_; }
  /// How often each symbol occurs before each of the rows.
  void ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const { ranks_(rows, out); }

 private:
  std::size_t symbols_;
  std::uint64_t size_in_bytes_ = 0;
  std::function<void(std::span<const std::uint64_t>, std::uint64_t*)> ranks_;
};

}  // namespace bwtlab::baselines

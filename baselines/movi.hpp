// Mohsen Zakeri's Movi, if a build of it was found when the project was configured.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bwtlab/core/options.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab::baselines {

#ifdef BWTLAB_HAS_MOVI
inline constexpr bool kHasMovi = true;
#else
inline constexpr bool kHasMovi = false;
#endif

inline std::string why_no_movi() {
  return kHasMovi ? "" : "a build of Movi and sdsl-lite were not found when bwtlab was built";
}

/// Its index of the type `regular`.
class Movi {
 public:
  /// `ftab` is the length of the patterns in its table of intervals, or 0 for no table. Only an
  /// input of exactly A, C, G and T gets one.
  Movi(const Bwt& bwt, unsigned ftab, const std::filesystem::path& scratch, const Options& options);
  ~Movi();

  std::uint64_t size_in_bytes() const;
  /// Hides latency by taking turns among `at_once` patterns, if that is above 1.
  std::vector<std::uint64_t> count(std::span<const std::string_view> patterns,
                                   std::size_t at_once) const;

 private:
  struct Index;
  std::unique_ptr<Index> index_;
};

}  // namespace bwtlab::baselines

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "datasets/recipes.hpp"

namespace bwtlab::datasets {

/// A simulated pangenome, named as `haplotypes:count=1000:length=4M:seed=2`. The first string is
/// the start of `chrx`. Each other copies an earlier one, and makes an edit for each 10,000 bases.
class Haplotypes {
 public:
  static constexpr std::string_view kName = "haplotypes";
  static constexpr std::string_view kDefaults = "count=100:length=4M:seed=1";

  /// Without settings, the name means the dataset in the catalogue.
  static bool has_settings(std::string_view name) {
    return name.starts_with(std::string(kName) + ':');
  }

  /// Throws InvalidArgument for an unknown key or a value out of range.
  explicit Haplotypes(std::string_view name);

  /// The same for every spelling of the settings.
  std::string name() const;
  /// With terminators. Edits change it by a few in a million.
  std::uint64_t rough_size() const { return count_ * (length_ + 1); }
  /// Holds only one string at a time.
  void make(std::string_view genome, const Sink& sink) const;

 private:
  std::uint64_t count_ = 0;
  std::uint64_t length_ = 0;
  std::uint64_t seed_ = 0;
};

}  // namespace bwtlab::datasets

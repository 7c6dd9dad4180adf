// The task `mem`: the super-maximal exact matches of reads that are drawn from the input.
#pragma once

#include "harness/job.hpp"
#include "harness/tasks/queries.hpp"

namespace bwtlab::harness {

/// Substrings of the input from random positions, no longer than the input. Read q has q mod
/// (errors + 1) symbols changed, and in DNA half of the reads are from the other strand.
/// Terminators are replaced by a symbol.
class DrawnReads {
 public:
  DrawnReads(const Text& text, const Settings& settings);
  DrawnReads(const DrawnReads&) = delete;
  DrawnReads& operator=(const DrawnReads&) = delete;

  std::span<const std::string_view> all() const { return views_; }

 private:
  std::string drawn_;
  std::vector<std::string_view> views_;
};

inline Role mem_role() { return role_named("mem_checksum"); }

inline void add_match(Tally& tally, std::uint64_t query, std::uint64_t start, std::uint64_t end,
                      std::uint64_t occurrences) {
  tally.add(query, scrambled(scrambled(start) + end) + occurrences);
}

/// The task's expected checksum, by binary search in a suffix array of both strands. It takes 5
/// bytes for each of their symbols, which must be fewer than 2^31.
std::uint64_t mem_checksum(const Text& text, const Settings& settings);

}  // namespace bwtlab::harness

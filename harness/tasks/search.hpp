// What the tasks `count` and `locate` share.
#pragma once

#include <cstdint>

#include "baselines/indexes.hpp"
#include "bwtlab/core/work.hpp"
#include "harness/job.hpp"
#include "harness/tasks/queries.hpp"

namespace bwtlab::harness {

/// The patterns in the file that the parameter `patterns` names, or else substrings of the input
/// from random positions, no longer than the input. In a collection some substrings hold a
/// terminator, and so match nothing.
class Patterns {
 public:
  Patterns(const Text& text, const Settings& settings);
  Patterns(const Patterns&) = delete;
  Patterns& operator=(const Patterns&) = delete;

  std::span<const std::string_view> all() const { return views_; }

 private:
  std::string drawn_;
  std::vector<std::string> read_;
  std::vector<std::string_view> views_;
};

/// Fills in all but the name and the summary.
Task search_task(Task named, Role checksum);

/// The task's expected checksum, by looking up each window of the text among the patterns.
std::uint64_t search_checksum(const Text& text, const Settings& settings, Role checksum);

/// Draws the patterns, and runs `search(patterns, locates, tally)` as the phase "query". `search`
/// adds to the tally each pattern's count or, if it `locates`, each of its positions.
template <class Search>
void answer_patterns(Job& job, std::uint64_t index_bytes, Search search) {
  job.report_index_bytes(index_bytes);
  job.options().begin_phase("prepare");
  const Patterns patterns(job.text(), job.settings());
  const Role role = find_task(job.entry().task).outputs.at(0);
  Tally tally;
  job.time_queries("query", [&] {
    tally = {};
    counted_work = {};
    search(patterns.all(), role == Role::locate_checksum, tally);
  });
  job.write_checksum(role, tally.sum);
}

/// The same, one pattern after another.
inline void answer_patterns(Job& job, const baselines::Searchable& index) {
  answer_patterns(job, index.size_in_bytes(), [&](auto patterns, bool locates, Tally& tally) {
    std::vector<std::uint64_t> positions;
    std::uint64_t matches = 0;
    for (std::uint64_t query = 0; query < patterns.size(); ++query) {
      if (!locates) tally.add(query, index.count(patterns[query]));
      if (locates) index.locate(patterns[query], positions);
      for (const std::uint64_t position : positions) tally.add(query, position);
      matches += positions.size();
    }
    if (locates) job.report("matches", static_cast<double>(matches));
  });
}

/// The same, all patterns at once unless the parameter `batched` is 0.
inline void answer_patterns(Job& job, const FmIndex& index) {
  const bool batched = job.count("batched") == 1;
  answer_patterns(job, index.size_in_bytes(), [&](auto patterns, bool locates, Tally& tally) {
    if (!batched) {
      for (std::uint64_t query = 0; query < patterns.size(); ++query) {
        if (!locates) {
          tally.add(query, index.count(patterns[query]));
          continue;
        }
        for (const std::uint64_t position : index.locate(patterns[query]))
          tally.add(query, position);
      }
      return;
    }
    if (!locates) {
      for (std::uint64_t query = 0; const Interval rows : index.find_all(patterns, job.options()))
        tally.add(query++, rows.size());
      return;
    }
    const auto add = [&](std::size_t query, std::span<std::uint64_t> positions) {
      for (const std::uint64_t position : positions) tally.add(query, position);
    };
    index.locate_all(patterns, add, job.options());
  });
}

/// Registers an entry for both tasks.
struct SearchRegistration {
  explicit SearchRegistration(Entry entry) {
    for (const char* task : {"count", "locate"}) {
      entry.task = task;
      const Registration registration(entry);
    }
  }
};

}  // namespace bwtlab::harness

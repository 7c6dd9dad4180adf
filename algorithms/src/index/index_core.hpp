#pragma once

#include <array>
#include <cstdint>
#include <mutex>

#include "bwtlab/search/fm_index.hpp"
#include "index/samples.hpp"
#include "index/searcher.hpp"

namespace bwtlab::detail {

/// What an index needs beside its arrays if they lie in a mapped file.
struct Mapping {
  std::shared_ptr<const PageGuard> guard;
  /// Called once, when the names are first needed.
  std::function<RecordNames()> read_names;
};

/// What an FmIndex holds, whether its BWT is packed or is held as runs.
class IndexCore {
 public:
  static constexpr unsigned kNoCode = 256;

  /// Throws InvalidInput if the samples cannot be those of these records.
  IndexCore(const Composition& whole, IndexSettings given, Samples taken, Mapping mapping = {});
  IndexCore(const IndexCore&) = delete;
  IndexCore& operator=(const IndexCore&) = delete;
  virtual ~IndexCore() = default;

  std::uint64_t size() const { return size_; }
  /// The code of a pattern's symbol. Codes count from 0, as in Alphabet.
  unsigned code_of(char symbol) const { return codes_[static_cast<std::uint8_t>(symbol)]; }

  /// Null unless the index is mapped.
  const PageGuard* guard() const { return mapping_.guard.get(); }
  /// Call it before using the names of `settings`, or the starts of `samples`.
  void open_records() const {
    if (guard() != nullptr && !has_records_) read_records();
  }
  /// Verifies all pages. Call it before any access that bypasses the guard.
  void open_all() const;
  std::uint64_t row_of_sample(std::uint64_t sample) const;

  /// The BWT. `self` owns this index, and the result may keep it alive.
  virtual Bwt transform(const std::shared_ptr<const IndexCore>& self) const = 0;
  virtual const IndexQueries& queries() const = 0;
  /// Writes the text positions of the rows that were `found`, pattern by pattern.
  virtual void locate_each(std::span<const std::string_view> patterns,
                           std::span<const Interval> found, std::span<std::uint64_t> positions,
                           const Options& options) const = 0;
  /// The size without the samples and the names.
  virtual std::uint64_t own_bytes() const = 0;

  Composition composition;
  mutable IndexSettings settings;
  Samples samples;

 private:
  void read_records() const;
  void require_starts() const;

  Mapping mapping_;
  mutable std::mutex reading_records_;
  mutable std::atomic<bool> has_records_ = false;
  std::uint64_t size_;
  std::array<std::uint16_t, 256> codes_{};
};

/// Calls `work(first, size)` for parts that cover `count` items, on threads if there are several.
void in_parts(std::size_t count, std::size_t part_size, const Options& options,
              const std::function<void(std::size_t, std::size_t)>& work);

}  // namespace bwtlab::detail

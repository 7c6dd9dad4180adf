#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bwtlab/core/interval.hpp"
#include "bwtlab/core/options.hpp"
#include "bwtlab/core/record_names.hpp"
#include "bwtlab/core/strands.hpp"
#include "bwtlab/core/strings.hpp"

namespace bwtlab {

namespace detail {
class IndexCore;
class IndexData;
}  // namespace detail

struct IndexSettings {
  /// One position in this many is stored, and the start of each record. Finding any other takes
  /// half as many steps on average.
  std::uint64_t sample = 32;
  /// None, or one for each record.
  RecordNames names;
  /// Whether the letters a to z in a pattern stand for A to Z. The records must then hold none of
  /// them; the verbs fold them first. The verbs also set it if the records' Nature does.
  bool fold_case = false;
  /// `both` says that each odd record is the reverse complement of the one before, as
  /// with_both_strands leaves them. It need not be set if their Nature says so. Otherwise the verbs
  /// compare the records, and the constructors only count their bases.
  Strands strands = Strands::forward;
};

struct Place {
  std::uint64_t record;
  std::uint64_t offset;

  bool operator==(const Place&) const = default;
};

/// An FM-index of a text or a collection, whose strings are its records. Positions count in the
/// records laid end to end, each with its terminator.
///
/// A match never spans two records, and a symbol that they lack matches nothing. The empty pattern
/// matches at every position. Copies share the data, and queries may run on many threads at once.
/// A row, position or record that is out of range throws InvalidArgument.
class FmIndex {
 public:
  /// O(n) time. A `bwt` that is moved in is released once it is packed. Throws InvalidInput if it
  /// is no BWT.
  explicit FmIndex(Bwt bwt, IndexSettings settings = {}, const Options& options = {});

  /// Reads any index, of runs or not, with or without a tree. Throws FileError, saying whether the
  /// file is truncated, damaged or from a newer release.
  static FmIndex load(const std::filesystem::path& path, const Options& options = {});
  /// Opens an index without reading it: the file is memory-mapped, and must not change while in
  /// use. Each page is checked when a query first reads it, so a query may throw InvalidInput for a
  /// damaged file. A pipe, an index of runs and a file of format version 1 are loaded.
  static FmIndex map(const std::filesystem::path& path, const Options& options = {});
  /// A failure leaves an older file of that name untouched.
  void save(const std::filesystem::path& path) const;
  void save(ByteSink& out) const;

  /// The number of rows, and of positions.
  std::uint64_t size() const;
  std::uint64_t size_in_bytes() const;
  const Composition& composition() const;
  const IndexSettings& settings() const;
  /// Two of the settings. Unlike settings(), these do not make a mapped index read its names.
  bool folds_case() const;
  Strands strands() const;
  /// A view of the index's BWT, which keeps the index alive.
  Bwt bwt() const;
  /// Whether this is an r-index from build_run_index, whose size is proportional to the runs of its
  /// BWT. Its `sample` then applies only to row() and extract().
  bool is_of_runs() const;

  /// The record's name if it has one, else its number.
  std::string name(std::uint64_t record) const;
  /// The record's length without its terminator.
  std::uint64_t length(std::uint64_t record) const;
  Place place(std::uint64_t position) const;

  /// The rows whose suffixes start with `pattern`, by backward search: two ranks a symbol.
  Interval find(std::string_view pattern) const;
  /// Given the rows of a string, those of `prefix` followed by that string.
  Interval extend(std::string_view prefix, Interval rows) const;
  std::uint64_t count(std::string_view pattern) const;
  /// The positions of the matches, in the order of their rows.
  std::vector<std::uint64_t> locate(std::string_view pattern) const;

  /// For many patterns these are several times faster, as their cache misses overlap. They run on
  /// options.threads threads. `visit` is called once a pattern, in order, on the calling thread,
  /// and may change the positions.
  std::vector<Interval> find_all(std::span<const std::string_view> patterns,
                                 const Options& options = {}) const;
  using MatchVisitor = std::function<void(std::size_t pattern, std::span<std::uint64_t> positions)>;
  void locate_all(std::span<const std::string_view> patterns, const MatchVisitor& visit,
                  const Options& options = {}) const;

  /// The suffix array and its inverse.
  std::uint64_t position(std::uint64_t row) const;
  std::uint64_t row(std::uint64_t position) const;

  /// The symbols of a record from offset `from` to before `to`.
  std::string extract(std::uint64_t record, std::uint64_t from, std::uint64_t to) const;

  /// For the library's own algorithms.
  explicit FmIndex(std::shared_ptr<const detail::IndexCore> data) : data_(std::move(data)) {}
  const detail::IndexCore& core() const { return *data_; }
  /// Not for an index of runs.
  const detail::IndexData& data() const;

 private:
  std::shared_ptr<const detail::IndexCore> data_;
};

}  // namespace bwtlab

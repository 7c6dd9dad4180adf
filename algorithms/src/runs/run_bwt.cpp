#include "bwtlab/runs/run_bwt.hpp"

#include <algorithm>
#include <cstring>

#include "bwtlab/core/alphabet.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "core/range_check.hpp"
#include "runs/run_input.hpp"
#include "runs/run_walks.hpp"
#include "runs/run_writer.hpp"

namespace bwtlab {
namespace detail {
namespace {

class RunSource final : public ByteSource {
 public:
  RunSource(std::shared_ptr<const RunTable> held, const Composition& composition)
      : table(std::move(held)), codes(composition) {}

  std::uint64_t size() const override { return table->rows(); }

  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    // Most runs are short, and a memset of fixed size needs no branch.
    constexpr std::uint64_t kShort = 32;
    const std::uint64_t end = offset + out.size();
    table->for_each_subrun(offset, end,
                           [&](unsigned code, std::uint64_t row, std::uint64_t length) {
                             const std::uint64_t from = std::max(row, offset);
                             const std::uint64_t to = std::min(row + length, end);
                             if (from >= to) return;
                             if (length <= kShort && from + kShort <= end) {
                               std::memset(&out[from - offset], codes.bytes[code], kShort);
                             } else {
                               std::memset(&out[from - offset], codes.bytes[code], to - from);
                             }
                           });
  }

  std::shared_ptr<const RunTable> table;
  SymbolCodes codes;
};

const RunSource& runs_of(const Bwt& bwt) { return static_cast<const RunSource&>(bwt.source()); }

std::optional<std::uint64_t> only_terminator_row(const RunTable& table) {
  std::optional<std::uint64_t> found;
  if (table.strings() != 1) return found;
  table.for_each_subrun(0, table.rows(), [&](unsigned code, std::uint64_t row, std::uint64_t) {
    if (code == 0) found = row;
  });
  return found;
}

// Calls `visit(byte, length)` for runs of equal bytes, which need not be maximal.
template <class Visit>
void for_each_stretch(const ByteSource& source, Visit&& visit) {
  for_each_piece(source, [&](std::uint64_t, Bytes piece) {
    std::size_t start = 0;
    std::size_t at = 1;
    for (; at + sizeof(std::uint64_t) <= piece.size(); at += sizeof(std::uint64_t)) {
      std::uint64_t changes = load_word(&piece[at]) ^ load_word(&piece[at - 1]);
      while (changes != 0) {
        const unsigned shift = std::countr_zero(changes) / 8 * 8;
        changes &= ~(std::uint64_t{0xFF} << shift);
        visit(piece[start], at + shift / 8 - start);
        start = at + shift / 8;
      }
    }
    for (; at <= piece.size(); ++at) {
      if (at < piece.size() && piece[at] == piece[start]) continue;
      visit(piece[start], at - start);
      start = at;
    }
  });
}

}  // namespace

}  // namespace detail

RunBwt::RunBwt(const std::shared_ptr<const detail::RunTable>& table, const Composition& composition,
               Trust trust)
    : Bwt(std::make_shared<detail::RunSource>(table, composition), composition, trust,
          detail::only_terminator_row(*table)) {}

RunBwt::RunBwt(const Bwt& bwt)
    : Bwt(is_held_as_runs(bwt) ? bwt
                               : RunBwt(std::bind_front(for_each_run, std::cref(bwt)),
                                        bwt.composition(), bwt.trust())) {}

RunBwt::RunBwt(const RunInput& runs, const Composition& whole, Trust trust)
    : RunBwt(std::make_shared<detail::RunTable>(detail::table_of_runs(runs, whole)), whole, trust) {
}

RunBwt RunBwt::from_runs(std::span<const SymbolRun> runs, Kind kind) {
  const auto input = [&](const std::function<void(const SymbolRun&)>& visit) {
    for (const SymbolRun& run : runs) visit(run);
  };
  const Composition whole = detail::composition_of_runs(input, kind);
  const auto has_another_byte = [&](const SymbolRun& run) {
    return run.is_terminator && run.byte != whole.terminator;
  };
  if (whole.strings == 0 || std::any_of(runs.begin(), runs.end(), has_another_byte))
    throw InvalidArgument("the runs must have terminators, and all of one byte");
  return RunBwt(input, whole, Trust::unverified);
}

const std::shared_ptr<const detail::RunTable>& RunBwt::table() const {
  return detail::runs_of(*this).table;
}

std::uint64_t RunBwt::size_in_bytes() const { return table()->size_in_bytes(); }

std::uint64_t RunBwt::runs() const {
  std::uint64_t count = 0;
  table()->for_each_run([&](unsigned, std::uint64_t) { ++count; });
  return count;
}

std::uint64_t RunBwt::rank(std::uint8_t symbol, std::uint64_t row) const {
  detail::require_below("bound", row, size() + 1);
  const std::uint16_t code = detail::runs_of(*this).codes.of_byte[symbol];
  return code == 0 ? 0 : table()->lf(code, row) - table()->first_row(code);
}

void RunBwt::lf(std::span<std::uint64_t> rows, std::span<std::uint8_t> symbols) const {
  if (rows.size() != symbols.size()) throw InvalidArgument("there must be a symbol for each row");
  for (const std::uint64_t row : rows) detail::require_below("row", row, size());
  const std::vector<std::uint8_t>& bytes = detail::runs_of(*this).codes.bytes;
  std::array<detail::RunStep, 128> steps;
  for (std::size_t first = 0; first < rows.size(); first += steps.size()) {
    const std::span group = rows.subspan(first, std::min(steps.size(), rows.size() - first));
    table()->step(group, steps.data());
    for (std::size_t at = 0; at < group.size(); ++at) {
      const bool ends = steps[at].code == detail::LfStep::kTerminator;
      group[at] = ends ? kNoRow : steps[at].row;
      symbols[first + at] = bytes[ends ? 0 : steps[at].code + 1];
    }
  }
}

bool is_held_as_runs(const Bwt& bwt) {
  return dynamic_cast<const detail::RunSource*>(&bwt.source()) != nullptr;
}

void for_each_run(const Bwt& bwt, const std::function<void(const SymbolRun&)>& visit) {
  if (is_held_as_runs(bwt)) {
    const detail::RunSource& source = detail::runs_of(bwt);
    return source.table->for_each_run([&](unsigned code, std::uint64_t length) {
      visit({source.codes.bytes[code], length, code == 0});
    });
  }
  const Composition& whole = bwt.composition();
  SymbolRun open{0, 0};
  const auto add = [&](std::uint8_t byte, std::uint64_t length, bool is_terminator) {
    if (length == 0) return;
    if (open.length > 0 && (byte != open.byte || is_terminator != open.is_terminator))
      visit(std::exchange(open, {0, 0}));
    open = {byte, open.length + length, is_terminator};
  };
  const bool ambiguous = whole.terminator_is_also_a_symbol();
  std::uint64_t before_terminator = ambiguous ? bwt.terminator_row().value() : RunBwt::kNoRow;
  detail::for_each_stretch(bwt.source(), [&](std::uint8_t byte, std::uint64_t length) {
    const std::uint64_t before = std::exchange(before_terminator, before_terminator - length);
    if (before >= length) return add(byte, length, !ambiguous && byte == whole.terminator);
    add(byte, before, false);
    add(byte, 1, true);
    add(byte, length - before - 1, false);
  });
  visit(open);
}

void verify(const RunBwt& bwt, const Options& options) {
  if (bwt.trust() == Trust::unverified) detail::piece_positions(*bwt.table(), options);
}

}  // namespace bwtlab

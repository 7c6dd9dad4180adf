#include <fmt/format.h>

#include <cstring>

#include "harness/job.hpp"
#include "harness/tasks/references.hpp"

namespace bwtlab::harness {
namespace {

// A file with a read buffer, for small and mostly sequential reads. Not thread-safe.
class Windowed final : public ByteSource {
 public:
  explicit Windowed(const std::filesystem::path& path) : file_(open_bytes(path)) {}

  std::uint64_t size() const override { return file_->size(); }
  void read(std::uint64_t offset, std::span<std::uint8_t> out) const override {
    constexpr std::uint64_t kWindow = 1 << 20;
    if (offset < first_) return file_->read(offset, out);
    if (offset + out.size() > first_ + held_.size()) {
      first_ = offset;
      held_.resize(std::min(size() - offset, std::max(kWindow, out.size())));
      file_->read(first_, held_);
    }
    std::memcpy(out.data(), &held_[offset - first_], out.size());
  }

 private:
  std::shared_ptr<const ByteSource> file_;
  mutable std::uint64_t first_ = 0;
  mutable std::vector<std::uint8_t> held_;
};

// Throws WrongOutput unless each record of `file` names a least value of its range of rows.
void check_ranges(const Bwt& bwt, const ByteSource& lcp, const ByteSource& file,
                  const std::string& what, unsigned width) {
  const std::uint64_t lcp_width = lcp.size() / bwt.size();
  const auto number_at = [](const ByteSource& source, std::uint64_t offset, std::uint64_t bytes) {
    std::uint64_t number = 0;
    source.read(offset, {reinterpret_cast<std::uint8_t*>(&number), bytes});
    return number;
  };
  // The least value so far since the last row of each symbol.
  std::map<int, std::uint64_t> least_since;
  std::map<int, std::uint64_t> last_end;
  std::vector<std::uint8_t> bytes;
  std::uint64_t first = 0;
  std::uint64_t runs = 0;
  for_each_run(bwt, [&](const SymbolRun& run) {
    const std::uint64_t end = first + run.length;
    std::uint64_t least = ~std::uint64_t{0};
    for (std::uint64_t row = first; row < end; row += bytes.size() / lcp_width) {
      bytes.resize(std::min<std::uint64_t>(end - row, 1 << 16) * lcp_width);
      lcp.read(row * lcp_width, bytes);
      for (std::size_t at = 0; at < bytes.size(); at += lcp_width) {
        std::uint64_t value = 0;
        std::memcpy(&value, &bytes[at], lcp_width);
        least = std::min(least, value);
      }
    }
    Interval rows{first, end};
    std::uint64_t right = least;
    if (what == "minima-with-next" && end < bwt.size())
      right = std::min(right, number_at(lcp, rows.end++ * lcp_width, lcp_width));
    if (what == "thresholds") {
      const bool follows = !run.is_terminator && last_end.contains(run.byte);
      rows = follows ? Interval{last_end[run.byte], first + 1} : Interval{0, 1};
      right = follows
                  ? std::min(least_since[run.byte], number_at(lcp, first * lcp_width, lcp_width))
                  : 0;
      for (auto& [symbol, value] : least_since) value = std::min(value, least);
      if (!run.is_terminator) least_since[run.byte] = ~std::uint64_t{0};
      if (!run.is_terminator) last_end[run.byte] = end;
    }
    const std::uint64_t offset = runs++ * (sizeof first + width);
    if (offset + sizeof first + width > file.size())
      throw WrongOutput("there are fewer values than runs");
    const std::uint64_t row = number_at(file, offset, sizeof first);
    const std::uint64_t value = number_at(file, offset + sizeof first, width);
    if (value != right || row - rows.begin >= rows.size() ||
        number_at(lcp, row * lcp_width, lcp_width) != right)
      throw WrongOutput(fmt::format("run {} has {} at row {}; its least value is {}", runs - 1,
                                    value, row, right));
    first = end;
  });
  if (runs * (sizeof first + width) != file.size())
    throw WrongOutput("there are more values than runs");
}

// Programs differ in which of several least rows they give, so there is no one right digest.
void check_per_run(const Answer& answer) {
  const Role role = role_named("run_values");
  const std::string what = answer.settings().at("per_run").text();
  const unsigned width =
      resolve_width(answer.settings().at("bytes").count(), answer.input().counts().n);
  answer.input().remembered(
      fmt::format("right {} {} {}", what, width, answer.digests().at(role)), [&] {
        // The LCP array from `wavefront` is the reference, once it has passed its own check.
        const support::ScratchFolder folder;
        run_job(find_entry("lcp", "wavefront"),
                {.inputs = {answer.input().bwt()}, .outputs = {{Role::lcp, folder / "lcp"}}});
        check_lcp(Answer(answer.input(), {}, {{Role::lcp, folder / "lcp"}}));
        check_ranges(answer.bwt(), Windowed(folder / "lcp"), Windowed(answer.file(role)), what,
                     width);
        return "yes";
      });
}

[[gnu::init_priority(kFirstTask + 17)]] const TaskRegistration kPerRunTask({
    .name = "lcp-per-run",
    .outputs = {role_named("run_values")},
    .parameters = {{.name = "per_run",
                    .help = "which value is found for each run",
                    .default_word = "minima",
                    .words = {"minima", "minima-with-next", "thresholds"},
                    .shown_as = "{}"},
                   bytes_parameter(),
                   run_length_parameter()},
    .inputs = {Role::bwt},
    .summary = "a least LCP value and its row for each run of the BWT",
    .check = check_per_run,
});

}  // namespace
}  // namespace bwtlab::harness

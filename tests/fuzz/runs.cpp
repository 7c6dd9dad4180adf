// A run-length BWT, ours or another program's. If it is one, the methods on runs agree with the
// plain ones. If it is none but claims to be, they may fail, but not crash.
#include "bwtlab/bwtlab.hpp"
#include "bwtlab/interop/run_dialects.hpp"
#include "runs/run_input.hpp"
#include "tests/fuzz/fuzzing.hpp"

namespace bwtlab::fuzz {
namespace {

constexpr std::uint64_t kMostRows = 1 << 14;

std::optional<Bwt> read_any(std::string_view input) {
  const unsigned form = take_choice(input, 5);
  if (form >= 2) {
    const auto file = view_source(input);
    if (form == 2) return read_fmd(*file, "ACGNT", kMostRows);
    if (form == 3) return read_grlbwt(*file, {}, kMostRows);
    return read_heads(*view_source(input.substr(0, input.size() / 6)),
                      *view_source(input.substr(input.size() / 6)), {}, kMostRows);
  }
  if (claims_many_rows(input, 3 + 256)) return std::nullopt;
  return read_bwt(MemoryFile(form == 0 ? resealed(std::string(input)) : std::string(input)).path());
}

}  // namespace

void try_input(std::string_view input) {
  const std::optional<Bwt> read = read_any(input);
  if (!read || read->size() > kMostRows || !is_held_as_runs(*read)) return;
  const RunBwt bwt(*read);
  const Config on_runs{.threads = 1, .method = Method::runs};
  const Config plain{.threads = 1, .method = Method::plain};
  build_lcp_per_run(bwt, PerRun::thresholds, on_runs);
  const IntArray lcp = build_lcp(bwt, on_runs);
  require_success([&] {
    require(lcp.to_vector() == build_lcp(bwt, plain).to_vector());
    const Text text = invert(bwt, on_runs);
    require(
        build_bwt(text, {.threads = 1, .method = Method::parsing, .parsing = {2, 3, 4}}).str() ==
        bwt.str());
    require(build_bwt(text, {.threads = 1, .method = Method::batches}).str() == bwt.str());
  });
}

}  // namespace bwtlab::fuzz

#include "harness/budget.hpp"

#include <fmt/format.h>

#include "bwtlab/core/detail/bits.hpp"
#include "bwtlab/core/error.hpp"
#include "harness/probes.hpp"

namespace bwtlab::harness {
namespace {

constexpr std::uint64_t kMebibyte = 1 << 20;

// What the process holds already, and will add in code, stacks and the buffer for its output.
std::uint64_t overhead() { return peak_rss_bytes().value_or(0) + 3 * kMebibyte; }

}  // namespace

Parameter memory_parameter() {
  return {.name = "memory", .help = "a cap on the whole process, in bytes; 0 for none", .least = 1};
}

std::vector<Parameter> budget_parameters() {
  return {{.name = "k",
           .help = "symbols added at a time; 0 leaves it to the others, or the entry",
           .least = 1},
          {.name = "epsilon",
           .help = "working bytes a symbol, beyond input and output; 0 for no limit",
           .least = 1e-6,
           .most = 1e6,
           .whole = false},
          memory_parameter()};
}

void require_memory(const Job& job, std::uint64_t bytes) {
  const std::uint64_t cap = job.count("memory");
  const std::uint64_t needed = overhead() + bytes;
  if (cap == 0 || needed <= cap) return;
  // One more, since the process's own size differs a little from run to run.
  throw Unsupported(
      fmt::format("this needs more memory than was allowed: the least that works is --memory {}M",
                  detail::ceil_div(needed, kMebibyte) + 1));
}

std::uint64_t choose_k(const Job& job, std::uint64_t most_k,
                       const std::function<std::uint64_t(std::uint64_t)>& bytes_for) {
  if (job.count("k") > 0) {
    if (job.number("epsilon") > 0)
      throw InvalidArgument("k and epsilon say the same: give only one");
    require_memory(job, bytes_for(job.count("k")));
    return job.count("k");
  }
  if (job.number("epsilon") == 0 && job.count("memory") == 0) return 0;
  const std::uint64_t n = job.composition().size();
  // Every batch is a pass over the BWT, so with many more of them a cap would not be worth meeting.
  constexpr std::uint64_t kMostPasses = 2048;
  std::uint64_t k = job.number("epsilon") > 0 ? 1 : n / kMostPasses + 1;
  require_memory(job, bytes_for(k));

  std::uint64_t allowed = ~std::uint64_t{0};
  if (job.count("memory") > 0)
    allowed = job.count("memory") - std::min(job.count("memory"), overhead());
  if (job.number("epsilon") > 0) {
    allowed = std::min(allowed, bytes_for(1) + static_cast<std::uint64_t>(job.number("epsilon") *
                                                                          static_cast<double>(n)));
  }
  for (std::uint64_t step = std::bit_floor(most_k); step > 0; step /= 2) {
    if (k + step <= most_k && bytes_for(k + step) <= allowed) k += step;
  }
  return k;
}

}  // namespace bwtlab::harness

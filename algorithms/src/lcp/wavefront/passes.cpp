#include "lcp/wavefront/passes.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "lcp/digit_planes.hpp"

namespace bwtlab::detail {

LcpPasses::LcpPasses(const Composition& whole, Sweeps sweeps, const Options& options,
                     std::uint64_t held_bytes)
    : whole_(whole),
      n_(whole.size()),
      sweeps_(sweeps),
      most_threads_(options.thread_count()),
      // No array is near 2^62 bytes, and the sum must not wrap.
      room_(held_bytes == 0 || held_bytes >> 62 != 0 ? 0
                                                     : held_bytes + stack_bytes(whole, options)),
      value_bytes_(std::min(resolve_width(options.bytes, n_), width_for(n_ - 1))),
      longest_chain_(n_) {}

LcpPass LcpPasses::next() const {
  if (room_ == 0) return {{0, n_}, value_bytes_, most_threads_, sweeps_};
  LcpPass best = on_threads(most_threads_);
  for (unsigned threads = most_threads_ - 1; threads > 0; --threads) {
    const LcpPass other = on_threads(threads);
    if (time_left(other) < time_left(best)) best = other;
  }
  return best;
}

void LcpPasses::finish(const LcpPass& pass, WrittenRows written) {
  assert(pass.block.first == first_ && pass.block.size <= n_ - first_);
  first_ += pass.block.size;
  longest_chain_ = written.largest_value;
  value_bytes_ = width_for(written.largest_value);
  thread_bytes_ = std::max(thread_bytes_, written.thread_bytes);
  measured_threads_ = std::max(measured_threads_, pass.threads);
}

std::uint64_t LcpPasses::stacks_of(unsigned threads) const {
  const Options options{.threads = threads};
  if (measured_threads_ == 0) return stack_bytes(whole_, options);
  // With fewer threads, one may have to stack the nodes that several shared.
  return stack_bytes(whole_, options, thread_bytes_ * ceil_div(measured_threads_, threads));
}

LcpPass LcpPasses::on_threads(unsigned threads) const {
  const std::uint64_t held = room_ - std::min(room_, stacks_of(threads));
  std::uint64_t rows = std::max<std::uint64_t>(1, held / value_bytes_);
  // Whole pages can be written past the page cache.
  if (rows < n_ - first_ && rows > kMarginRows) rows -= rows % kMarginRows;
  const bool can_sweep = first_ == 0 && held >= n_ * value_bytes_ + sweep_bytes(n_);
  const RowBlock block{first_, std::min(rows, n_ - first_)};
  return {block, value_bytes_, threads, can_sweep ? sweeps_ : Sweeps::off};
}

// The unit is the time that one thread takes for one row, outside chains.
double LcpPasses::time_left(const LcpPass& pass) const {
  // All three were measured on 20 million bases of a human chromosome, with and without a gap.
  constexpr double kChainNode = 4;
  constexpr double kGainOfAThread = 0.7;
  constexpr double kGainOfSweeps = 2;
  const bool sweeps = pass.sweeps == Sweeps::allowed && fits_dna_blocks(whole_);
  const double speed = (1 + kGainOfAThread * (pass.threads - 1)) * (sweeps ? kGainOfSweeps : 1);
  const auto n = static_cast<double>(n_);
  const double blocks = static_cast<double>(n_ - first_) / static_cast<double>(pass.block.size);
  // The blocks after the first will have another size, so any row that it leaves may add a pass.
  const double passes = first_ == 0 && blocks > 2 ? blocks : std::ceil(blocks);
  return passes * (kChainNode * static_cast<double>(longest_chain_) + n / speed);
}

}  // namespace bwtlab::detail

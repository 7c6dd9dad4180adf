#include "bwtlab/core/int_array.hpp"
#include "lcp/digit_planes.hpp"
#include "lcp/wavefront/lcp_methods.hpp"
#include "lcp/wavefront/passes.hpp"
#include "lf_walks/verified_rank.hpp"

#include "lcp/wavefront/lcp_writer-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// An LcpWriter for values in digits. `Partial` if the block lacks some of the BWT's rows.
template <class Digit, bool Partial>
class DigitWriter {
 public:
  explicit DigitWriter(const Digits<Digit>& digits)
      : reach_{digits.block.first - kMarginRows, digits.block.size + kMarginRows},
        low_(digits.low - (Partial ? kMarginRows : 0)),
        high_(digits.high) {}

  std::uint64_t largest() const { return largest_; }

  HWY_INLINE void prefetch(std::uint64_t row) const {
    __builtin_prefetch(low_ + (Partial ? reach_.index(row) : row), 1);
  }

  HWY_INLINE std::uint64_t visit(NarrowNode<1> node) {
    if (Partial && !reach_.holds(node.first_row())) {
      largest_ = std::max(largest_, node.depth);
      return count_ones(node.boundaries());
    }
    if (Partial) node.begin[0] -= reach_.first;
    if (HWY_UNLIKELY(node.depth > usual_)) {
      largest_ = std::max(largest_, node.depth);
      usual_ = std::min(largest_, low_bits(kBits));
      for (std::uint32_t rest = node.boundaries(); rest != 0; rest &= rest - 1)
        store_high(node.first_row() + lowest_bit(rest), node.depth);
    }
    return LcpWriter(low_).visit(node);
  }

  HWY_INLINE std::uint64_t visit(const WideNode<1>& node) {
    largest_ = std::max(largest_, node.depth);
    node.for_each_boundary([&](std::uint64_t row) HWY_ATTR {
      if (Partial && !reach_.holds(row)) return;
      const std::uint64_t at = Partial ? row - reach_.first : row;
      low_[at] = static_cast<Digit>(node.depth);
      store_high(at, node.depth);
    });
    return node.children() - 1;
  }

 private:
  static constexpr unsigned kBits = DigitPlanes<Digit>::kBits;

  // `at` is an index of `low_`, which starts at the margin only if `Partial`.
  HWY_INLINE void store_high(std::uint64_t at, std::uint64_t value) const {
    for (std::size_t plane = 0; (value >>= kBits) != 0 && plane < high_.size(); ++plane)
      high_[plane][at + (Partial ? 0 : kMarginRows)] = static_cast<Digit>(value);
  }

  // The rows at which a node that reaches into the block may start.
  RowBlock reach_;
  Digit* low_;
  std::span<Buffer<Digit>> high_;
  std::uint64_t largest_ = 0;
  // A value up to this has one digit and is no new maximum, so one comparison tests for both.
  std::uint64_t usual_ = 0;
};

// The largest value is that of all rows, in the block or not.
template <class Digit>
WrittenRows write_digits(const AnyRank& rank, const Digits<Digit>& digits,
                         const WavefrontSettings& settings, const Options& options) {
  const auto write = [&](const auto& writer)
                         HWY_ATTR { return write_all_rows<1>({&rank}, writer, settings, options); };
  // A stream's digits have 1 or 2 bytes, so wider ones are a plain array.
  if constexpr (sizeof(Digit) > 2) {
    return write(LcpWriter(digits.low));
  } else {
    return digits.block.size < alphabet_of(rank).rows() ? write(DigitWriter<Digit, true>(digits))
                                                        : write(DigitWriter<Digit, false>(digits));
  }
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {
namespace detail {
namespace {

// One traversal. Throws Unsupported unless all values of the BWT fit in `width` bytes.
template <class Digit>
WrittenRows fill_block(const AnyRank& rank, const Digits<Digit>& digits, unsigned width,
                       Sweeps sweeps, std::uint64_t batch, const Options& options) {
  HeadStart start = head_start<1>({&rank}, sweeps, digits.low, options);
  const WrittenRows written =
      BWTLAB_DISPATCH(write_digits<Digit>)(rank, digits, start.settings(batch), options);
  require_fit("LCP", written.largest_value, width);
  return written;
}

}  // namespace

IntArray find_lcp(const Bwt& bwt, Sweeps sweeps, const Options& options, std::uint64_t batch) {
  require_batch(batch);
  IntArray lcp(bwt.size(), resolve_width(options.bytes, bwt.size()));
  const AnyRank rank = build_verified_rank(bwt, options);
  lcp.with_values([&]<class Value>(Value* values) {
    fill_block<Value>(rank, {{0, bwt.size()}, values}, lcp.width(), sweeps, batch, options);
  });
  return lcp;
}

void stream_lcp(const Bwt& bwt, const TakeBytes& take, Sweeps sweeps, const Options& options,
                std::uint64_t held_bytes, std::uint64_t batch) {
  require_batch(batch);
  const std::uint64_t n = bwt.size();
  const unsigned width = resolve_width(options.bytes, n);
  const AnyRank rank = build_verified_rank(bwt, options);
  const bool short_strings = n / bwt.composition().strings <= 256;
  for (LcpPasses passes(bwt.composition(), sweeps, options, held_bytes); !passes.is_done();) {
    const LcpPass pass = passes.next();
    Options own = options;
    own.threads = pass.threads;
    const auto run = [&]<class Digit>(DigitPlanes<Digit> values) {
      const WrittenRows written = fill_block(rank, values.digits(), width, pass.sweeps, batch, own);
      options.begin_phase("write");
      values.give(written.largest_value, width, take, options.thread_count());
      return written;
    };
    passes.finish(pass, pass.value_bytes == 1 || short_strings
                            ? run(DigitPlanes<std::uint8_t>(pass.block, pass.value_bytes))
                            : run(DigitPlanes<std::uint16_t>(pass.block, pass.value_bytes)));
  }
}

}  // namespace detail

IntArray lcp_wavefront(const Bwt& bwt, const Options& options, std::uint64_t batch) {
  return detail::find_lcp(bwt, detail::Sweeps::off, options, batch);
}

void stream_lcp_wavefront(const Bwt& bwt, const TakeBytes& take, const Options& options,
                          std::uint64_t held_bytes, std::uint64_t batch) {
  detail::stream_lcp(bwt, take, detail::Sweeps::off, options, held_bytes, batch);
}

std::uint64_t lcp_wavefront_bytes(const Composition& composition, const Options& options) {
  const std::uint64_t n = composition.size();
  return n * resolve_width(options.bytes, n) + detail::rank_bytes(composition, options) +
         detail::stack_bytes(composition, options);
}

std::uint64_t stream_lcp_wavefront_bytes(const Composition& composition, const Options& options) {
  const std::uint64_t n = composition.size();
  const unsigned width = resolve_width(options.bytes, n);
  return lcp_wavefront_bytes(composition, options) - n * width + 2 * detail::kMarginRows * width +
         (width == 1 ? 0 : std::min(detail::kWidenedBytes, n * width));
}

}  // namespace bwtlab
#endif

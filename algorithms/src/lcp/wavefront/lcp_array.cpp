#include "bwtlab/core/int_array.hpp"
#include "lcp/digit_planes.hpp"
#include "lcp/findings.hpp"
#include "lcp/wavefront/children.hpp"
#include "lcp/wavefront/lcp_methods.hpp"
#include "lcp/wavefront/passes.hpp"
#include "lcp/wavefront/wavefront.hpp"
#include "lf_walks/verified_rank.hpp"

#include "lcp/wavefront/lcp_writer-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

// `Partial` if the planes hold only some of the rows.
template <class Digit, bool Partial>
class DigitWriter {
 public:
  explicit DigitWriter(DigitPlanes<Digit>& values)
      : reach_(values.reach()),
        low_(values.planes()[0].data()),
        high_(values.planes().subspan(1)) {}

  std::uint64_t largest() const { return largest_; }

  HWY_INLINE void prefetch(std::uint64_t row) const {
    __builtin_prefetch(low_ + (Partial ? reach_.index(row) : row + kMarginRows), 1);
  }

  HWY_INLINE std::uint64_t visit(NarrowNode<1> node) {
    if (Partial && !reach_.holds(node.first_row())) {
      largest_ = std::max(largest_, node.depth);
      return count_ones(node.boundaries());
    }
    node.begin[0] += Partial ? -reach_.first : kMarginRows;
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
      if (!reach_.holds(row)) return;
      low_[row - reach_.first] = static_cast<Digit>(node.depth);
      store_high(row - reach_.first, node.depth);
    });
    return node.children() - 1;
  }

 private:
  static constexpr unsigned kBits = DigitPlanes<Digit>::kBits;

  HWY_INLINE void store_high(std::uint64_t at, std::uint64_t value) const {
    for (std::size_t plane = 0; (value >>= kBits) != 0 && plane < high_.size(); ++plane)
      high_[plane][at] = static_cast<Digit>(value);
  }

  RowBlock reach_;
  Digit* low_;
  std::span<Buffer<Digit>> high_;
  std::uint64_t largest_ = 0;
  // Values up to this are no record, and have one digit.
  std::uint64_t usual_ = 0;
};

// The largest value is that of all rows.
template <class Digit>
WrittenRows fill_planes(const AnyRank& rank, DigitPlanes<Digit>& values,
                        const WavefrontSettings& settings, const Options& options) {
  return values.rows() < alphabet_of(rank).rows()
             ? write_all_rows(rank, DigitWriter<Digit, true>(values), settings, options)
             : write_all_rows(rank, DigitWriter<Digit, false>(values), settings, options);
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab {

void detail::stream_lcp(const Bwt& bwt, const TakeBytes& take, Sweeps sweeps,
                        const Options& options, std::uint64_t held_bytes, std::uint64_t batch) {
  require_batch(batch);
  const std::uint64_t n = bwt.size();
  const unsigned width = resolve_width(options.bytes, n);
  const AnyRank rank = build_verified_rank(bwt, options);
  const bool short_strings = n / bwt.composition().strings <= 256;
  for (LcpPasses planner(bwt.composition(), sweeps, options, held_bytes); !planner.is_done();) {
    const LcpPass pass = planner.next();
    Options own = options;
    own.threads = pass.threads;
    const auto run = [&]<class Digit>(DigitPlanes<Digit> values) {
      HeadStart start =
          head_start<1>({&rank}, pass.sweeps, values.planes()[0].data() + kMarginRows, own);
      const WrittenRows written =
          BWTLAB_DISPATCH(fill_planes<Digit>)(rank, values, start.settings(batch), own);
      require_fit("LCP", written.largest_value, width);
      options.begin_phase("write");
      values.give(written.largest_value, width, take, options.thread_count());
      return written;
    };
    planner.finish(pass, pass.value_bytes == 1 || short_strings
                             ? run(DigitPlanes<std::uint8_t>(pass.block, pass.value_bytes))
                             : run(DigitPlanes<std::uint16_t>(pass.block, pass.value_bytes)));
  }
}

void stream_lcp_wavefront(const Bwt& bwt, const TakeBytes& take, const Options& options,
                          std::uint64_t held_bytes, std::uint64_t batch) {
  detail::stream_lcp(bwt, take, detail::Sweeps::off, options, held_bytes, batch);
}

std::uint64_t stream_lcp_wavefront_bytes(const Composition& composition, const Options& options) {
  const std::uint64_t n = composition.size();
  const unsigned width = resolve_width(options.bytes, n);
  return lcp_wavefront_bytes(composition, options) - n * width + 2 * detail::kMarginRows * width +
         (width == 1 ? 0 : std::min(detail::kWidenedBytes, n * width));
}

}  // namespace bwtlab
#endif

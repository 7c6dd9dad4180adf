// Induced sorting without a suffix array, after Okanohara and Sadakane (SPIRE 2009). A scan in
// increasing row order induces the L-type suffixes: for each suffix i, it pushes i - 1 to the queue
// of its first code. A scan in decreasing order induces the S-type suffixes. Only queued suffixes
// are stored, one for each LMS suffix.
#include "bwt/induced/scans.hpp"

#include <numeric>

#include "bwt/induced/paged_queues.hpp"
#include "bwtlab/core/detail/changed_input.hpp"
#include "bwtlab/core/parallel.hpp"
#include "core/translate.hpp"

#include "bwt/induced/common_prefix-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bwtlab::detail::HWY_NAMESPACE {

constexpr std::size_t kFetchedAhead = 48;

void fetch_codes(const std::uint8_t* text, std::span<const std::uint32_t> positions,
                 std::uint8_t* codes) {
  const std::uint8_t* const before = text - 1;
  std::size_t at = 0;
#pragma GCC unroll 4
  for (; at + kFetchedAhead < positions.size(); ++at) {
    __builtin_prefetch(before + positions[at + kFetchedAhead]);
    codes[at] = before[positions[at]];
  }
  for (; at < positions.size(); ++at) codes[at] = before[positions[at]];
}

// fetch_codes, and the LCP of each suffix with its predecessor in `positions`, from index -1 on.
// Returns the sum of the values. They are wrong if that exceeds `allowed`.
std::uint64_t fetch_and_compare(const std::uint8_t* text, std::span<const std::uint32_t> positions,
                                std::uint8_t* codes, std::uint32_t* values, std::uint64_t allowed) {
  std::uint64_t compared = 0;
  const std::uint8_t* other = text + positions.data()[-1];
  for (std::size_t at = 0; at < positions.size(); ++at) {
    const std::uint8_t* const coming =
        text + positions[std::min(at + kFetchedAhead / 2, positions.size() - 1)];
    __builtin_prefetch(coming - 1);
    __builtin_prefetch(coming + kCompared - 1);
    const std::uint8_t* const own = text + positions[at];
    codes[at] = own[-1];
    std::uint32_t depth = 0;
    unsigned common = 0;
    while ((common = common_codes(own + depth, other + depth)) >= kCompared && compared <= allowed)
      depth += kCompared;
    compared += values[at] = depth + common;
    other = own;
  }
  return compared;
}

}  // namespace bwtlab::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bwtlab::detail {
namespace {

constexpr std::uint32_t kPageRows = PagedQueues::kPageSlots * sizeof(std::uint32_t);
constexpr std::uint64_t kPart = 2 << 10;
// Extra threads only fetch codes. More would wait for the one thread that fills the queues.
constexpr unsigned kMostScanThreads = 8;

// The threads synchronise after each batch.
std::uint64_t batch_size(unsigned threads) { return threads == 1 ? 8 * kPart : 64 * kPart; }

// The BWT, stored as codes in pages that the queues have freed.
class PagedRows final : public ByteSource {
 public:
  static constexpr std::uint32_t kNoPage = ~0U;

  PagedRows(std::uint64_t rows, const SymbolCodes& codes)
      : rows_(rows), pages_(ceil_div(rows, kPageRows), kNoPage) {
    std::ranges::copy(codes.bytes, byte_of_.begin());
  }

  std::uint64_t size() const override { return rows_; }

  void write(std::uint64_t row, Bytes codes, PagedQueues& queues) {
    for (std::size_t done = 0, count = 0; done < codes.size(); done += count, row += count) {
      std::uint32_t& page = pages_[row / kPageRows];
      if (page == kNoPage) page = queues.new_page();
      count = std::min(codes.size() - done, kPageRows - row % kPageRows);
      std::copy_n(&codes[done], count,
                  reinterpret_cast<std::uint8_t*>(queues.slots() + page) + row % kPageRows);
    }
  }

  void keep(Buffer<std::uint32_t> slots) { slots_ = std::move(slots); }

  void read(std::uint64_t row, std::span<std::uint8_t> out) const override {
    for (std::size_t done = 0, count = 0; done < out.size(); done += count, row += count) {
      const auto* const page =
          reinterpret_cast<const std::uint8_t*>(&slots_[pages_[row / kPageRows]]);
      count = std::min(out.size() - done, kPageRows - row % kPageRows);
      std::copy_n(page + row % kPageRows, count, &out[done]);
    }
    translate_bytes(out, byte_of_);
  }

 private:
  std::uint64_t rows_;
  ByteTable byte_of_{};
  std::vector<std::uint32_t> pages_;
  Buffer<std::uint32_t> slots_;
};

class Scanner {
 public:
  Scanner(const CodedText& text, const Composition& composition, LmsSuffixes& lms, ComparedLcp* lcp,
          unsigned threads)
      : text_(text),
        lms_starts_(lms.starts),
        lcp_(lcp),
        threads_(std::min(threads, kMostScanThreads)),
        queues_(std::move(lms.slots), lms.size(), text.codes().size()),
        rows_(std::make_shared<PagedRows>(text.size(), text.codes())),
        positions_(std::min(text.size(), batch_size(threads)) + 1),
        codes_(positions_.size()),
        values_(lcp == nullptr ? 0 : positions_.size()) {
    std::uint64_t row = 0;
    for (unsigned code = 0; code < text.codes().size(); ++code) {
      const std::uint64_t first = row;
      row += code == 0 ? composition.strings : composition.counts[text.codes().bytes[code]];
      buckets_.push_back({first, row, no_suffix(), 0});
    }
  }

  void induce_l_type() {
    scan_terminators();
    for (unsigned code = 1; code < buckets_.size(); ++code) {
      Bucket& bucket = buckets_[code];
      for (unsigned before = 1; before < buckets_.size(); ++before)
        queue_of_[before] = before >= code ? before : PagedQueues::kStack;
      bucket.stacked_before = queues_.given(PagedQueues::kStack);
      positions_[0] = no_suffix();
      for (Batch batch; !(batch = queues_.pop_front(code, room())).empty();)
        bucket.first += write_rows(batch, bucket, bucket.first, false);
      bucket.last_l_type = positions_[0];

      constexpr std::uint32_t kPage = PagedQueues::kPageSlots;
      const std::uint32_t end = lms_starts_[(code + 1) * buckets_.size()];
      for (std::uint32_t at = lms_starts_[code * buckets_.size()]; at < end;) {
        const Batch batch(queues_.slots() + at, std::min<std::size_t>(room().size(), end - at));
        induce_from(batch, false);
        for (std::uint32_t page = at / kPage; page < (at + batch.size()) / kPage; ++page)
          queues_.give_back(page * kPage);
        at += batch.size();
      }
    }
  }

  void induce_s_type() {
    std::uint64_t stacked = queues_.given(PagedQueues::kStack);
    for (unsigned code = buckets_.size() - 1; code > 0; --code) {
      Bucket& bucket = buckets_[code];
      for (unsigned before = 1; before < buckets_.size(); ++before)
        queue_of_[before] = before <= code ? before : PagedQueues::kBin;
      positions_[0] = no_suffix();
      for (Batch batch; !(batch = queues_.pop_front(code, room())).empty();)
        bucket.end -= write_rows(batch, bucket, bucket.end - batch.size(), true);
      if (bucket.first != bucket.end) throw_changed_while_read("the text");
      if (is_comparing()) {
        // The bucket's smallest S-type suffix follows its largest L-type suffix.
        positions_[1] = bucket.last_l_type;
        fetch(room().first(1), 0, true);
        keep_values(bucket.first, 1, false);
      }
      while (stacked > bucket.stacked_before) {
        const Batch batch = room().first(std::min(room().size(), stacked - bucket.stacked_before));
        queues_.pop_back(batch);
        stacked -= batch.size();
        for (std::uint32_t& position : batch) ++position;
        induce_from(batch, false);
      }
    }
  }

  Bwt finish(const Composition& composition) {
    rows_->keep(queues_.release());
    return {rows_, composition, Trust::verified,
            composition.strings == 1 ? std::optional(terminator_row_) : std::nullopt};
  }

 private:
  using Batch = std::span<std::uint32_t>;

  struct Bucket {
    // The bucket's rows that are not written yet.
    std::uint64_t first;
    std::uint64_t end;
    std::uint32_t last_l_type;
    // The stack's height before this bucket. It holds S-type suffixes before L-type ones.
    std::uint64_t stacked_before;
  };

  // The last terminator, whose LCP with any other suffix is 0.
  std::uint32_t no_suffix() const { return text_.size() - 1; }
  // The buffer for a batch. positions_[0], just before it, holds the last suffix written.
  Batch room() { return std::span(positions_).subspan(1); }
  bool is_comparing() const { return lcp_ != nullptr && !lcp_->is_given_up(); }

  void scan_terminators() {
    std::iota(queue_of_.begin(), queue_of_.end(), 0);
    queue_of_[0] = PagedQueues::kBin;
    const std::string_view codes = as_chars({text_.data(), text_.size()});
    Bucket& bucket = buckets_[0];
    for (std::size_t next = 0; next < codes.size();) {
      std::size_t count = 0;
      for (; count < room().size() && next < codes.size(); ++next)
        room()[count++] = next = codes.find('\0', next);
      positions_[0] = no_suffix();
      bucket.first += write_rows(room().first(count), bucket, bucket.first, false);
    }
    if (bucket.first != bucket.end) throw_changed_while_read("the text");
  }

  // Fills codes_ from index `first`, and values_ too if `compares`. Thread-safe.
  void fetch(Batch batch, std::size_t first, bool compares) {
    if (!compares) return BWTLAB_DISPATCH(fetch_codes)(text_.data(), batch, &codes_[first]);
    const std::uint64_t left =
        lcp_->allowed - std::min<std::uint64_t>(lcp_->allowed, lcp_->compared);
    lcp_->compared += BWTLAB_DISPATCH(fetch_and_compare)(text_.data(), batch, &codes_[first],
                                                         &values_[first], left);
  }

  // Only thread 0 fills the queues. It also fetches codes while the next part is not ready.
  void induce_from(Batch batch, bool compares) {
    const std::size_t parts = threads_ == 1 ? 1 : ceil_div(batch.size(), kPart);
    const std::size_t part_size = ceil_div(batch.size(), parts);
    const auto part_of = [&](std::size_t part) {
      return batch.subspan(part * part_size, std::min(part_size, batch.size() - part * part_size));
    };
    std::size_t pushed = 0;
    const auto push = [&] {
      queues_.push_before(part_of(pushed), &codes_[pushed * part_size], queue_of_);
      ++pushed;
    };
    if (parts == 1) {
      fetch(batch, 0, compares);
    } else {
      std::vector<std::atomic<bool>> is_ready(parts);
      parallel_for(threads_, parts, [&](std::uint64_t part, unsigned thread) {
        fetch(part_of(part), part * part_size, compares);
        is_ready[part] = true;
        while (thread == 0 && pushed < parts && is_ready[pushed]) push();
      });
    }
    while (pushed < parts) push();
  }

  // Writes the batch's rows from `row` on, and induces from its suffixes. Returns their number.
  std::uint64_t write_rows(Batch batch, const Bucket& bucket, std::uint64_t row, bool is_reversed) {
    if (batch.size() > bucket.end - bucket.first) throw_changed_while_read("the text");
    const bool compares = is_comparing();
    induce_from(batch, compares);
    positions_[0] = batch.back();
    const std::span codes(codes_.data(), batch.size());
    if (is_reversed) std::ranges::reverse(codes);
    rows_->write(row, codes, queues_);
    if (const std::size_t at = as_chars(codes).find('\0'); at != std::string_view::npos)
      terminator_row_ = row + at;
    // An LCP value belongs to the later of its two rows.
    if (compares) keep_values(row + (is_reversed ? 1 : 0), batch.size(), is_reversed);
    return batch.size();
  }

  void keep_values(std::uint64_t row, std::size_t count, bool is_reversed) {
    const std::span values(values_.data(), count);
    if (is_reversed) std::ranges::reverse(values);
    const std::span planes = lcp_->values.planes();
    std::ranges::copy(values, &planes[0][kMarginRows + row]);
    std::uint32_t largest = 0;
    for (const std::uint32_t value : values) largest = std::max(largest, value);
    lcp_->largest = std::max<std::uint64_t>(lcp_->largest, largest);
    for (unsigned plane = 1; plane < planes.size() && largest >> 8 * plane != 0; ++plane) {
      for (std::size_t at = 0; at < count; ++at) {
        if (values[at] >> 8 * plane != 0)
          planes[plane][kMarginRows + row + at] = values[at] >> 8 * plane;
      }
    }
  }

  const CodedText& text_;
  const std::vector<std::uint32_t>& lms_starts_;
  ComparedLcp* lcp_;
  unsigned threads_;
  PagedQueues queues_;
  std::shared_ptr<PagedRows> rows_;
  std::vector<Bucket> buckets_;
  std::array<std::uint16_t, 256> queue_of_{};
  std::vector<std::uint32_t> positions_;
  std::vector<std::uint8_t> codes_;
  std::vector<std::uint32_t> values_;
  std::uint64_t terminator_row_ = 0;
};

}  // namespace

std::uint64_t scan_bytes(std::uint64_t n, unsigned threads) {
  // A batch, and the lists of pages.
  return 9 * batch_size(threads) + n / 64;
}

Bwt induce_rows(const CodedText& text, const Composition& composition, LmsSuffixes lms,
                ComparedLcp* lcp, unsigned threads) {
  lms.marks = BitVector();
  Scanner scanner(text, composition, lms, lcp, threads);
  scanner.induce_l_type();
  scanner.induce_s_type();
  return scanner.finish(composition);
}

}  // namespace bwtlab::detail
#endif

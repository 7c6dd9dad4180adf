// libdivsufsort and libsais give a text's BWT as the n - 1 symbols alone, with the terminator's row
// as the "primary index". These wrap their in-place calls.
#pragma once

#include <algorithm>
#include <cstdint>
#include <new>

#include "bwtlab/transform/detail/cells.hpp"
#include "bwtlab/transform/verify.hpp"

namespace bwtlab::baselines {

/// Arguments are always valid here, so a negative status can only mean a failed allocation.
template <class Status>
Status checked(Status status) {
  if (status < 0) throw std::bad_alloc();
  return status;
}

/// `transform(bytes, workspace, length)` returns the primary index.
template <class Index, class Transform>
Bwt transform_one_string(const Text& text, Transform&& transform) {
  detail::Cells bytes = detail::load(text.source());
  const auto length = static_cast<Index>(text.size() - 1);
  const std::uint64_t row =
      checked(transform(bytes.data(), detail::Buffer<Index>(text.size()).data(), length));
  std::rotate(&bytes[row], &bytes[length], bytes.end());
  return detail::as_bwt(std::move(bytes), text, row);
}

/// `invert(bytes, workspace, length, primary_index)` returns a status.
template <class Index, class Invert>
Text invert_one_string(const Bwt& bwt, const Options& options, Invert&& invert) {
  // Neither library checks that it was given a BWT.
  verify(bwt, options);
  detail::Cells bytes = detail::load(bwt.source());
  options.begin_phase("invert");
  const std::uint64_t row = detail::terminator_row(bwt, bytes);
  std::rotate(&bytes[row], &bytes[row] + 1, bytes.end());
  const auto length = static_cast<Index>(bwt.size() - 1);
  if (length > 1)
    checked(invert(bytes.data(), detail::Buffer<Index>(bwt.size()).data(), length,
                   static_cast<Index>(row)));
  return detail::as_text(std::move(bytes), bwt);
}

}  // namespace bwtlab::baselines

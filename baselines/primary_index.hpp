// libdivsufsort and libsais give a text's BWT as the n - 1 symbols alone, with the terminator's row
// as the "primary index". These wrap their in-place calls.
#pragma once

#include <algorithm>
#include <cstdint>
#include <new>

#include "bwtlab/transform/cells.hpp"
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
  Cells bytes = load(text.source());
  const auto length = static_cast<Index>(text.size() - 1);
  const std::uint64_t row =
      checked(transform(bytes.data(), Buffer<Index>(text.size()).data(), length));
  std::rotate(&bytes[row], &bytes[length], bytes.end());
  return as_bwt(std::move(bytes), text, row);
}

/// `invert(bytes, workspace, length, primary_index)` returns a status.
template <class Index, class Invert>
Text invert_one_string(const Bwt& bwt, const Options& options, Invert&& invert) {
  // Neither library checks that it was given a BWT.
  verify(bwt, options);
  Cells bytes = load(bwt.source());
  options.begin_phase("invert");
  const std::uint64_t row = terminator_row(bwt, bytes);
  std::rotate(&bytes[row], &bytes[row] + 1, bytes.end());
  const auto length = static_cast<Index>(bwt.size() - 1);
  if (length > 1)
    checked(
        invert(bytes.data(), Buffer<Index>(bwt.size()).data(), length, static_cast<Index>(row)));
  return as_text(std::move(bytes), bwt);
}

}  // namespace bwtlab::baselines

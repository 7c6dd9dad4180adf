#pragma once

namespace bwtlab::detail {

/// Whether PDEP takes a few cycles. Up to Zen 2, AMD runs it as microcode, at several cycles for
/// each bit of its mask.
bool has_fast_deposit();

/// Lets tests take either path on any processor.
void assume_fast_deposit(bool fast);

}  // namespace bwtlab::detail

// The instruction sets that Highway compiles for. Include it before any Highway header.
#pragma once

#include "bwtlab/core/instruction_set.hpp"

// Highway 1.0 builds its vector popcount target only on request.
#define HWY_WANT_AVX3_DL
// GCC before 16 miscompiles Highway's emulated vectors, which some versions of Highway still use.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 16 && !defined(HWY_BROKEN_EMU128)
#define HWY_BROKEN_EMU128 1
#endif
#define HWY_DISABLED_TARGETS (~(HWY_AVX3_DL | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#ifdef BWTLAB_ONLY_TARGET
#define HWY_COMPILE_ONLY_STATIC
#define HWY_BASELINE_TARGETS BWTLAB_ONLY_TARGET
#else
// Keeps the slower paths testable even under -march=native.
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_BASELINE_TARGETS HWY_BASELINE_SCALAR
#endif

#include <hwy/targets.h>

/// Whether the code being compiled is the version without vector instructions.
#define BWTLAB_PORTABLE (HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128)

/// The address of the version of a kernel for the active instruction set. Highway's own dispatch
/// tables cannot hold templates. Use it under HWY_ONCE, where HWY_NAMESPACE is the slowest set's.
#if (HWY_TARGETS & HWY_AVX3_DL) && (HWY_TARGETS & HWY_AVX2)
#define BWTLAB_DISPATCH(...)                                              \
  (::bwtlab::active_instruction_set() == ::bwtlab::InstructionSet::avx512 \
       ? &::bwtlab::detail::N_AVX3_DL::__VA_ARGS__                        \
   : ::bwtlab::active_instruction_set() == ::bwtlab::InstructionSet::avx2 \
       ? &::bwtlab::detail::N_AVX2::__VA_ARGS__                           \
       : &::bwtlab::detail::HWY_NAMESPACE::__VA_ARGS__)
#else
#define BWTLAB_DISPATCH(...) (&::bwtlab::detail::HWY_NAMESPACE::__VA_ARGS__)
#endif

/// For lambdas in kernels: they must be inlined, and Clang gives them no target of their own.
#define BWTLAB_INLINE_LAMBDA HWY_ATTR __attribute__((always_inline))

#include "bwtlab/core/instruction_set.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>

#include "bwtlab/core/error.hpp"
#include "core/simd_targets.hpp"

namespace bwtlab {
namespace {

InstructionSet supported_by_name(std::string_view name, std::string_view asked_by) {
  std::vector<std::string_view> names;
  for (const InstructionSet set : supported_instruction_sets()) {
    if (to_string(set) == name) return set;
    names.push_back(to_string(set));
  }
  throw InvalidArgument(fmt::format("{} asks for '{}', but this processor runs only: {}", asked_by,
                                    name, fmt::join(names, ", ")));
}

InstructionSet initial_choice() {
  const char* name = std::getenv("BWTLAB_ISA");
  if (name == nullptr || *name == '\0') return supported_instruction_sets().back();
  return supported_by_name(name, "BWTLAB_ISA");
}

std::atomic<InstructionSet>& choice() {
  static std::atomic<InstructionSet> chosen = initial_choice();
  return chosen;
}

}  // namespace

std::string_view to_string(InstructionSet set) {
  if (set == InstructionSet::avx512) return "avx512";
  return set == InstructionSet::avx2 ? "avx2" : "portable";
}

// Highway could tell, but then its shared library would be loaded. That calibrates a timer at every
// start, with an instruction that Valgrind refuses on virtual machines which do not list it.
std::vector<InstructionSet> supported_instruction_sets() {
  std::vector<InstructionSet> sets;
  if ((HWY_TARGETS & (HWY_EMU128 | HWY_SCALAR)) != 0) sets.push_back(InstructionSet::portable);
#if HWY_TARGETS & (HWY_AVX3_DL | HWY_AVX2)
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("aes");
  const bool avx512 =
      avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi") &&
      __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512vnni") &&
      __builtin_cpu_supports("avx512bitalg") && __builtin_cpu_supports("avx512vpopcntdq") &&
      __builtin_cpu_supports("vpclmulqdq") && __builtin_cpu_supports("gfni");
  if (avx2 && (HWY_TARGETS & HWY_AVX2) != 0) sets.push_back(InstructionSet::avx2);
  if (avx512 && (HWY_TARGETS & HWY_AVX3_DL) != 0) sets.push_back(InstructionSet::avx512);
  if (sets.empty())
    throw Unsupported("this build is for an instruction set that the processor lacks");
#endif
  return sets;
}

InstructionSet active_instruction_set() { return choice().load(std::memory_order_relaxed); }

void use_instruction_set(InstructionSet set) {
  choice() = supported_by_name(to_string(set), "the caller");
}

}  // namespace bwtlab

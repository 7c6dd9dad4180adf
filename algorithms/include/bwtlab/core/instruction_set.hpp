#pragma once

#include <string_view>
#include <vector>

namespace bwtlab {

/// The code paths compiled into the library. `avx512` needs VPOPCNTDQ and VBMI2 (Ice Lake, Zen 4).
enum class InstructionSet { portable, avx2, avx512 };

std::string_view to_string(InstructionSet set);

/// Those that this processor runs, slowest first.
std::vector<InstructionSet> supported_instruction_sets();

/// The one in use: the fastest supported, unless the environment variable BWTLAB_ISA or
/// `use_instruction_set` names another. Throws InvalidArgument if BWTLAB_ISA cannot be obeyed.
InstructionSet active_instruction_set();

/// Switches the whole process. Throws InvalidArgument if the processor lacks `set`.
void use_instruction_set(InstructionSet set);

}  // namespace bwtlab

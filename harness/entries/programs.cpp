// The outside baselines. The build turns their descriptors, in baselines/programs/, into strings.
#include "harness/descriptor.hpp"

namespace bwtlab::harness {

namespace {

[[maybe_unused]] const bool kRegistered = [] {
  for (const char* descriptor : {
#include "programs.inc"
       }) {
    const Registration registration(
        entry_of_descriptor(Json::parse(descriptor, nullptr, true, true), "built in"));
  }
  return true;
}();

}  // namespace

}  // namespace bwtlab::harness

// The program that it describes is never run.
#include "harness/descriptor.hpp"

#include "tests/fuzz/fuzzing.hpp"

void bwtlab::fuzz::try_input(std::string_view input) {
  const MemoryFile file(input);
  const harness::Entry entry =
      harness::entry_of_descriptor(harness::read_json(file.path()), file.path());
  require_success([&] {
    require(!entry.name.empty());
    harness::resolve(entry.all_parameters(), {});
  });
}

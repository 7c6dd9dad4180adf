#include "io/sidecar.hpp"

#include "bwtlab/io/files.hpp"
#include "bwtlab/io/output_file.hpp"
#include "bwtlab/transform/invert.hpp"
#include "support/folders.hpp"
#include "tests/fuzz/fuzzing.hpp"

void bwtlab::fuzz::try_input(std::string_view input) {
  const std::string written = format_sidecar(detail::parse_sidecar(input, "input"));
  require_success(
      [&] { require(format_sidecar(detail::parse_sidecar(written, "again")) == written); });

  static const support::ScratchFolder folder;
  std::filesystem::remove(folder / "x.bwt.json");
  write_file(folder / "x.bwt.json", input);
  if (!std::filesystem::exists(folder / "x.bwt")) write_file(folder / "x.bwt", "ANNB#AA");
  require(unbwt_interleaved(read_bwt(folder / "x.bwt"), {.threads = 1}).size() == 7);
}

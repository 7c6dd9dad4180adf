// A BWT without a sidecar, ours or another program's. If it is taken, it is that of its strings.
#include "bwtlab/transform/bwt.hpp"

#include "bwtlab/interop/dialects.hpp"
#include "bwtlab/io/files.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/transform/invert.hpp"
#include "tests/fuzz/fuzzing.hpp"

void bwtlab::fuzz::try_input(std::string_view input) {
  // The others have runs.cpp.
  constexpr unsigned kDialectsOfBytes = 5;
  const unsigned tool = take_choice(input, kDialectsOfBytes + 1);
  const MemoryFile file(input);
  const Options options{.threads = 1};
  const Bwt bwt = tool == 0
                      ? read_bwt(file.path())
                      : from_dialect(kDialects[tool - 1], open_bytes(file.path()), {}, options);
  const IntArray lcp = lcp_wavefront(bwt, options);
  require_success([&] {
    require(bwt_blockwise(unbwt_interleaved(bwt, options), options).str() == bwt.str());
    require(lcp_belazzougui(bwt, options).to_vector() == lcp.to_vector());
  });
}

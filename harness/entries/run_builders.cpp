// The builders of a BWT that take their strings as they are read.
#include "harness/entries/budget.hpp"
#include "plan/bwt_plan.hpp"

namespace bwtlab::harness {
namespace {

// It was built while the input was read.
void write_built(Job& job) {
  job.write(job.bwt());
  if (!job.wants(Role::lcp)) return;
  Config config = job.config();
  config.method = Method::automatic;
  build_lcp(job.bwt(), job.sink(Role::lcp), config);
}

void leave_to_chosen(Job& job) {
  const Composition& whole = job.composition();
  const Config config = job.config();
  // `blockwise` is no way out unless its LCP array fits too.
  const std::uint64_t lcp_bytes =
      job.wants(Role::lcp) ? stream_lcp_wavefront_bytes(whole, {.threads = 1}) + whole.size() / 8
                           : 0;
  const bool induces =
      detail::plain_method(whole, config) == Method::induced ||
      detail::plain_method(whole, detail::with_less_memory(config, lcp_bytes)) == Method::induced;
  const char* const plain = induces                ? "induced"
                            : job.wants(Role::lcp) ? "blockwise-wavefront"
                                                   : "blockwise";
  const Method taken = job.method_taken();
  job.hand_over(find_entry(job.entry().task, taken == Method::plain     ? plain
                                             : taken == Method::parsing ? "prefix-free"
                                                                        : "run-batches"));
}

void register_builder(Entry entry) {
  entry.origin = Origin::tuned;
  entry.threaded = true;
  entry.streams = true;
  entry.task = "bwt";
  const Registration alone(entry);
  entry.task = "bwt-lcp";
  entry.summary += "; then the LCP array by the method that suits it";
  const Registration with_lcp(entry);
}

[[maybe_unused]] const bool kBuildersAreRegistered = [] {
  const ParseSettings usual;
  register_builder({.name = "automatic",
                    .is_default = true,
                    .summary = "blockwise or induced by the alphabet; prefix-free or run-batches "
                               "if it proves repetitive",
                    .time = "that of the one chosen",
                    .space = "that of the one chosen",
                    .parameters = budget_parameters(),
                    .run = leave_to_chosen});
  register_builder(
      {.name = "prefix-free",
       .summary =
           "prefix-free parsing in several levels; run-batches where that does not pay or fit",
       .paper = "Boucher, Gagie, Kuhnle, Langmead, Manzini and Mun, Prefix-free parsing for "
                "building big BWTs",
       .time = "O(n) to parse, and then that of blockwise on the dictionary",
       .space = "about 8 bytes for each symbol of its dictionary",
       .parameters = {{.name = "window",
                       .help = "the length of a trigger",
                       .default_value = static_cast<double>(usual.window),
                       .least = 1,
                       .most = 8},
                      {.name = "modulus",
                       .help = "one window in this many is a trigger",
                       .default_value = static_cast<double>(usual.modulus),
                       .least = 1},
                      {.name = "held",
                       .help = "a parse of more phrases is parsed in its turn",
                       .default_value = static_cast<double>(usual.held),
                       .least = 1},
                      memory_parameter()},
       .run = write_built,
       .method = Method::runs});
  register_builder(
      {.name = "run-batches",
       .summary = "the steps of blockwise on a run-length BWT, which grows a few strings at a time",
       .time = "O(n log k + r n / k)",
       .space =
           "17 k bytes and the longest string, packed; the output takes 4.4 bytes a run of DNA",
       .parameters = {budget_parameters().front(), memory_parameter()},
       .run = write_built,
       .method = Method::batches});
  return true;
}();

}  // namespace
}  // namespace bwtlab::harness

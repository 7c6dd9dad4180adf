#include "harness/results.hpp"

#include "bwtlab/core/detail/width.hpp"
#include "bwtlab/io/detail/output_file.hpp"
#include "harness/provenance.hpp"
#include "support/folders.hpp"

namespace bwtlab::harness {

ResultsFile::ResultsFile(const std::filesystem::path& folder, const Experiment& experiment)
    : path_(support::make_folder(folder) / "results.json"),
      build_(describe_build()),
      results_({{"schema_version", kVersion},
                {"experiment",
                 {{"name", experiment.name},
                  {"description", experiment.description},
                  {"repetitions", experiment.repetitions},
                  {"timeout", json_number(experiment.timeout_seconds)}}},
                {"machines", Json::array({describe_machine()})},
                {"runs", Json::array()}}) {
  const detail::OutputFile fails_now_if_unwritable(path_);
}

void ResultsFile::add(const Heat& heat, const Contender& contender, const Input& input,
                      std::uint64_t repetition, const Json& measured) {
  const Entry& entry = *contender.entry;
  Params params = contender.params;
  if (params.contains("lcp") && params["lcp"] == 0) params.erase("bytes");
  if (params.contains("bytes")) {
    params["bytes"] = detail::resolve_width(static_cast<unsigned>(params["bytes"]), input.counts.n);
  }
  Json record = {{"task", entry.task},
                 {"algorithm", entry.name},
                 {"origin", to_string(entry.origin)},
                 {"params", json_params(params)},
                 {"threads", contender.threads},
                 {"dataset", dataset_label(heat.dataset)},
                 {"n", input.counts.n},
                 {"repetition", repetition}};
  record.update(measured);
  if (!entry.caveat.empty()) record["caveat"] = entry.caveat;
  record["input"] = {{"digest", input.strings.digest},
                     {"kind", to_string(input.strings.kind)},
                     {"strings", input.counts.strings},
                     {"sigma", input.counts.sigma}};
  record["build"] = build_;
  record["machine"] = results_["machines"][0]["id"];
  results_["runs"].push_back(std::move(record));
  detail::write_file(path_, format_json(results_));
}

}  // namespace bwtlab::harness

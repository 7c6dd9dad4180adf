#include "harness/inputs.hpp"

#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "datasets/generators.hpp"
#include "harness/job.hpp"
#include "harness/json.hpp"
#include "support/sha256.hpp"
#include "support/words.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;
using datasets::DataFile;

// Raised whenever what is cached changes, so that older folders are passed over.
constexpr int kCacheLayout = 2;

fs::path folder_for(const std::string& digest, Kind kind) {
  const std::string name =
      fmt::format("{}-{}-{}", kCacheLayout, to_string(kind), digest.substr(0, 24));
  return support::make_folder(support::cache_folder() / "inputs" / name);
}

// Stores the first n symbols in the form of a dataset's file. `terminator` becomes a newline.
DataFile store(const ByteSource& source, std::uint64_t n, Kind kind, std::uint8_t terminator) {
  const auto for_each_stored_piece = [&](const auto& take) {
    std::vector<std::uint8_t> piece(1 << 20);
    for (std::uint64_t first = 0; first < n - 1; first += piece.size()) {
      piece.resize(std::min(piece.size(), n - 1 - first));
      source.read(first, piece);
      if (kind == Kind::collection)
        std::replace(piece.begin(), piece.end(), terminator, std::uint8_t{'\n'});
      take(detail::Bytes(piece));
    }
    if (kind == Kind::collection) take(detail::as_bytes("\n"));
  };
  support::Sha256 sha256;
  for_each_stored_piece([&](detail::Bytes piece) { sha256.add(piece); });
  const std::string digest = sha256.finish();
  const fs::path path = folder_for(digest, kind) / "strings";
  if (!fs::exists(path) || support::sha256_of_file(path) != digest) {
    detail::OutputFile file(path);
    for_each_stored_piece([&](detail::Bytes piece) { file.write(piece); });
    file.commit();
  }
  return {path, kind, digest};
}

std::optional<Input> find_prepared(const DataFile& strings, const fs::path& folder) {
  try {
    const Json stored = read_json(folder / "answers.json");
    Input input{strings,
                folder / "input.bwt",
                read_bwt(folder / "input.bwt").composition(),
                {stored.at("bwt"), stored.at("lcp"), stored.at("longest_lcp"), stored.at("sa"),
                 stored.at("inverse_sa")}};
    if (support::sha256_of_file(input.bwt) == input.answers.bwt_digest) return input;
  } catch (const FileError&) {
    // Missing or damaged: it is prepared again.
  } catch (const Json::exception&) {
    // Likewise.
  }
  return std::nullopt;
}

void save_answers(const Input& input) {
  const Answers& answers = input.answers;
  const Json stored = {{"bwt", answers.bwt_digest},
                       {"lcp", answers.lcp_digest},
                       {"longest_lcp", answers.longest_lcp},
                       {"sa", answers.sa_digest},
                       {"inverse_sa", answers.inverse_sa_digest}};
  detail::write_file(input.bwt.parent_path() / "answers.json", format_json(stored));
}

Answers answers_for(const DataFile& strings, const fs::path& bwt) {
  for (const datasets::Dataset& known : datasets::catalogue()) {
    if (known.input_digest != strings.digest || known.kind != strings.kind) continue;
    if (support::sha256_of_file(bwt) != known.bwt_digest) {
      throw Error(fmt::format("the BWT that was built for {} has the wrong digest", known.name));
    }
    return {std::string(known.bwt_digest), std::string(known.lcp_digest), known.longest_lcp};
  }
  return certify(datasets::read(strings), read_bwt(bwt));
}

}  // namespace

bool is_own_file(const std::string& name) {
  return datasets::find_dataset(name) == nullptr && !datasets::is_generated(name);
}

void require_dataset(const std::string& name) {
  std::error_code absent;
  if (is_own_file(name) && fs::exists(name, absent)) return;
  if (is_own_file(name) && name.find_first_of("./") != std::string::npos) {
    detail::throw_system_error(name, "open", ENOENT);
  }
  datasets::require_known(name);
}

std::string dataset_label(const std::string& name) {
  return is_own_file(name) ? fs::path(name).filename().native() : name;
}

DataFile get_dataset(const std::string& name, const datasets::Notify& notify) {
  if (!is_own_file(name)) return datasets::get(name, notify);
  const ReadText read = read_text({name});
  const Composition& composition = read.text.composition();
  notify(fmt::format("{}: read as {}", dataset_label(name), to_string(read.formats.front())));
  return store(read.text.source(), read.text.size(), composition.kind, composition.terminator);
}

Input prepare_input(const std::string& name, const DataFile& whole, std::uint64_t prefix,
                    const datasets::Notify& notify) {
  const auto bytes = detail::open_bytes(whole.path);
  const std::uint64_t whole_n = bytes->size() + (whole.kind == Kind::text ? 1 : 0);
  const std::uint64_t n = prefix == 0 ? whole_n : std::min(prefix, whole_n);
  const DataFile strings = n == whole_n ? whole : store(*bytes, n, whole.kind, '\n');
  const fs::path folder = folder_for(strings.digest, strings.kind);
  if (std::optional<Input> input = find_prepared(strings, folder)) return *input;

  notify(fmt::format("{}: preparing {} symbols and their right answers, once", dataset_label(name),
                     support::with_commas(n)));
  const fs::path bwt = folder / "input.bwt";
  const JobSummary built =
      run_job(find_entry("bwt", ""), {.inputs = {strings.path},
                                      .format = datasets::format_of(strings.kind),
                                      .outputs = {{Role::bwt, bwt}}});
  Input input{strings, bwt, built.composition, answers_for(strings, bwt)};
  save_answers(input);
  return input;
}

void add_suffix_answers(Input& input) {
  if (!input.answers.sa_digest.empty()) return;
  const Answers all = certify(datasets::read(input.strings), read_bwt(input.bwt));
  input.answers.sa_digest = all.sa_digest;
  input.answers.inverse_sa_digest = all.inverse_sa_digest;
  save_answers(input);
}

}  // namespace bwtlab::harness

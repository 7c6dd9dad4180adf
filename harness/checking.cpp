#include "harness/checking.hpp"

#include <fmt/format.h>

#include <cstring>

#include "bwtlab/core/detail/width.hpp"
#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/file.hpp"
#include "support/sha256.hpp"

namespace bwtlab::harness {
namespace {

namespace fs = std::filesystem;

Verdict compare(Role role, const std::string& digest, const std::string& right_digest) {
  if (digest == right_digest) return {digest, ""};
  return {digest, fmt::format("the {} has SHA-256 {:.12}, not {:.12}", to_string(role), digest,
                              right_digest)};
}

// Only its size and its range are checked here.
Verdict digest_array(Role role, const fs::path& file, std::uint64_t n, unsigned bytes) {
  const unsigned width = detail::resolve_width(bytes, n);
  const unsigned usual = detail::resolve_width(0, n);
  const auto source = detail::open_bytes(file);
  if (source->size() != n * width) {
    return {"",
            fmt::format("the {} has {} bytes, not {}", to_string(role), source->size(), n * width)};
  }
  support::Sha256 sha256;
  std::uint64_t all_bits = 0;
  std::vector<std::uint8_t> converted;
  detail::for_each_piece(*source, [&](std::uint64_t, detail::Bytes piece) {
    if (width == usual) return sha256.add(piece);
    const std::size_t values = piece.size() / width;
    converted.resize(values * usual + sizeof(std::uint64_t));
    for (std::size_t at = 0; at < values; ++at) {
      std::uint64_t value = 0;
      for (unsigned byte = 0; byte < width; ++byte) {
        value |= std::uint64_t{piece[at * width + byte]} << (8 * byte);
      }
      all_bits |= value;
      std::memcpy(&converted[at * usual], &value, sizeof value);
    }
    sha256.add({converted.data(), values * usual});
  });
  if (detail::width_for(all_bits) > usual) {
    return {"", fmt::format("the {} holds a value above n", to_string(role))};
  }
  return {sha256.finish(), ""};
}

Verdict check_array(Role role, const fs::path& file, std::uint64_t n, unsigned bytes,
                    const std::string& right_digest) {
  Verdict verdict = digest_array(role, file, n, bytes);
  return verdict.fault.empty() ? compare(role, verdict.digest, right_digest) : verdict;
}

Verdict check_lcp_samples(const fs::path& file, const Input& input, unsigned bytes) {
  Verdict verdict = digest_array(Role::lcp, file, input.counts.n, bytes);
  if (!verdict.fault.empty()) return verdict;
  static std::map<fs::path, std::vector<LcpSample>> known;
  if (!known.contains(input.bwt)) known[input.bwt] = sample_lcp(read_bwt(input.bwt));
  const unsigned width = detail::resolve_width(bytes, input.counts.n);
  const auto source = detail::open_bytes(file);
  for (const auto& [row, right] : known[input.bwt]) {
    std::uint64_t value = 0;
    source->read(row * width, {reinterpret_cast<std::uint8_t*>(&value), width});
    if (std::min(value, LcpSample::kLongestSampled) != right)
      return {verdict.digest, fmt::format("the lcp has {} at row {}, not {}", value, row, right)};
  }
  return verdict;
}

Verdict check_bwt(const fs::path& file, const Input& input) {
  Verdict verdict = compare(Role::bwt, support::sha256_of_file(file), input.answers.bwt_digest);
  if (verdict.fault.empty() &&
      read_bwt(file).terminator_row() != read_bwt(input.bwt).terminator_row()) {
    verdict.fault = "the bwt's sidecar gives the wrong row for the terminator";
  }
  return verdict;
}

std::uint64_t right_checksum(Role role, const Input& input, const Params& params) {
  if (role == Role::sample_checksum) return input.answers.sample_checksum;
  const auto queries = static_cast<std::uint64_t>(params.at("queries"));
  const auto length =
      static_cast<std::uint64_t>(params.contains("length") ? params.at("length") : 0);
  static std::map<std::tuple<fs::path, std::uint64_t, std::uint64_t>, std::map<Role, std::uint64_t>>
      all;
  std::map<Role, std::uint64_t>& known = all[{input.bwt, queries, length}];
  if (known.contains(role)) return known[role];
  if (role == Role::rank_checksum) {
    known[role] = rank_checksum(read_bwt(input.bwt), queries);
  } else if (role == Role::read_checksum) {
    known[role] = read_checksum(input.counts.n, queries);
  } else if (role == Role::tree_checksum) {
    known[role] = tree_checksum(datasets::read(input.strings), read_bwt(input.bwt), queries);
  } else {
    const SearchChecksums both = search_checksums(datasets::read(input.strings), queries, length);
    known = {{Role::count_checksum, both.count}, {Role::locate_checksum, both.locate}};
  }
  return known.at(role);
}

Verdict check_checksum(Role role, const fs::path& file, const Input& input, const Params& params) {
  return compare(role, support::sha256_of_file(file),
                 support::sha256_of(std::to_string(right_checksum(role, input, params))));
}

}  // namespace

Verdict check_output(Role role, const fs::path& file, const Input& input, const Params& params) {
  const auto count = [&](const char* name) { return static_cast<std::uint64_t>(params.at(name)); };
  try {
    switch (role) {
      case Role::strings:
        return compare(role, support::sha256_of_file(file), input.strings.digest);
      case Role::bwt:
        return check_bwt(file, input);
      case Role::lcp:
        if (input.answers.lcp_digest.empty()) return check_lcp_samples(file, input, count("bytes"));
        return check_array(role, file, input.counts.n, count("bytes"), input.answers.lcp_digest);
      case Role::sa:
        return check_array(
            role, file, input.counts.n, count("bytes"),
            count("inverse") == 1 ? input.answers.inverse_sa_digest : input.answers.sa_digest);
      case Role::da:
        return compare(role, support::sha256_of_file(file), input.answers.da_digest);
      case Role::plcp:
        return compare(role, support::sha256_of_file(file), input.answers.plcp_digest);
      case Role::topology:
        return compare(role, support::sha256_of_file(file), input.answers.topology_digest);
      case Role::rank_checksum:
      case Role::sample_checksum:
      case Role::tree_checksum:
      case Role::count_checksum:
      case Role::locate_checksum:
      case Role::read_checksum:
        return check_checksum(role, file, input, params);
      case Role::index:
        break;
    }
  } catch (const FileError& error) {
    return {"", error.what()};
  }
  return {"", "there is no check for this output"};
}

}  // namespace bwtlab::harness

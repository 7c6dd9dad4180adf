#pragma once

#include <filesystem>
#include <optional>

#include "bwtlab/core/strings.hpp"
#include "bwtlab/io/detail/output_file.hpp"

namespace bwtlab::detail {

/// A BWT file and its sidecar, which appear together at commit(). A stream gets no sidecar.
class BwtOutput {
 public:
  explicit BwtOutput(const std::filesystem::path& path);

  void write(const Bwt& bwt);
  /// Together with `others`.
  void commit(std::vector<OutputFile*> others = {});

 private:
  OutputFile bwt_;
  std::optional<OutputFile> sidecar_;
};

}  // namespace bwtlab::detail

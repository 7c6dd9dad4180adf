#include "bwtlab/rank/wavelet_matrix.hpp"
#include "harness/tasks/rank.hpp"

namespace bwtlab::harness {
namespace {

class MatrixQueries {
 public:
  explicit MatrixQueries(const Job& job) : matrix_(job.bwt()), first_rows_(width() + 1) {
    matrix_.lf(std::array<std::uint64_t, 1>{0}, first_rows_);
  }

  std::size_t width() const { return matrix_.bytes().size(); }
  std::uint64_t size_in_bytes() const { return matrix_.size_in_bytes(); }
  void ranks(std::span<const std::uint64_t> rows, std::uint64_t* out) const {
    const std::size_t symbols = first_rows_.size();
    steps_.resize(rows.size() * symbols);
    matrix_.lf(rows, steps_);
    for (std::size_t first = 0; first < steps_.size(); first += symbols) {
      for (std::size_t symbol = 1; symbol < symbols; ++symbol)
        *out++ = steps_[first + symbol] - first_rows_[symbol];
    }
  }

 private:
  WaveletMatrix matrix_;
  std::vector<std::uint64_t> first_rows_;
  mutable std::vector<std::uint64_t> steps_;
};

const Registration kMatrixEntry({
    .task = "rank",
    .name = "wavelet-matrix",
    .origin = Origin::faithful,
    .summary = "a bit vector with rank for each bit of the symbols",
    .paper = "Claude, Navarro and Ordóñez, The wavelet matrix",
    .time = "O(log sigma) for one symbol, and O(sigma) for all",
    .space = "1.13 bits a row for each bit of the symbols",
    .parameters = {batched_parameter()},
    .run = answer_rank_queries<MatrixQueries>,
});

}  // namespace
}  // namespace bwtlab::harness

#include <array>
#include <utility>

#include "harness/answers/plain_arrays.hpp"
#include "harness/tasks/references.hpp"

namespace bwtlab::harness {
namespace {

// Hashes a stream of bits in the layout of a topology file.
class BitDigest {
 public:
  void append(std::uint64_t count, unsigned bit) {
    for (; count > 0; --count, ++size_) {
      if (size_ == 8 * bytes_.size()) flush();
      bytes_[size_ / 8] |= bit << size_ % 8;
    }
  }
  std::string finish() {
    flush();
    return sha256_.finish();
  }

 private:
  void flush() {
    sha256_.add({bytes_.data(), (std::exchange(size_, 0) + 7) / 8});
    bytes_.fill(0);
  }

  support::Sha256 sha256_;
  std::array<std::uint8_t, 4096> bytes_{};
  std::size_t size_ = 0;
};

[[gnu::init_priority(kFirstTask + 9)]] const TaskRegistration kTopologyTask({
    .name = "topology",
    .outputs = {Role::topology},
    .inputs = {Role::bwt},
    .summary = "the suffix tree's shape, as parentheses, from the BWT",
    .check = check_topology,
});

}  // namespace

void check_topology(const Answer& answer) {
  expect_found(answer, Role::topology, {}, [&] { return topology_digest(answer.proof()); });
}

// A backward scan counts the nodes that start at each row, and a forward scan writes the bits.
std::string topology_digest(Proof& proof) {
  const ArrayFile& lcp = proof.lcp();
  const support::ScratchFolder folder;
  const ArrayFile opens(folder / "opens", lcp.size());
  OpenNodes open;
  lcp.for_each_piece(ArrayFile::Order::backward, [&](std::uint64_t first, ArrayFile::Piece piece) {
    lcp.read(first, piece);
    for (std::size_t at = piece.size(); at-- > 0;)
      piece[at] = first + at == 0 ? open.size() : open.pass(piece[at]);
    opens.write(first, piece);
  });
  open = {};
  BitDigest bits;
  std::vector<std::uint64_t> starting;
  lcp.for_each_piece(ArrayFile::Order::forward, [&](std::uint64_t first, ArrayFile::Piece piece) {
    starting.resize(piece.size());
    lcp.read(first, piece);
    opens.read(first, starting);
    for (std::size_t at = 0; at < piece.size(); ++at) {
      if (first + at > 0) bits.append(1 + open.pass(piece[at]), 0);
      bits.append(starting[at] + 1, 1);
    }
  });
  bits.append(1 + open.size(), 0);
  return bits.finish();
}

}  // namespace bwtlab::harness

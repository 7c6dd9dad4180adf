#include "bwtlab/traversal/visit.hpp"

#include <numeric>
#include <random>

#include "bwtlab/core/error.hpp"
#include "bwtlab/lcp/lcp.hpp"
#include "bwtlab/lcp/statistics.hpp"
#include "bwtlab/transform/bwt.hpp"
#include "core/fast_deposit.hpp"
#include "lcp/prezza_rosone/paper_traversal.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

using Values = std::vector<std::uint64_t>;
using Nodes = std::multiset<std::tuple<std::uint64_t, std::uint64_t, std::uint64_t>>;

constexpr std::array kTraversals = {Traversal::by_alphabet, Traversal::stack, Traversal::queue,
                                    Traversal::wavefront};

// Each value belongs to the node that reaches to the nearest smaller value on either side.
Nodes plain_nodes(const Values& lcp) {
  std::set<Nodes::value_type> nodes = {{0, lcp.size(), 0}};
  for (std::size_t row = 1; row < lcp.size(); ++row) {
    if (lcp[row] == 0) continue;
    std::size_t begin = row;
    std::size_t end = row;
    while (lcp[begin] >= lcp[row]) --begin;
    while (end < lcp.size() && lcp[end] >= lcp[row]) ++end;
    nodes.emplace(begin, end, lcp[row]);
  }
  return {nodes.begin(), nodes.end()};
}

template <class Input>
void expect_visits(const Input& bwt, Traversal traversal, const Values& lcp, const Nodes& nodes) {
  SCOPED_TRACE(static_cast<int>(traversal));
  Values visited(lcp.size());
  std::uint64_t visits = 0;
  for_each_lcp(
      bwt,
      [&](std::uint64_t row, std::uint64_t value) {
        visited.at(row) = value + 1;
        ++visits;
      },
      traversal);
  for (std::uint64_t& value : visited) --value;
  ASSERT_EQ(visited, lcp);
  ASSERT_EQ(visits, lcp.size());
  Nodes found;
  for_each_interval(
      bwt, [&](Interval rows, std::uint64_t depth) { found.emplace(rows.begin, rows.end, depth); },
      traversal);
  ASSERT_EQ(found, nodes);
}

TEST(Visitors, SeeEachValueAndEachNodeOnce) {
  for (const test::Sample& sample : test::samples(100)) {
    SCOPED_TRACE(sample.name);
    const test::Plain plain(sample);
    const Nodes nodes = plain_nodes(plain.lcp);
    test::for_each_instruction_set([&](InstructionSet) {
      for (const Traversal traversal : kTraversals)
        expect_visits(plain.as_bwt(), traversal, plain.lcp, nodes);
    });
    ASSERT_FALSE(HasFailure());
  }
}

// A BWT on integers and its LCP array, from words that repeat, and end now and then.
std::pair<std::vector<std::uint32_t>, Values> integer_sample(std::uint64_t seed, std::size_t n,
                                                             std::uint32_t sigma) {
  std::mt19937_64 random(seed);
  std::vector<std::int64_t> text;
  for (std::size_t at = 0, copied = 0; at < n; ++at, ++copied) {
    if (random() % 8 == 0) copied = random() % (2 * at + 1);
    const bool ends =
        at + 1 == n || (seed % 2 == 0 && random() % 30 == 0) || (copied < at && text[copied] < 0);
    text.push_back(ends          ? static_cast<std::int64_t>(at - n)
                   : copied < at ? text[copied]
                                 : static_cast<std::int64_t>(1 + random() % sigma));
  }
  const test::Sorted sorted(text);
  std::vector<std::uint32_t> bwt;
  for (const std::uint64_t suffix : sorted.suffixes)
    bwt.push_back(suffix == 0 ? 0 : std::max<std::int64_t>(0, text[suffix - 1]));
  return {bwt, sorted.lcp};
}

TEST(Visitors, TakeIntegerAlphabets) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const auto [bwt, lcp] =
        integer_sample(seed, 1 + seed * seed * 3, seed < 36 ? 1 + seed * seed * seed : ~0U);
    const Nodes nodes = plain_nodes(lcp);
    test::for_each_instruction_set([&, &bwt = bwt, &lcp = lcp](InstructionSet) {
      const WaveletMatrix matrix(bwt);
      for (const Traversal traversal :
           {Traversal::by_alphabet, Traversal::stack, Traversal::queue}) {
        expect_visits(matrix, traversal, lcp, nodes);
        EXPECT_EQ(lcp_prezza_rosone(matrix, {}, traversal).to_vector(), lcp);
      }
    });
    ASSERT_FALSE(HasFailure()) << seed;
  }
}

TEST(Visitors, RefuseWhatIsNoBwtBeforeAnyVisit) {
  const auto never = [](auto, std::uint64_t) { ADD_FAILURE(); };
  for (const Traversal traversal : kTraversals) {
    EXPECT_THROW(for_each_lcp(Bwt::from_bytes("A#CG"), never, traversal), InvalidInput);
    EXPECT_THROW(for_each_interval(Bwt::from_bytes("A#CG"), never, traversal), InvalidInput);
  }
  for (const std::vector<std::uint32_t>& symbols :
       {std::vector<std::uint32_t>{}, {7, 7}, {5, 0, 700}}) {
    EXPECT_THROW(for_each_lcp(WaveletMatrix(symbols), never), InvalidInput);
    EXPECT_THROW(for_each_interval(WaveletMatrix(symbols), never), InvalidInput);
  }
  EXPECT_THROW(for_each_lcp(WaveletMatrix(Bwt::from_bytes("A#")), never, Traversal::wavefront),
               InvalidArgument);
}

TEST(Visitors, PassOnWhatAVisitThrows) {
  const Bwt bwt = test::Plain({"", Kind::text, {test::random_string(1, 5000, "ACGT")}}).as_bwt();
  for (const Traversal traversal : kTraversals) {
    EXPECT_THROW(for_each_lcp(
                     bwt, [](auto, auto) { throw std::out_of_range("enough"); }, traversal),
                 std::out_of_range);
  }
}

TEST(Traversal, ChoosesItsContainersAtThePapersThresholds) {
  // For n = 2^32 they are 2^16 / 32^2 = 64 and 2^32 / 32^3 = 2^17.
  const auto chosen = [](std::uint64_t sigma) {
    return detail::choose_containers(Traversal::by_alphabet, 1ULL << 32, sigma);
  };
  EXPECT_EQ(chosen(64), (detail::Containers{false, false}));
  EXPECT_EQ(chosen(65), (detail::Containers{true, false}));
  EXPECT_EQ(chosen(1 << 17), (detail::Containers{true, false}));
  EXPECT_EQ(chosen((1 << 17) + 1), (detail::Containers{true, true}));
}

TEST(Statistics, AgreeWithThePlainArrays) {
  for (const test::Sample& sample : test::samples(40)) {
    const test::Plain plain(sample);
    const std::uint64_t n = plain.bwt.size();
    const auto symbol = [&](std::size_t row) {
      return plain.as_bwt().terminator_row() == row ? 256 : plain.bwt[row];
    };
    std::uint64_t runs = 1;
    for (std::size_t row = 1; row < n; ++row) {
      runs += plain.bwt[row] != plain.bwt[row - 1] ||
                      (plain.bwt[row] == '#' && symbol(row) != symbol(row - 1))
                  ? 1
                  : 0;
    }
    const auto longest = std::max_element(plain.lcp.begin(), plain.lcp.end());
    const std::string repeat =
        sample.text().str().substr(plain.suffixes[longest - plain.lcp.begin()], *longest);
    test::for_each_instruction_set([&](InstructionSet) {
      for (const Traversal traversal : {Traversal::wavefront, Traversal::stack}) {
        const auto found = statistics_of(plain.as_bwt(), traversal, n, {.threads = 2});
        ASSERT_EQ(found.runs, runs) << sample;
        ASSERT_EQ(found.max_lcp, *longest) << sample;
        ASSERT_DOUBLE_EQ(found.mean_lcp,
                         std::accumulate(plain.lcp.begin(), plain.lcp.end(), 0.0) / n)
            << sample;
        ASSERT_EQ(found.longest_repeat, repeat) << sample;
      }
    });
  }
}

TEST(Statistics, SweepDnaAndAgreeWithTheStack) {
  struct Sweeps : Observer {
    bool is_sweeping = false;
    unsigned count = 0;
    void phase(std::string_view name) override { is_sweeping = name == "sweep"; }
    void progress(std::uint64_t, std::uint64_t) override { count += is_sweeping ? 1 : 0; }
  };
  std::string with_rare = test::random_string(3, 30'000, "ACGTN");
  for (std::size_t at = 0; at < with_rare.size(); at += 211) with_rare[at] = "RYK"[at % 3];
  for (const std::string& genome :
       {test::random_string(1, 30'000, "ACGT"),
        test::random_string(2, 30'000, "AAAAAAAAAAAAAACGTN"), with_rare}) {
    // The sweeps end after the longest value, with it, at their limit, and long before it.
    for (const std::size_t length : {6, 40, 127, 140, 20'000}) {
      std::vector<std::string> pieces;
      for (std::size_t at = 0; at < 160'000 / length; ++at)
        pieces.push_back(genome.substr(at * at * 7919 % (genome.size() - length), length));
      const Bwt bwt = bwt_blockwise(Text::from_collection(pieces));
      Sweeps sweeps;
      const auto right = statistics_of(bwt, Traversal::stack, length, {});
      const auto found =
          statistics_of(bwt, Traversal::wavefront, length, {.threads = 3, .observer = &sweeps});
      EXPECT_EQ(std::tie(found.mean_lcp, found.max_lcp, found.longest_repeat),
                std::tie(right.mean_lcp, right.max_lcp, right.longest_repeat));
      if (length == 40) {
        EXPECT_EQ(sweeps.count >= 30, active_instruction_set() != InstructionSet::portable &&
                                          detail::has_fast_deposit());
      }
    }
  }
}

TEST(Statistics, CountATerminatorAmongEqualSymbolsAsARun) {
  const test::Plain plain({"", Kind::text, {"a#a" + test::byte_range(0, 256) + "#a#a\xFF#a"}});
  const std::uint64_t row = *plain.as_bwt().terminator_row();
  ASSERT_EQ(plain.bwt.substr(row, 2), "##");
  std::vector<int> symbols(plain.bwt.begin(), plain.bwt.end());
  symbols[row] = 256;
  EXPECT_EQ(statistics_of(plain.as_bwt(), Traversal::stack, 0, {}).runs,
            std::unique(symbols.begin(), symbols.end()) - symbols.begin());
}

}  // namespace
}  // namespace bwtlab

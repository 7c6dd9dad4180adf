// Inputs large enough for threads, superblocks and the sorter's every path, including the kinds
// that break blockwise methods. They are too large to sort plainly, so a Proof checks each
// answer.
#include "bwtlab/bwtlab.hpp"
#include "bwtlab/core/sources.hpp"
#include "datasets/generators.hpp"
#include "harness/tasks/references.hpp"
#include "support/sha256.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab {
namespace {

std::string digest_of(Bytes bytes) {
  support::Sha256 digest;
  digest.add(bytes);
  return digest.finish();
}

std::string digest_of(const IntArray& array) { return digest_of(array.bytes()); }

struct DigestSink final : ByteSink {
  void take(Bytes bytes) override { digest.add(bytes); }

  support::Sha256 digest;
};

std::vector<std::string> lines_of(const datasets::GeneratedData& data) {
  std::vector<std::string> strings;
  std::istringstream lines(data.contents());
  for (std::string line; std::getline(lines, line);) strings.push_back(line);
  return strings;
}

class LargeInput : public ::testing::TestWithParam<const char*> {
 protected:
  static Text generate() {
    const datasets::GeneratedData data(GetParam());
    if (data.kind() == Kind::text) return Text::from_text(data.contents());
    return Text::from_collection(lines_of(data));
  }

  // Its strings are of one length, but for the first and the last.
  bool is_short_reads() const {
    const Composition& whole = text_.composition();
    return whole.symbols() <= 7 && whole.size() / whole.strings <= 510 &&
           std::string_view(GetParam()).find("first=") == std::string_view::npos;
  }

  const Text text_ = generate();
  const Bwt bwt_ = bwt_blockwise(text_, {.threads = 1});
  harness::Proof proof_{text_, bwt_};
  const std::string lcp_digest_ = proof_.lcp().digest();
};

TEST_P(LargeInput, TunedEntriesAreRightOnEachInstructionSetAndThreadCount) {
  test::for_each_instruction_set([&](InstructionSet set) {
    for (const auto& [threads, k] : {std::pair{1U, 3001}, {2U, 70'000}, {5U, 20'011}}) {
      SCOPED_TRACE(::testing::Message() << to_string(set) << ", threads " << threads);
      const Options options{.threads = threads};
      const Bwt built = bwt_blockwise(text_, options, k);
      EXPECT_TRUE(built.str() == bwt_.str());
      EXPECT_EQ(built.terminator_row(), bwt_.terminator_row());
      if (is_short_reads()) {
        EXPECT_TRUE(bwt_bcr_packed(text_, options, k).str() == bwt_.str());
      }
      EXPECT_EQ(digest_of(lcp_wavefront(bwt_, options, k / 10)), lcp_digest_);
      EXPECT_TRUE(unbwt_interleaved(bwt_, options).str() == text_.str());
      const bool inverse = threads == 2;
      EXPECT_EQ(digest_of(suffix_array_interleaved(
                    bwt_, inverse ? SuffixOrder::by_position : SuffixOrder::by_row, options)),
                inverse ? proof_.inverse_digest() : proof_.suffixes().digest());
    }
  });
  if (text_.composition().strings > 1) return;
  EXPECT_TRUE(bwt_crochemore_batched(text_, {}, 100'000).str() == bwt_.str());
  EXPECT_TRUE(unbwt_crochemore_batched(bwt_, {}, 100'000).str() == text_.str());
}

TEST_P(LargeInput, InducingAndSweepsAreRight) {
  test::for_each_instruction_set([&](InstructionSet set) {
    for (const unsigned threads : {1, 3}) {
      SCOPED_TRACE(::testing::Message() << to_string(set) << ", threads " << threads);
      const Config induced{.threads = threads, .method = Method::induced};
      if (text_.composition().symbols() == 256) {
        EXPECT_THROW(build_bwt(text_, induced), Unsupported);
      } else {
        DigestSink compared;
        const auto check = [&](const Bwt& built) { EXPECT_TRUE(built.str() == bwt_.str()); };
        try {
          build_bwt_and_lcp(text_, check, compared, induced);
          EXPECT_EQ(compared.digest.finish(), lcp_digest_);
        } catch (const Unsupported&) {
          EXPECT_GT(find_statistics(bwt_, 0).mean_lcp, 512);
        }
      }
      DigestSink by_default;
      build_bwt_and_lcp(text_, [](const Bwt&) {}, by_default, {.threads = threads});
      EXPECT_EQ(by_default.digest.finish(), lcp_digest_);
      EXPECT_EQ(digest_of(build_lcp(bwt_, {.threads = threads, .method = Method::plain})),
                lcp_digest_);
    }
  });
}

TEST_P(LargeInput, ThePapersTraversalsAreRight) {
  EXPECT_EQ(digest_of(lcp_beller(bwt_)), lcp_digest_);
  EXPECT_EQ(digest_of(lcp_belazzougui(bwt_)), lcp_digest_);
}

TEST(LargeMerge, GivesTheAnswersOfTheWhole) {
  for (const char* name :
       {"mutated:n=600K:copies=6:rate=0.01:length=90", "one-symbol:n=200K:length=9000",
        "mutated:n=400K:copies=4:rate=0.02:sigma=40:length=3000", "random:n=400K:sigma=5:length=6",
        "mutated:n=1200002:copies=2:rate=0:length=600K",
        "mutated:n=700K:copies=7:rate=0.05:sigma=5:length=50K"}) {
    const std::vector<std::string> strings = lines_of(datasets::GeneratedData(name));
    const auto middle = strings.begin() + std::ssize(strings) / 2;
    const Text whole = Text::from_collection(strings);
    const Bwt bwt = bwt_blockwise(whole);
    harness::Proof proof(whole, bwt);
    const std::vector halves = {bwt_blockwise(Text::from_collection({strings.begin(), middle})),
                                bwt_blockwise(Text::from_collection({middle, strings.end()}))};
    const std::string documents = harness::documents_digest(proof, halves[0].size());
    const std::string lcp_digest = proof.lcp().digest();
    const auto expect_right = [&](const Merged& merged) {
      EXPECT_TRUE(merged.bwt.str() == bwt.str()) << name;
      EXPECT_EQ(digest_of(load(*merged.documents)), documents) << name;
      EXPECT_TRUE(!merged.lcp || digest_of(*merged.lcp) == lcp_digest) << name;
    };
    for (const bool lcp : {false, true}) {
      expect_right(merge_prezza_rosone(halves, {lcp}, {}, Traversal::stack));
      expect_right(merge_prezza_rosone(halves, {lcp}, {}, Traversal::queue));
      test::for_each_instruction_set([&](InstructionSet) {
        for (const unsigned threads : {1, 2, 5}) {
          expect_right(merge_wavefront(halves, {lcp}, {.threads = threads}, 700));
          if (lcp)
            expect_right(merge(halves, {.threads = threads, .lcp = true, .method = Method::plain}));
        }
      });
    }
  }
}

TEST(LargeMerge, ManyInputsAreRebuiltAroundTheLongest) {
  for (const std::size_t longest : {100, 50'000}) {
    test::Sample sample{"", Kind::collection, {}};
    std::vector<Bwt> inputs;
    for (std::size_t at = 0; at < 40; ++at) {
      sample.strings.push_back(test::random_string(at % 30, at == 17 ? longest : 10 * at, "ACGT"));
      inputs.push_back(bwt_blockwise(Text::from_text(sample.strings.back())));
    }
    const test::Plain plain(sample);
    const Merged merged = merge(inputs, {.lcp = true});
    EXPECT_TRUE(merged.bwt.str() == plain.bwt);
    EXPECT_TRUE(merged.lcp.value().to_vector() == plain.lcp);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Generated, LargeInput,
    ::testing::Values("random:n=2200K", "random:n=262144", "random:n=65535:sigma=20",
                      "random:n=65536:sigma=20", "random:n=65537:sigma=20",
                      "random:n=262145:sigma=7", "random:n=262144:sigma=8",
                      "random:n=262144:sigma=256", "random:n=300K:sigma=255",
                      "random:n=300K:sigma=100", "one-symbol:n=600K", "periodic:n=600K:changes=1",
                      "periodic:n=400K:period=1000:sigma=30:changes=20", "fibonacci:n=400K",
                      "mutated:n=400K:copies=8:rate=0.0002:sigma=11",
                      "periodic:n=600K:period=50:length=50", "random:n=400K:length=1",
                      "random:n=900K:length=26:sigma=7", "periodic:n=400K:period=600:length=600",
                      "mutated:n=400K:rate=0.01:sigma=5:length=72",
                      "random:n=400K:sigma=23:length=450", "mutated:n=500001:copies=2:rate=0",
                      "counter:n=300K:period=40000", "random:n=300K:length=4:first=130K"));

}  // namespace
}  // namespace bwtlab

#include "harness/reference.hpp"

#include "baselines/divsufsort.hpp"
#include "bwtlab/core/error.hpp"
#include "support/sha256.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain.hpp"

namespace bwtlab::harness {
namespace {

std::string sha256(std::string_view bytes) {
  support::Sha256 digest;
  digest.add(detail::as_bytes(bytes));
  return digest.finish();
}

TEST(Sha256, GivesThePublishedDigest) {
  EXPECT_EQ(sha256("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST(Certify, GivesTheDigestsOfThePlainDefinition) {
  for (const test::Sample& sample : test::samples(100)) {
    const test::Plain plain(sample);
    const std::vector<std::uint32_t> lcp(plain.lcp.begin(), plain.lcp.end());
    const Answers answers = certify(sample.text(), plain.as_bwt());
    ASSERT_EQ(answers.bwt_digest, sha256(plain.bwt)) << sample;
    ASSERT_EQ(answers.lcp_digest,
              sha256({reinterpret_cast<const char*>(lcp.data()), 4 * lcp.size()}))
        << sample;
    ASSERT_EQ(answers.longest_lcp, *std::max_element(lcp.begin(), lcp.end())) << sample;
  }
}

TEST(Certify, RefusesEveryOtherArrangementOfTheBytes) {
  const test::Sample sample{"", Kind::collection, {"ACA", "CA"}};
  const std::string right = test::Plain(sample).bwt;
  std::string bytes = right;
  std::sort(bytes.begin(), bytes.end());
  do {
    if (bytes == right) continue;
    ASSERT_THROW(certify(sample.text(), Bwt::from_bytes(bytes)), Error) << bytes;
  } while (std::next_permutation(bytes.begin(), bytes.end()));
}

TEST(Divsufsort, IsRightWithWideIndices) {
  constexpr auto kWide = baselines::IndexBits::always_64;
  for (const test::Sample& sample : test::samples(20)) {
    const test::Plain plain(sample);
    ASSERT_EQ(baselines::divsufsort_bwt(sample.text(), {}, kWide).str(), plain.bwt) << sample;
    ASSERT_EQ(baselines::divsufsort_kasai(sample.text(), {}, kWide).lcp.to_vector(), plain.lcp)
        << sample;
  }
}

}  // namespace
}  // namespace bwtlab::harness

#include "tests/common/plain.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "bwtlab/core/sources.hpp"

namespace bwtlab::test {
namespace {

Sample text_of(const std::string& name, const std::string& text) {
  return {name, Kind::text, {text}};
}

Sample collection_of(const std::string& name, const std::vector<std::string>& strings) {
  return {name, Kind::collection, strings};
}

std::string repeated(const std::string& word, std::size_t times) {
  std::string text;
  while (times-- > 0) text += word;
  return text;
}

std::string fibonacci(std::size_t least) {
  std::string shorter = "A";
  std::string word = "AC";
  while (word.size() < least) shorter = std::exchange(word, word + shorter);
  return word;
}

// Reads of a genome with a few other codes, which repeat and stand side by side.
std::vector<std::string> reads_with_rare_codes(std::uint64_t seed, const std::string& rare) {
  std::mt19937_64 random(seed);
  std::string genome = random_string(seed, 1500, "AAACCCGGGTTTN");
  for (const char code : rare) genome[random() % genome.size()] = code;
  genome.replace(700, 3, std::string(3, rare.back()));
  std::vector<std::string> reads(60, genome.substr(690, 15));
  for (std::size_t at = 0; at < 400; ++at) {
    reads.push_back(genome.substr(random() % genome.size(), random() % 200));
    if (at % 50 == 0) reads.back() += rare[random() % rare.size()];
    std::swap(reads.back(), reads[random() % reads.size()]);
  }
  return reads;
}

// Pieces of one genome, so that strings overlap and repeat as reads do.
Sample random_sample(std::uint64_t seed) {
  const std::vector<std::string> alphabets = {"A",
                                              "AC",
                                              "ACGT",
                                              "ACGT",
                                              "ACGNT",
                                              "AAAAAAAACGNT",
                                              "ACGKNRTY",
                                              byte_range('A', 20),
                                              byte_range('!', 90)};
  std::mt19937_64 random(seed);
  const std::string& alphabet = alphabets[random() % alphabets.size()];
  const std::string genome = random_string(seed, 1 + random() % (1 << (random() % 12)), alphabet);
  std::vector<std::string> strings(1 + random() % (1 << (random() % 7)));
  for (std::string& string : strings) {
    string = genome.substr(random() % genome.size(), random() % 200);
    if (!string.empty() && random() % 4 == 0) string[random() % string.size()] = alphabet.back();
  }
  const std::string name = "seed " + std::to_string(seed);
  if (random() % 2 == 0) return collection_of(name, strings);
  return text_of(name, std::accumulate(strings.begin(), strings.end(), genome));
}

}  // namespace

std::vector<std::int64_t> as_numbers(const Sample& sample) {
  std::vector<std::int64_t> text;
  auto terminator = -static_cast<std::int64_t>(sample.strings.size());
  for (const std::string& string : sample.strings) {
    for (const unsigned char symbol : string) text.push_back(symbol);
    text.push_back(terminator++);
  }
  return text;
}

Text Sample::text() const {
  return kind == Kind::text ? Text::from_text(strings.at(0)) : Text::from_collection(strings);
}

Sample Sample::part(std::size_t first, std::size_t end) const {
  return {name,
          end - first == 1 ? Kind::text : Kind::collection,
          {strings.data() + first, strings.data() + end}};
}

std::string Plain::documents(std::uint64_t first_size) const {
  std::string digits;
  for (const std::uint64_t position : suffixes) digits += position < first_size ? '0' : '1';
  return digits;
}

Sorted::Sorted(const std::vector<std::int64_t>& text) {
  const auto common = [&](std::uint64_t left, std::uint64_t right) {
    std::uint64_t length = 0;
    while (left != right && text[left + length] == text[right + length]) ++length;
    return length;
  };
  suffixes.resize(text.size());
  std::iota(suffixes.begin(), suffixes.end(), 0);
  std::sort(suffixes.begin(), suffixes.end(), [&](std::uint64_t left, std::uint64_t right) {
    const std::uint64_t length = common(left, right);
    return text[left + length] < text[right + length];
  });
  for (std::size_t row = 0; row < text.size(); ++row)
    lcp.push_back(row == 0 ? 0 : common(suffixes[row - 1], suffixes[row]));
}

Plain::Plain(const Sample& sample)
    : Sorted(as_numbers(sample)), composition(sample.text().composition()) {
  const std::vector<std::int64_t> text = as_numbers(sample);
  for (const std::uint64_t suffix : suffixes) {
    const std::int64_t before = suffix == 0 ? -1 : text[suffix - 1];
    bwt += static_cast<char>(before < 0 ? composition.terminator : before);
  }
}

Bwt Plain::as_bwt(Trust trust) const {
  Buffer<std::uint8_t> bytes(bwt.size());
  std::copy(bwt.begin(), bwt.end(), bytes.begin());
  std::optional<std::uint64_t> row;
  if (composition.strings == 1)
    row = std::find(suffixes.begin(), suffixes.end(), 0) - suffixes.begin();
  return {memory_source(std::move(bytes), bwt.size()), composition, trust, row};
}

std::string random_string(std::uint64_t seed, std::size_t length, const std::string& alphabet) {
  std::mt19937_64 random(seed);
  std::string text(length, '\0');
  for (char& symbol : text) symbol = alphabet[random() % alphabet.size()];
  return text;
}

std::string byte_range(unsigned first, unsigned count) {
  std::string bytes(count, '\0');
  std::iota(bytes.begin(), bytes.end(), first);
  return bytes;
}

std::vector<RunValue> plain_per_run(const Plain& plain, PerRun what) {
  const auto symbol_at = [&](std::uint64_t row) {
    const bool ends = plain.composition.strings == 1
                          ? plain.suffixes[row] == 0
                          : plain.bwt[row] == static_cast<char>(plain.composition.terminator);
    return ends ? 256 : static_cast<std::uint8_t>(plain.bwt[row]);
  };
  const std::uint64_t n = plain.bwt.size();
  std::vector<RunValue> values;
  std::vector<std::uint64_t> last_end(257);
  for (std::uint64_t first = 0, end = 1; first < n; first = end++) {
    const int symbol = symbol_at(first);
    while (end < n && symbol_at(end) == symbol) ++end;
    std::pair rows(first, std::min(n, end + (what == PerRun::minima_with_next ? 1 : 0)));
    if (what == PerRun::thresholds)
      rows = {last_end[symbol], last_end[symbol] == 0 ? 1 : first + 1};
    if (symbol < 256) last_end[symbol] = end;
    const auto least =
        std::min_element(plain.lcp.begin() + rows.first, plain.lcp.begin() + rows.second);
    values.push_back({static_cast<std::uint64_t>(least - plain.lcp.begin()), *least});
  }
  return values;
}

Sample near_copies(std::uint64_t seed, std::size_t count, std::size_t length, std::size_t spacing) {
  std::mt19937_64 random(seed);
  Sample sample{"near copies", Kind::collection, {random_string(seed, length, "ACGT")}};
  while (sample.strings.size() < count) {
    std::string copy = sample.strings[random() % sample.strings.size()];
    for (std::size_t edit = 0; edit < length / spacing; ++edit) {
      const std::size_t place = random() % copy.size();
      const std::size_t dropped = random() % 2;
      copy.replace(place, dropped, 1, "ACGT"[random() % 4]);
    }
    sample.strings.push_back(copy);
  }
  return sample;
}

std::vector<Sample> samples(unsigned random_count) {
  const std::string all_bytes = byte_range(0, 256);
  std::vector<Sample> all = {
      text_of("the empty text", ""),
      text_of("one symbol", "A"),
      text_of("BANANA", "BANANA"),
      text_of("a run", std::string(700, 'A')),
      text_of("a run of N in DNA", "GATTACA" + std::string(300, 'N') + "CATGAT"),
      text_of("a period with one change", repeated("AC", 200) + "G" + repeated("AC", 199)),
      text_of("a Fibonacci word", fibonacci(1500)),
      text_of("all bytes", all_bytes + random_string(1, 3000, all_bytes) + "###" + all_bytes),
      text_of("all bytes but NUL", random_string(2, 4000, byte_range(1, 255))),
      text_of("bytes 0 to 3", random_string(3, 500, byte_range(0, 4))),
      text_of("the usual terminators", random_string(4, 300, std::string("#$\n\0ab", 6))),
      text_of("symbols below the terminator", random_string(5, 300, " !\"A")),
      text_of("DNA where sdsl-beller errs", random_string(6, 2400, "ACGT")),
      text_of("DNA where sdsl-beller hangs", random_string(7, 2700, "ACGT")),
      text_of("DNA where sdsl-beller divides by zero",
              repeated(random_string(13, 254, "ACGT"), 2) + "N" + random_string(14, 9000, "ACGT")),
      text_of("longer DNA", random_string(8, 70'000, "ACGT")),
      collection_of("ACG AC ACG", {"ACG", "AC", "ACG"}),
      collection_of("one string", {"GATTACA"}),
      collection_of("one empty string", {""}),
      collection_of("only empty strings", std::vector<std::string>(300)),
      collection_of("some empty strings", {"", "AC", "", "", "CA", ""}),
      collection_of("equal strings", std::vector<std::string>(300, "GATTACA")),
      collection_of("strings that hold #", {"A#B", "#", "!B#A", "A#B"}),
      collection_of("only the last holds #", {"A$B", "AB", "", "BA", "A#B"}),
      collection_of("parts with no symbol in common", {"ACCA", "CAC", "xyzzy", "zyx"}),
      collection_of("DNA with one rare code", reads_with_rare_codes(9, "Y")),
      collection_of("DNA with rare codes", reads_with_rare_codes(10, "#KRz")),
      text_of("a genome with rare codes",
              repeated(random_string(11, 2000, "ACGT") + "RYKMN", 2) + "SW"),
      text_of("longer words",
              repeated(random_string(12, 3000, "eeeeeettta " + byte_range('a', 26)), 3)),
  };
  for (const std::size_t n : {31, 32, 33, 64, 116, 117, 118, 127, 128, 129, 234, 256, 1024, 1025}) {
    all.push_back(text_of("ACGT, n = " + std::to_string(n), random_string(n, n - 1, "ACGT")));
    all.push_back(text_of("ACGNT, n = " + std::to_string(n), random_string(n, n - 1, "ACGNT")));
  }
  // Around the blocks of the structures for larger alphabets, and those that count blocks.
  for (const std::size_t block : {64, 256, 512, 2048}) {
    for (const std::size_t n : {block - 1, block, block + 1})
      all.push_back(text_of("letters, n = " + std::to_string(n),
                            random_string(n, n - 1, byte_range('a', 20))));
  }
  for (unsigned seed = 0; seed < random_count; ++seed) all.push_back(random_sample(seed));
  return all;
}

}  // namespace bwtlab::test

// Every registry entry against the plain definitions, on each instruction set, with several thread
// counts and with odd values of its parameters.
#include <algorithm>
#include <cstring>
#include <random>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/int_array.hpp"
#include "harness/job.hpp"
#include "harness/tasks/mem.hpp"
#include "harness/tasks/rank.hpp"
#include "harness/tasks/references.hpp"
#include "harness/tasks/search.hpp"
#include "tests/common/files.hpp"
#include "tests/common/plain_tree.hpp"

namespace bwtlab::harness {
namespace {

using test::Plain;
using test::Sample;

constexpr std::uint64_t kQueries = 1500;

std::string as_file(const Sample& sample) {
  std::string contents;
  for (const std::string& string : sample.strings)
    contents += string + (sample.kind == Kind::text ? "" : "\n");
  return contents;
}

std::string plain_rank_checksum(const Plain& plain) {
  std::vector<std::vector<std::uint64_t>> ranks(
      1, std::vector<std::uint64_t>(plain.composition.symbols()));
  const ByteCounts& counts = plain.composition.counts;
  for (const unsigned char byte : plain.bwt) {
    const bool ends = plain.composition.strings == 1 && plain.suffixes[ranks.size() - 1] == 0;
    ranks.push_back(ranks.back());
    if (counts[byte] > 0 && !ends) ++ranks.back()[byte - std::count(&counts[0], &counts[byte], 0)];
  }
  std::uint64_t checksum = 0;
  for (std::uint64_t query = 0; query < kQueries; ++query) {
    checksum += answer_weight(query, ranks[query_row(query, plain.bwt.size())]);
  }
  return std::to_string(checksum);
}

std::uint64_t plain_checksum(Role role, const Settings& params, const Sample& sample,
                             const Plain& plain) {
  const auto count = [&](const char* name) { return params.at(name).count(); };
  if (role == Role::sample_checksum)
    return sample_checksum(plain.bwt.size(),
                           [&](std::uint64_t row) { return plain.suffixes[row]; });
  if (role == Role::read_checksum) return read_checksum(plain.bwt.size(), count("queries"));
  if (role == Role::tree_checksum)
    return tree_checksum(sample.text(), plain.as_bwt(), count("queries"));
  if (role == mem_role()) return mem_checksum(sample.text(), params);
  Settings drawn = params;
  drawn["patterns"] = "";
  return search_checksum(sample.text(), drawn, role);
}

std::vector<std::uint64_t> inverse(const std::vector<std::uint64_t>& permutation) {
  std::vector<std::uint64_t> inverted(permutation.size());
  for (std::size_t at = 0; at < permutation.size(); ++at) inverted[permutation[at]] = at;
  return inverted;
}

// Small values matter most: they force the splits and merges that real sizes need.
Setting odd_value(const Parameter& parameter, std::mt19937_64& random) {
  if (!parameter.words.empty()) return parameter.words[random() % parameter.words.size()];
  if (parameter.is_word()) return parameter.default_setting();
  if (!parameter.choices.empty()) return parameter.choices[random() % parameter.choices.size()];
  if (random() % 4 == 0) return parameter.default_value;
  return std::min(parameter.most,
                  parameter.least + static_cast<double>(random() % (1 << (random() % 9))));
}

class EveryEntry : public ::testing::TestWithParam<const Entry*> {
 protected:
  void SetUp() override {
    if (!entry_.why_unavailable().empty()) GTEST_SKIP() << entry_.why_unavailable();
  }

  bool takes_only_reads() const { return entry_.name.starts_with("bcr-packed"); }

  // To be merged or to be reads, a sample needs two strings.
  Sample fitted(Sample sample) const {
    if (!(task_.reads_parts() || takes_only_reads()) || sample.strings.size() > 1) return sample;
    std::string text = sample.strings[0];
    if (sample.text().composition().symbols() == 256) std::erase(text, 'x');
    // Reads are written as lines.
    if (takes_only_reads())
      std::erase_if(text, [](char byte) { return byte == '\n' || byte == '\r'; });
    const std::size_t cut = text.size() > 300 ? text.size() / 2 : text.size();
    return {sample.name,
            Kind::collection,
            {text.substr(0, cut), text.substr(text.size() / 3, 100) + text.substr(cut)}};
  }

  std::vector<std::filesystem::path> write_parts(const Sample& sample) {
    std::set<std::size_t> ends = {sample.strings.size()};
    for (int cut = random_() % 4 == 0 ? 4 : 1; cut > 0; --cut)
      ends.insert(1 + random_() % (sample.strings.size() - 1));
    std::vector<std::filesystem::path> paths;
    for (std::size_t first = 0; const std::size_t end : ends) {
      paths.push_back(folder_ / (first == 0 ? "input" : "input-" + std::to_string(paths.size())));
      const Bwt part = Plain(sample.part(std::exchange(first, end), end)).as_bwt();
      random_() % 3 == 0 ? write_runs(part, paths.back()) : write_bwt(part, paths.back());
    }
    return paths;
  }

  JobSpec spec_for(const Sample& sample, const Plain& plain) {
    JobSpec spec{.inputs = {folder_ / "input"}, .scratch_parent = folder_ / "scratch"};
    std::filesystem::remove(folder_ / "input.json");
    if (task_.reads_parts()) {
      spec.inputs = write_parts(sample);
      spec.settings["lcp"] = 1;
    } else if (task_.reads(Role::strings)) {
      folder_.write("input", as_file(sample));
      spec.format = sample.kind == Kind::text ? InputFormat::text : InputFormat::lines;
      if (task_.reads(Role::sa)) {
        const std::vector<std::uint32_t> suffixes(plain.suffixes.begin(), plain.suffixes.end());
        folder_.write("suffixes", std::string(chars_of(suffixes)));
        spec.inputs.push_back(folder_ / "suffixes");
      }
    } else if (entry_.origin == Origin::tuned && random_() % 3 == 0) {
      write_runs(plain.as_bwt(), folder_ / "input");
    } else if (random_() % 2 == 0 || plain.composition.terminator_is_also_a_symbol() ||
               (sample.kind == Kind::collection && sample.strings.size() == 1)) {
      write_bwt(plain.as_bwt(), folder_ / "input");
    } else {
      folder_.write("input", plain.bwt);
      spec.terminator = plain.composition.terminator;
    }
    for (const Role role : task_.outputs)
      spec.outputs[role] = folder_ / std::string(to_string(role));
    return spec;
  }

  Settings odd_params(const JobSpec& spec, const Plain& plain) {
    Settings params;
    for (const Parameter& parameter : entry_.parameters)
      params[parameter.name] = odd_value(parameter, random_);
    // They only choose k, or refuse; the command's tests cover that.
    params.erase("epsilon");
    if (entry_.has_parameter("epsilon") && !entry_.has_parameter("k"))
      params["epsilon"] = std::array{0.3, 0.55, 1.0, 4.0}[random_() % 4];
    if (entry_.has_parameter("length"))
      params["length"] = static_cast<double>(1 + random_() % (2 << random_() % 6));
    params.erase("memory");
    if (params.contains("k") && plain.bwt.size() > 10'000) params["k"] = 100 * params["k"].number();
    if (entry_.has_parameter("run_length")) params["run_length"] = random_() % 3 == 0 ? 1 : 0;
    if (entry_.has_parameter("per_run")) {
      // A rival has only one of them.
      params["per_run"] = entry_.name == "teralcp" ? "minima"
                          : entry_.name == "rlbwt2lcp"
                              ? "minima-with-next"
                              : odd_value(task_.parameters.front(), random_);
    }
    if (entry_.has_parameter("inverse"))
      params["inverse"] = random_() % (entry_.task == "sa" ? 2 : 5) == 0 ? 1 : 0;
    if (entry_.takes_orders && plain.composition.kind == Kind::collection && random_() % 3 == 0)
      params["order"] = std::string(kStringOrders[1 + random_() % 3]);
    if (entry_.name == "optimalbwt") params["order"] = "optimal";
    if (entry_.task == "suffix-sort") params["lcp"] = random_() % 3 == 0 ? 1 : 0;
    if (task_.outputs == std::vector{Role::index}) params["sample"] = 1 + random_() % 40;
    if (task_.reads_parts()) {
      params["lcp"] = static_cast<double>(random_() % 2);
      params["da"] = spec.inputs.size() == 2 && random_() % 3 != 0 ? 1 : 0;
    }
    if (entry_.has_parameter("queries")) params["queries"] = entry_.task == "rank" ? kQueries : 100;
    if (entry_.task == "mem") {
      params["errors"] = random_() % 5;
      // With short matches, some rivals would refuse nearly every input.
      params["min_length"] = 1 + random_() % 8 + (entry_.origin == Origin::baseline ? 12 : 0);
    }
    if (entry_.has_parameter("bytes")) {
      const auto& values = task_.outputs[0] == Role::sa ? plain.suffixes : plain.lcp;
      const std::uint64_t largest = *std::max_element(values.begin(), values.end());
      params["bytes"] =
          std::max(width_for(largest), entry_.name == "rlbwt2lcp" ? 4 : 1U << (random_() % 4));
    }
    return params;
  }

  void expect_index(const std::filesystem::path& path, const Sample& sample, const Plain& plain) {
    const FmIndex index = FmIndex::load(path);
    for (std::uint64_t record = 0; record < sample.strings.size(); ++record)
      ASSERT_EQ(index.extract(record, 0, index.length(record)), sample.strings[record]);
    for (std::uint64_t row = 0; row < index.size(); row += 1 + index.size() / 200)
      ASSERT_EQ(index.position(row), plain.suffixes[row]);
    if (task_.name != "tree-index") return;
    const SuffixTree tree = SuffixTree::load(path);
    ASSERT_EQ(as_chars(tree.plcp_bytes()), test::packed(test::plain_plcp(plain)));
    ASSERT_EQ(as_chars(tree.topology_bytes()),
              test::packed(test::PlainTree(sample, plain).parentheses));
  }

  // string_order_test.cpp holds the verb to the definitions. A rival may find another optimum.
  void expect_order(const Bwt& bwt, StringOrder order, const Sample& sample) const {
    const Bwt right = build_bwt(sample.text(), {.order = order});
    ASSERT_EQ(bwt.composition().order(), order);
    // docs/rivals.md has an input on which optimalBWT leaves a run too many.
    ASSERT_LE(count_runs(bwt) - count_runs(right), entry_.name == "optimalbwt" ? 1U : 0U);
    const StringOrder sorted =
        order == StringOrder::optimal ? StringOrder::lex : StringOrder::input;
    ASSERT_EQ(build_bwt(invert(bwt), {.order = sorted}).str(),
              build_bwt(invert(right), {.order = sorted}).str());
  }

  // Rivals may give any row that has the least value.
  void expect_per_run(const JobSpec& spec, const std::filesystem::path& path, const Plain& plain) {
    const std::string what = spec.settings.at("per_run").text();
    const std::vector<RunValue> right =
        test::plain_per_run(plain, what == "minima"       ? PerRun::minima
                                   : what == "thresholds" ? PerRun::thresholds
                                                          : PerRun::minima_with_next);
    const std::string bytes = folder_.read(path);
    const std::size_t size = sizeof(std::uint64_t) + spec.settings.at("bytes").count();
    ASSERT_EQ(bytes.size(), right.size() * size);
    for (std::size_t run = 0; run < right.size(); ++run) {
      RunValue given{};
      std::memcpy(&given, &bytes[run * size], size);
      ASSERT_EQ(given.value, right[run].value);
      ASSERT_EQ(plain.lcp.at(given.row), given.value);
      ASSERT_TRUE(given.row == right[run].row || entry_.origin == Origin::baseline);
    }
  }

  void expect_output(Role role, const JobSpec& spec, const Sample& sample, const Plain& plain) {
    const std::filesystem::path& path = spec.outputs.at(role);
    if (entry_.task == "lcp-per-run") return expect_per_run(spec, path, plain);
    switch (role) {
      case Role::strings:
        ASSERT_EQ(folder_.read(path), as_file(sample));
        break;
      case Role::bwt:
        ASSERT_EQ(is_held_as_runs(read_bwt(path)), spec.settings.at("run_length").is_set());
        if (const StringOrder order = entry_.order_in(spec.settings); order != StringOrder::input)
          return expect_order(read_bwt(path), order, sample);
        ASSERT_EQ(read_bwt(path).str(), plain.bwt);
        ASSERT_EQ(read_bwt(path).composition(), plain.composition);
        ASSERT_EQ(read_bwt(path).terminator_row(), plain.as_bwt().terminator_row());
        break;
      case Role::lcp:
        ASSERT_EQ(read_array(path, spec.settings.at("bytes").count()).to_vector(), plain.lcp);
        break;
      case Role::sa: {
        const IntArray array = read_array(path, spec.settings.at("bytes").count());
        ASSERT_EQ(array.to_vector(),
                  spec.settings.at("inverse") == 1 ? inverse(plain.suffixes) : plain.suffixes);
        break;
      }
      case Role::da:
        ASSERT_EQ(folder_.read(path), plain.documents(read_bwt(spec.inputs[0]).size()));
        break;
      case Role::rank_checksum:
        ASSERT_EQ(folder_.read(path), plain_rank_checksum(plain));
        break;
      case Role::plcp:
        ASSERT_EQ(folder_.read(path), test::packed(test::plain_plcp(plain)));
        break;
      case Role::topology:
        ASSERT_EQ(folder_.read(path), test::packed(test::PlainTree(sample, plain).parentheses));
        break;
      case Role::index:
        expect_index(path, sample, plain);
        break;
      default:
        ASSERT_EQ(folder_.read(path),
                  std::to_string(plain_checksum(role, spec.settings, sample, plain)));
    }
  }

  // In these tasks no method prepares another's input, so nothing but the entry's own may run.
  void expect_own_method(const std::vector<std::string>& methods) const {
    ASSERT_FALSE(methods.empty());
    if (entry_.name == "automatic") {
      EXPECT_THAT(methods, ::testing::Not(::testing::Contains("automatic")));
    } else if (std::set<std::string>{"bwt", "lcp", "merge", "unbwt", "sa"}.contains(entry_.task) &&
               entry_.name != "rebuild-automatic") {
      EXPECT_EQ(methods, std::vector{entry_.name});
    } else {
      EXPECT_TRUE(entry_.name.starts_with(methods.front()) || entry_.name == methods.back());
    }
  }

  // False if the entry refuses the input, which only one that states a limit may do.
  bool check(JobSpec spec, const Sample& sample, const Plain& plain) {
    spec.settings = odd_params(spec, plain);
    SCOPED_TRACE(describe_settings(entry_.all_parameters(), spec.settings));
    for (const auto& [role, path] : spec.outputs) std::filesystem::remove(path);
    try {
      expect_own_method(run_job(entry_, spec).methods);
    } catch (const Unsupported& error) {
      EXPECT_NE(entry_.accepts, Entry().accepts) << error.what();
      return false;
    }
    for (const Role role : task_.wanted_outputs(spec.settings))
      expect_output(role, spec, sample, plain);
    return true;
  }

  const Entry& entry_ = *GetParam();
  const Task& task_ = find_task(entry_.task);
  test::Folder folder_;
  std::mt19937_64 random_{42};
};

TEST_P(EveryEntry, AgreesWithThePlainDefinition) {
#ifdef BWTLAB_THREADS_ONLY
  if (!entry_.threaded) GTEST_SKIP() << "it has one thread";
#endif
  const std::vector<unsigned> thread_counts =
      entry_.threaded ? std::vector{1U, 2U, 5U} : std::vector{1U};
  const auto sets = supported_instruction_sets();
  const bool is_rival = entry_.origin == Origin::baseline;
  std::set<std::string> accepted;
  // The thread counts take turns, so that each meets every set on some of the samples.
  for (std::size_t turn = 0; const Sample& given : test::samples(is_rival ? 60 : 200)) {
    const Sample sample = fitted(given);
    const Plain plain(sample);
    const bool is_slower = entry_.time.find("log") != std::string::npos;
    if (entry_.quadratic && plain.bwt.size() > (is_slower ? 1100 : 10'000)) continue;
    JobSpec spec = spec_for(sample, plain);
    ++turn;
    test::for_each_instruction_set([&](InstructionSet set) {
      // A rival's own code ignores our sets, so for it they take turns too.
      if (is_rival && set != sets[turn / thread_counts.size() % sets.size()]) return;
      spec.threads = thread_counts[(turn + static_cast<unsigned>(set)) % thread_counts.size()];
      SCOPED_TRACE(::testing::Message()
                   << sample << ", " << to_string(set) << ", threads " << spec.threads);
      if (check(spec, sample, plain)) accepted.insert(sample.name);
    });
    ASSERT_FALSE(HasFailure());
  }
  EXPECT_GE(accepted.size(), is_rival ? 4 : takes_only_reads() ? 60 : 90);
  EXPECT_TRUE(accepted.contains("ACGT, n = 1025") || entry_.accepts.ends_with(" a string") ||
              entry_.name == "optimalbwt" || (task_.reads_parts() && accepted.size() >= 40));
}

class EveryLcpEntry : public EveryEntry {};

TEST_P(EveryLcpEntry, NamesTheWidthNeededAndWritesNothing) {
  const Sample sample = fitted({"a run", Kind::text, {std::string(257, 'A') + "CC"}});
  JobSpec spec = spec_for(sample, Plain(sample));
  spec.settings["bytes"] = 1;
  EXPECT_THAT([&] { run_job(entry_, spec); }, test::fails_with<Unsupported>("use --bytes 2"));
  for (const auto& [role, path] : spec.outputs) EXPECT_FALSE(std::filesystem::exists(path));
}

TEST_P(EveryLcpEntry, TakesTheLargestValueThatFits) {
  const Sample sample = fitted({"a run", Kind::text, {std::string(256, 'A') + "CC"}});
  JobSpec spec = spec_for(sample, Plain(sample));
  spec.settings["bytes"] = 1;
  run_job(entry_, spec);
  const std::vector<std::uint64_t> lcp = read_array(spec.outputs[Role::lcp], 1).to_vector();
  EXPECT_EQ(*std::max_element(lcp.begin(), lcp.end()), 255);
}

class EveryBwtReader : public EveryEntry {};

TEST_P(EveryBwtReader, RefusesWhatIsNoBwtAndWritesNothing) {
  const Sample sample{
      "DNA", Kind::text, {test::random_string(1, entry_.quadratic ? 1100 : 5000, "ACGT")}};
  const Plain plain(sample);
  JobSpec spec = spec_for(fitted(sample), plain);
  std::filesystem::remove(folder_ / "input.json");
  if (entry_.name == "rlbwt2lcp") spec.settings["per_run"] = "minima-with-next";
  for (std::size_t at = 1; at < plain.bwt.size(); at += 499) {
    // Exchanging two different neighbours cuts the one LF cycle in two.
    std::string bytes = plain.bwt;
    const std::size_t other = bytes.find_first_not_of(bytes[at], at);
    std::swap(bytes[other - 1], bytes[other]);
    folder_.write("input", bytes);
    EXPECT_THAT([&] { run_job(entry_, spec); }, test::fails_with<InvalidInput>("input: not a BWT"));
  }
  for (const auto& [role, path] : spec.outputs) EXPECT_FALSE(std::filesystem::exists(path));
}

// Ranks are defined on any string.
std::vector<const Entry*> entries_that_need_a_bwt() {
  std::vector<const Entry*> found = entries();
  std::erase_if(found, [](const Entry* entry) {
    return !find_task(entry->task).reads(Role::bwt) || entry->has_parameter("queries");
  });
  return found;
}

std::vector<const Entry*> entries_that_write(Role role) {
  std::vector<const Entry*> found = entries();
  std::erase_if(found, [&](const Entry* entry) {
    const std::vector<Role>& outputs = find_task(entry->task).outputs;
    // Where the positions fit, so do the LCP values.
    return std::ranges::count(outputs, role) == 0 || outputs[0] == Role::sa;
  });
  return found;
}

std::string test_name(const ::testing::TestParamInfo<const Entry*>& info) {
  std::string name = info.param->task + "_" + info.param->name;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Registry, EveryEntry, ::testing::ValuesIn(entries()), test_name);
INSTANTIATE_TEST_SUITE_P(Registry, EveryLcpEntry,
                         ::testing::ValuesIn(entries_that_write(Role::lcp)), test_name);

INSTANTIATE_TEST_SUITE_P(Registry, EveryBwtReader, ::testing::ValuesIn(entries_that_need_a_bwt()),
                         test_name);

TEST(Registry, EachTaskHasOneDefaultAndDistinctNames) {
  for (const Task& task : tasks()) {
    std::set<std::string> names;
    int defaults = 0;
    for (const Entry* entry : entries(task.name)) {
      EXPECT_TRUE(names.insert(entry->name).second) << entry->name;
      EXPECT_FALSE(entry->summary.empty() || entry->time.empty() || entry->space.empty());
      EXPECT_TRUE(entry->origin != Origin::faithful || !entry->paper.empty()) << entry->name;
      defaults += entry->is_default ? 1 : 0;
    }
    EXPECT_EQ(defaults, 1) << task.name;
  }
}

}  // namespace
}  // namespace bwtlab::harness

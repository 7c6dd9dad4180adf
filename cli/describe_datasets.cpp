// `datasets describe`: the table that opens an experimental section.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "cli/notify.hpp"
#include "cli/subcommands.hpp"
#include "cli/values.hpp"
#include "harness/answers/dataset_names.hpp"
#include "harness/answers/inputs.hpp"
#include "harness/records/json.hpp"
#include "support/markup.hpp"

namespace bwtlab::cli {
namespace {

enum class TableFormat { md, tex, csv, json };

struct DescribeArguments {
  std::vector<std::string> names;
  std::vector<std::uint64_t> prefixes;
  std::map<std::string, std::string> labels;
  TableFormat format = TableFormat::md;
  std::optional<InputFormat> input_format;
  bool is_one_column = false;
  bool quiet = false;
};

struct Described {
  std::string name;
  harness::Counts counts;
  Statistics found;

  double symbols_a_run() const {
    return static_cast<double>(counts.n) / static_cast<double>(found.runs);
  }
};

// A label may name a file as it was typed, or as the table would call it.
std::map<std::string, std::string> labels_of(const DescribeArguments& arguments) {
  std::map<std::string, std::string> labels;
  std::vector<std::string> known;
  for (const std::string& name : arguments.names) {
    harness::require_dataset(name);
    const std::string usual = harness::dataset_label(name, arguments.names);
    for (const std::string& key : std::set{name, usual}) {
      known.push_back(key);
      if (arguments.labels.contains(key)) support::set_once(labels, name, arguments.labels.at(key));
    }
    labels.try_emplace(name, usual);
  }
  for (const auto& [name, label] : arguments.labels)
    support::choose<int>("name in --label", name, known);
  return labels;
}

std::vector<Described> describe_all(const DescribeArguments& arguments) {
  std::map<std::string, std::string> labels = labels_of(arguments);
  const datasets::Notify notify = notifier(arguments.quiet);
  std::vector<Described> all;
  for (const std::string& name : arguments.names) {
    const datasets::DataFile whole = harness::get_dataset(name, notify, arguments.input_format);
    if (whole.symbol_bytes > 1)
      throw Unsupported(name + ": only datasets of bytes can be described");
    for (const std::uint64_t prefix :
         arguments.prefixes.empty() ? std::vector<std::uint64_t>{0} : arguments.prefixes) {
      const harness::Input input(name, whole, prefix, harness::Check::sampled, notify);
      const Bwt bwt = read_bwt(input.bwt());
      all.push_back({labels[name], input.counts(), find_statistics(bwt, 0)});
    }
  }
  return all;
}

// With `in_millions`, n and the runs are rounded, so that the row fits a column.
std::vector<std::string> cells_of(const Described& one, bool in_millions = false) {
  const auto large = [&](std::uint64_t count) {
    return in_millions ? support::format_figure(static_cast<double>(count) / 1e6, 0)
                       : support::with_commas(count);
  };
  return {large(one.counts.n),
          support::with_commas(one.counts.strings),
          std::to_string(one.counts.sigma),
          large(one.found.runs),
          fmt::format("{:.2f}", one.symbols_a_run()),
          fmt::format("{:.1f}", one.found.mean_lcp),
          support::with_commas(one.found.max_lcp)};
}

std::string datasets_in_markdown(const std::vector<Described>& all) {
  std::string table =
      "| dataset | n | strings | σ | runs | n/r | mean LCP | longest LCP "
      "|\n|---|--:|--:|--:|--:|--:|--:|--:|\n";
  for (const Described& one : all)
    table += fmt::format("| {} | {} |\n", support::for_markdown(one.name),
                         fmt::join(cells_of(one), " | "));
  return table;
}

std::string datasets_in_latex(const std::vector<Described>& all, bool is_one_column) {
  std::string rows;
  for (const Described& one : all)
    rows += fmt::format("{} & {} \\\\\n", support::for_latex(one.name),
                        fmt::join(cells_of(one, is_one_column), " & "));
  return fmt::format(R"tex(\begin{{{0}}}[tbp]
\caption{{The datasets. $n$ and $\sigma$ count the terminators, and $r$ the runs of the BWT.{1}}}\label{{tab:datasets}}
\centering\footnotesize\setlength{{\tabcolsep}}{{{2}pt}}\smallskip
\sbox0{{\begin{{tabular}}{{@{{}}lrrrrrrr@{{}}}}
\toprule
 & & & & & & \multicolumn{{2}}{{c@{{}}}}{{LCP}} \\ \cmidrule(l){{7-8}}
Dataset & $n$ & strings & $\sigma$ & $r$ & $n/r$ & mean & longest \\ \midrule
{3}\bottomrule
\end{{tabular}}}}%
\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{{\resizebox{{\linewidth}}{{!}}{{\usebox0}}}}\fi\fi\usebox0
\end{{{0}}}
)tex",
                     is_one_column ? "table" : "table*",
                     is_one_column ? " $n$ and $r$ are in millions." : "", is_one_column ? 2.5 : 6,
                     rows);
}

std::string datasets_in_csv(const std::vector<Described>& all) {
  std::string table = "name,n,strings,sigma,runs,n_over_r,mean_lcp,max_lcp\n";
  for (const Described& one : all) {
    table += fmt::format("{},{},{},{},{},{},{},{}\n", support::for_csv(one.name), one.counts.n,
                         one.counts.strings, one.counts.sigma, one.found.runs, one.symbols_a_run(),
                         one.found.mean_lcp, one.found.max_lcp);
  }
  return table;
}

std::string datasets_in_json(const std::vector<Described>& all) {
  harness::Json list = harness::Json::array();
  for (const auto& [name, counts, found] : all) {
    list.push_back({{"name", name},
                    {"n", counts.n},
                    {"strings", counts.strings},
                    {"sigma", counts.sigma},
                    {"runs", found.runs},
                    {"mean_lcp", found.mean_lcp},
                    {"max_lcp", found.max_lcp}});
  }
  return harness::format_json(list);
}

void describe_datasets(const DescribeArguments& arguments) {
  const std::vector<Described> all = describe_all(arguments);
  switch (arguments.format) {
    case TableFormat::md:
      return print(datasets_in_markdown(all));
    case TableFormat::tex:
      return print(datasets_in_latex(all, arguments.is_one_column));
    case TableFormat::csv:
      return print(datasets_in_csv(all));
    case TableFormat::json:
      return print(datasets_in_json(all));
  }
}

}  // namespace

void add_describe(Command& datasets) {
  using Text = const std::string&;
  static DescribeArguments arguments;
  datasets
      .subcommand("describe", "Print a table of n, strings, sigma, runs and LCP values",
                  "bwtlab datasets describe illumina my.fasta --prefix 5M --format tex")
      .option("NAME", "NAME|FILE", "Datasets, generators, or files that `bwt` reads",
              append_to(arguments.names), Need::required, Count::many)
      .option(
          "--prefix", "N,...", "Only the first N symbols; 0 is all",
          [](Text text) { arguments.prefixes.push_back(support::parse_count(text)); },
          Need::optional, Count::list)
      .option("--format", "FORMAT", "md, tex, csv or json. Default: md",
              [](Text text) {
                arguments.format =
                    support::choose<TableFormat>("format", text, {"md", "tex", "csv", "json"});
              })
      .option("--as", "FORMAT", kFormatHelp,
              [](Text text) { arguments.input_format = parse_format(text); })
      .option("--width", "single|double", "For tex: a column or the page. Default: double",
              [](Text text) {
                arguments.is_one_column =
                    support::choose<int>("width", text, {"single", "double"}) == 0;
              })
      .option(
          "--label", "NAME=TEXT", "What to call a dataset",
          [](Text text) {
            const auto [name, label] = parse_label(text);
            support::set_once(arguments.labels, name, label);
          },
          Need::optional, Count::many)
      .flag("-q,--quiet", "Print only errors and the table", arguments.quiet)
      .action([] { describe_datasets(arguments); });
}

}  // namespace bwtlab::cli

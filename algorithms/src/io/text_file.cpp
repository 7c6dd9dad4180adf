#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/files.hpp"
#include "bwtlab/io/pattern_file.hpp"
#include "core/both_strands.hpp"
#include "io/sequence_formats.hpp"
#include "io/string_input.hpp"

namespace bwtlab {
namespace {

bool has_headers(InputFormat format) {
  return format == InputFormat::fasta || format == InputFormat::fastq;
}

class CountedStrings final : public detail::StringSink {
 public:
  explicit CountedStrings(StringSink& sink) : sink_(sink) {}

  void append(Bytes symbols) override {
    is_empty_ &= symbols.empty();
    sink_.append(symbols);
  }
  void end_string() override {
    ++strings;
    empty_strings += std::exchange(is_empty_, true) ? 1 : 0;
    sink_.end_string();
  }

  std::uint64_t strings = 0;
  std::uint64_t empty_strings = 0;

 private:
  StringSink& sink_;
  bool is_empty_ = true;
};

}  // namespace

std::string_view to_string(InputFormat format) {
  constexpr std::array<std::string_view, 4> kNames = {"text", "lines", "fasta", "fastq"};
  return kNames.at(static_cast<std::size_t>(format));
}

detail::StreamedStrings detail::stream_strings(const Reading& reading, StringSink& sink) {
  const std::optional<InputFormat> given = reading.format;
  const unsigned copies = reading.strands == Strands::both ? 2 : 1;
  const bool is_alone = reading.paths.size() == 1 && !reading.joined;
  BothStrands doubled(sink);
  CountedStrings counted(copies == 2 ? doubled : sink);
  // Strings without a header get empty names.
  const auto name_up_to = [&](std::uint64_t strings, std::string_view name) {
    while (reading.names != nullptr && reading.names->size() < copies * strings)
      reading.names->add(name);
  };
  std::function<void(std::string_view)> name_next;
  if (reading.names != nullptr) {
    name_next = [&](std::string_view name) {
      name_up_to(counted.strings, "");
      name_up_to(counted.strings + 1, name);
    };
  }

  std::vector<InputFormat> formats;
  bool has_sequences = reading.joined && reading.joined->nature.value_or(Nature{}).fold_case;
  std::string a_text;
  for (const std::filesystem::path& path : reading.paths) {
    const auto file = std::make_shared<InputFile>(path);
    Stream stream(file);
    const bool is_packed = given != InputFormat::text && is_compressed(stream);
    const bool is_as_stored = given == InputFormat::text || (!is_packed && !is_utf16(stream));
    if (!is_as_stored) stream = decode_unicode(decompress(std::move(stream)));
    if (is_packed && reading.threads > 1 && file->seekable())
      stream = read_ahead(std::move(stream));

    std::optional<InputFormat> known = given ? given : guess_format(path, stream, is_packed);
    // One word without a line end may be either.
    if (!given && known == InputFormat::text) a_text = stream.name();
    // A plain text can stay on disk until an algorithm asks for it.
    if (is_alone && copies == 1 && is_as_stored && file->seekable()) {
      if (!known) {
        Stream again(file->name(), *file);
        known = guess_after_first_word(again, nullptr);
      }
      if (known == InputFormat::text)
        return {Kind::text, {*known}, 0, Text::from_text(file, reading.terminator)};
    }
    const InputFormat format = known ? *known : guess_after_first_word(stream, &counted);
    formats.push_back(format);
    has_sequences |= format != InputFormat::text;
    if (has_sequences && !a_text.empty()) {
      throw FileError(a_text +
                      ": it holds no sequences, as the other inputs do: leave it out, or "
                      "say --as text to take the bytes of each file");
    }
    if (format == InputFormat::text && !is_alone && name_next && !names_a_descriptor(path.native()))
      name_next(path == "-" ? "" : path.filename().native());
    parse_strings(std::move(stream), {format, !given, true, name_next, reading.warn}, counted);
  }
  if (reading.names != nullptr && reading.names->size() > 0) name_up_to(counted.strings, "");
  const bool one_text = copies == 1 && formats == std::vector{InputFormat::text};
  return {one_text ? Kind::text : Kind::collection, formats, copies * counted.empty_strings};
}

Nature detail::nature_of(const Reading& reading, const StreamedStrings& streamed,
                         Composition whole) {
  whole.nature.reset();
  // A stray record is given both strands as it would be in a fresh index of all.
  if (reading.joined && reading.strands == Strands::both && !is_nucleotides(whole)) {
    for (unsigned byte = 0; byte < 256; ++byte) whole.counts[byte] += reading.joined->counts[byte];
  }
  whole.nature = {reading.is_dna.value_or(is_nucleotides(whole)), reading.strands};
  if (reading.strands == Strands::both) require_nucleotides(whole);
  // Lines whose format was named may have any case for a reason.
  whole.nature->fold_case = std::ranges::any_of(streamed.formats, [&](InputFormat format) {
    return has_headers(format) ||
           (format == InputFormat::lines && !reading.format && whole.nature->is_dna);
  });
  return *whole.nature;
}

ReadText detail::finish_text(const Reading& reading, const StreamedStrings& streamed,
                             TextBuilder& builder) {
  Text text =
      streamed.on_disk ? *streamed.on_disk : builder.finish(streamed.kind, reading.terminator);
  text.set_nature(nature_of(reading, streamed, text.composition()));
  return {text, streamed.formats, streamed.empty_strings};
}

ReadText detail::read_strings(const Reading& reading) {
  TextBuilder builder;
  return naming_files(reading.paths, [&] {
    return finish_text(reading, stream_strings(reading, builder), builder);
  });
}

ReadText read_text(const std::vector<std::filesystem::path>& paths,
                   std::optional<InputFormat> format, std::optional<std::uint8_t> terminator,
                   const Warn& warn) {
  return detail::read_strings({paths, format, terminator, warn});
}

Text read_collection(const std::filesystem::path& path, std::uint8_t separator,
                     std::optional<std::uint8_t> terminator) {
  detail::TextBuilder builder;
  Stream stream(std::make_shared<InputFile>(path));
  bool ended = false;
  for (std::string_view bytes; !(bytes = stream.peek()).empty();) {
    const std::size_t end = bytes.find(static_cast<char>(separator));
    builder.append(as_bytes(bytes.substr(0, end)));
    ended = end != std::string_view::npos;
    if (ended) builder.end_string();
    stream.skip(ended ? end + 1 : bytes.size());
  }
  if (!ended) throw FileError(stream.name() + ": it is cut short, as no separator ends it");
  try {
    return builder.finish(Kind::collection, terminator);
  } catch (const InvalidInput& error) {
    throw FileError(stream.name() + ": " + error.what());
  }
}

std::vector<std::string> read_patterns(const std::filesystem::path& path, const Warn& warn) {
  // Spaces are trimmed only where the text lacks them.
  Composition any_text;
  any_text.counts.fill(1);
  any_text.nature.emplace();
  PatternFile file(path, warn);
  std::vector<std::string> patterns;
  for (std::vector<std::string_view> some; !(some = file.next(any_text)).empty();)
    patterns.insert(patterns.end(), some.begin(), some.end());
  return patterns;
}

ReadRecords read_records(const std::vector<std::filesystem::path>& paths,
                         std::optional<InputFormat> format, std::optional<std::uint8_t> terminator,
                         const Warn& warn, Strands strands) {
  RecordNames names;
  const ReadText read = detail::read_strings({paths, format, terminator, warn, &names, 1, strands});
  return {read, std::move(names),
          std::all_of(read.formats.begin(), read.formats.end(), has_headers)};
}

}  // namespace bwtlab

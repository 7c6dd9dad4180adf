#include <fmt/format.h>

#include "bwtlab/core/error.hpp"
#include "bwtlab/io/detail/capped_read.hpp"
#include "bwtlab/io/detail/sequence_formats.hpp"
#include "bwtlab/io/files.hpp"

namespace bwtlab {
namespace {

bool has_headers(InputFormat format) {
  return format == InputFormat::fasta || format == InputFormat::fastq;
}

// Strings without a header get empty names.
void pad(RecordNames* names, std::uint64_t strings) {
  while (names != nullptr && names->size() < strings) names->add("");
}

InputFormat guess_on_disk(const detail::InputFile& file) {
  detail::Stream again(file.name(),
                       [&, at = std::uint64_t{0}](std::span<std::uint8_t> out) mutable {
                         out = out.first(std::min(out.size(), file.size() - at));
                         file.read(std::exchange(at, at + out.size()), out);
                         return out.size();
                       });
  return detail::guess_after_first_word(again, nullptr);
}

detail::CappedText parse_files(std::uint64_t most_bytes,
                               const std::vector<std::filesystem::path>& paths,
                               std::optional<InputFormat> given,
                               std::optional<std::uint8_t> terminator, RecordNames* names) {
  detail::TextBuilder builder(most_bytes);
  std::vector<InputFormat> formats;
  for (const std::filesystem::path& path : paths) {
    const auto file = std::make_shared<detail::InputFile>(path);
    detail::Stream stream(file);
    const bool compressed = given != InputFormat::text && detail::is_compressed(stream);
    if (compressed) stream = detail::decompress(std::move(stream));
    std::optional<InputFormat> known = given ? given : detail::guess_format(stream);
    // A plain text can stay on disk until an algorithm asks for it.
    if (paths.size() == 1 && !compressed && file->seekable()) {
      if (!known) known = guess_on_disk(*file);
      if (known == InputFormat::text) return {{Text::from_text(file, terminator), {*known}}};
    }
    const InputFormat format = known ? *known : detail::guess_after_first_word(stream, &builder);
    formats.push_back(format);
    if (has_headers(format)) pad(names, builder.strings());
    detail::parse_strings(std::move(stream), format, builder, names);
  }
  if (std::any_of(formats.begin(), formats.end(), has_headers)) pad(names, builder.strings());
  const bool one_text = formats == std::vector{InputFormat::text};
  const Text text = builder.finish(one_text ? Kind::text : Kind::collection, terminator);
  return {{text, formats, builder.empty_strings()}, builder.bytes_not_held()};
}

detail::CappedText read_files(std::uint64_t most_bytes,
                              const std::vector<std::filesystem::path>& paths,
                              std::optional<InputFormat> given,
                              std::optional<std::uint8_t> terminator, RecordNames* names) {
  if (paths.empty()) throw InvalidArgument("there is no input file");
  try {
    return parse_files(most_bytes, paths, given, terminator, names);
  } catch (const InvalidInput& error) {
    throw FileError(fmt::format("{}: {}", detail::input_names(paths), error.what()));
  } catch (const Unsupported& error) {
    throw Unsupported(fmt::format("{}: {}", detail::input_names(paths), error.what()));
  }
}

}  // namespace

std::string_view to_string(InputFormat format) {
  constexpr std::array<std::string_view, 4> kNames = {"text", "lines", "fasta", "fastq"};
  return kNames.at(static_cast<std::size_t>(format));
}

ReadText read_text(const std::vector<std::filesystem::path>& paths,
                   std::optional<InputFormat> format, std::optional<std::uint8_t> terminator) {
  return detail::read_text_within(~std::uint64_t{0}, paths, format, terminator).read;
}

detail::CappedText detail::read_text_within(std::uint64_t most_bytes,
                                            const std::vector<std::filesystem::path>& paths,
                                            std::optional<InputFormat> format,
                                            std::optional<std::uint8_t> terminator) {
  return read_files(most_bytes, paths, format, terminator, nullptr);
}

ReadRecords read_records(const std::vector<std::filesystem::path>& paths,
                         std::optional<InputFormat> format,
                         std::optional<std::uint8_t> terminator) {
  RecordNames names;
  const ReadText read = read_files(~std::uint64_t{0}, paths, format, terminator, &names).read;
  return {read, std::move(names),
          std::all_of(read.formats.begin(), read.formats.end(), has_headers)};
}

}  // namespace bwtlab

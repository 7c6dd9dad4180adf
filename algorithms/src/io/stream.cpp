#include "bwtlab/io/stream.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "bwtlab/core/error.hpp"

namespace bwtlab {

Stream::Stream(std::string name, Fill fill)
    : name_(std::move(name)), fill_(std::move(fill)), buffer_(128 << 10) {}

Stream::Stream(const std::shared_ptr<InputFile>& file)
    : Stream(file->name(), [file](std::span<std::uint8_t> out) { return file->read_next(out); }) {}

Stream::Stream(std::string name, const ByteSource& source)
    : Stream(std::move(name),
             [&source, at = std::uint64_t{0}](std::span<std::uint8_t> out) mutable {
               out = out.first(std::min(out.size(), source.size() - at));
               source.read(std::exchange(at, at + out.size()), out);
               return out.size();
             }) {}

void Stream::fail(std::string_view why) const { throw FileError(name_ + ": " + std::string(why)); }

void Stream::refill() {
  constexpr std::size_t kLongestCharacter = 4;
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  const std::span room(reinterpret_cast<std::uint8_t*>(buffer_.data()), buffer_.size());
  while (!ended_ && end_ + kLongestCharacter <= room.size()) {
    const std::size_t got = fill_(room.subspan(end_));
    ended_ = got == 0;
    end_ += got;
  }
}

bool is_utf16(Stream& stream) {
  return stream.peek().starts_with("\xFF\xFE") || stream.peek().starts_with("\xFE\xFF");
}

Stream decode_unicode(Stream stream) {
  if (!is_utf16(stream)) return stream;
  iconv_t opened = iconv_open("UTF-8", stream.peek()[0] == '\xFF' ? "UTF-16LE" : "UTF-16BE");
  if (reinterpret_cast<std::intptr_t>(opened) == -1) throw_system_error(stream.name(), "decode");
  const std::shared_ptr<void> converter(opened, iconv_close);
  const auto encoded = std::make_shared<Stream>(std::move(stream));
  return {encoded->name(), [converter, encoded](std::span<std::uint8_t> out) {
            const std::string_view bytes = encoded->peek_more();
            // iconv does not write to its input.
            char* from = const_cast<char*>(bytes.data());
            char* to = reinterpret_cast<char*>(out.data());
            std::size_t left = bytes.size();
            std::size_t room = out.size();
            iconv(converter.get(), &from, &left, &to, &room);
            if (left > 0 && room == out.size())
              encoded->fail("it starts as UTF-16 but is not; --as text takes its bytes");
            encoded->skip(bytes.size() - left);
            return out.size() - room;
          }};
}

Stream open_lines(const std::filesystem::path& path) {
  return decode_unicode(decompress(Stream(std::make_shared<InputFile>(path))));
}

std::string decompressed_head(const ByteSource& file) try {
  return std::string(decode_unicode(decompress(Stream("", file))).peek());
} catch (const FileError&) {
  return "";
}

}  // namespace bwtlab

#include "bwtlab/io/detail/stream.hpp"

#include <utility>

namespace bwtlab::detail {

Stream::Stream(std::string name, Fill fill)
    : name_(std::move(name)), fill_(std::move(fill)), buffer_(128 << 10) {}

Stream::Stream(const std::shared_ptr<InputFile>& file)
    : Stream(file->name(), [file](std::span<std::uint8_t> out) { return file->read_next(out); }) {}

void Stream::refill() {
  begin_ = 0;
  end_ = 0;
  const std::span room(reinterpret_cast<std::uint8_t*>(buffer_.data()), buffer_.size());
  while (!ended_ && end_ < room.size()) {
    const std::size_t got = fill_(room.subspan(end_));
    ended_ = got == 0;
    end_ += got;
  }
}

}  // namespace bwtlab::detail

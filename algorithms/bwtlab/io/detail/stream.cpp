#include "bwtlab/io/detail/stream.hpp"

#include <cstring>
#include <utility>

namespace bwtlab::detail {

Stream::Stream(std::string name, Fill fill)
    : name_(std::move(name)), fill_(std::move(fill)), buffer_(128 << 10) {}

Stream::Stream(const std::shared_ptr<InputFile>& file)
    : Stream(file->name(), [file](std::span<std::uint8_t> out) { return file->read_next(out); }) {}

void Stream::refill() {
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  const std::span room(reinterpret_cast<std::uint8_t*>(buffer_.data()), buffer_.size());
  while (!ended_ && end_ < room.size()) {
    const std::size_t got = fill_(room.subspan(end_));
    ended_ = got == 0;
    end_ += got;
  }
}

}  // namespace bwtlab::detail

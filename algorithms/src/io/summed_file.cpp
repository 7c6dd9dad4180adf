#include "io/summed_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bwtlab/core/detail/changed_input.hpp"

namespace bwtlab::detail {
namespace {

// A short file is padded with zeros.
Preamble preamble_of(const ByteSource& file) {
  Preamble preamble("", 0, 0);
  preamble.checksum = 0;
  file.read(0,
            {reinterpret_cast<std::uint8_t*>(&preamble), std::min(file.size(), sizeof preamble)});
  return preamble;
}

bool has_magic(const Preamble& preamble, const FileFormat& format) {
  return std::ranges::equal(preamble.magic, format.magic);
}

bool sums_up(const Preamble& preamble, const FileFormat& format) {
  return preamble.checksum ==
         Preamble(format.magic, preamble.version, preamble.file_bytes).checksum;
}

}  // namespace

Preamble::Preamble(std::string_view its_magic, std::uint64_t its_version, std::uint64_t its_bytes)
    : version(its_version), file_bytes(its_bytes) {
  std::ranges::copy(its_magic, magic.begin());
  Checksum sum;
  sum.add({reinterpret_cast<const std::uint8_t*>(this), offsetof(Preamble, checksum)});
  checksum = sum.value();
}

SummedOutput::SummedOutput(ByteSink& file, const FileFormat& format, std::uint64_t body_bytes)
    : file_(file), left_(sizeof(Preamble) + body_bytes) {
  write_words(Preamble(format.magic, format.version, left_ + sizeof(std::uint64_t)));
}

void SummedOutput::write(Bytes bytes) {
  if (held_ > 0) flush();
  checksum_.add(bytes);
  file_.write(bytes);
  left_ -= bytes.size();
}

void SummedOutput::flush() {
  const Bytes bytes(numbers_.data(), std::exchange(held_, 0));
  checksum_.add(bytes);
  file_.write(bytes);
  left_ -= bytes.size();
}

void SummedOutput::pad() {
  flush();
  write(as_bytes(std::string(left_ % sizeof(std::uint64_t), '\0')));
}

void SummedOutput::finish() {
  if (left_ != 0) throw_changed_while_read("the input");
  write_words(checksum_.value());
}

bool SummedInput::claims(const ByteSource& file, const FileFormat& format) {
  const Preamble preamble = preamble_of(file);
  return has_magic(preamble, format) || sums_up(preamble, format);
}

bool SummedInput::has_preamble(const ByteSource& file, const FileFormat& format) {
  const Preamble preamble = preamble_of(file);
  return has_magic(preamble, format) && sums_up(preamble, format);
}

std::uint64_t SummedInput::check_preamble(const ByteSource& file, const FileFormat& format) {
  const Preamble preamble = preamble_of(file);
  const std::uint64_t size = file.size();
  if (size < sizeof preamble)
    throw InvalidInput(fmt::format("the {} is truncated within its first bytes", format.noun));
  if (!has_preamble(file, format) || preamble.version == 0)
    throw InvalidInput(fmt::format("the {} is damaged in its first bytes", format.noun));
  if (preamble.version > format.version) {
    throw InvalidInput(
        fmt::format("{} format version {} is newer than this bwtlab, which reads up to {}",
                    format.noun, preamble.version, format.version));
  }
  if (size != preamble.file_bytes) {
    throw InvalidInput(fmt::format("the {} is {}: it has {} bytes, not {}", format.noun,
                                   size < preamble.file_bytes ? "truncated" : "damaged", size,
                                   preamble.file_bytes));
  }
  return preamble.version;
}

SummedInput::SummedInput(std::shared_ptr<const ByteSource> file, const FileFormat& format)
    : file_(std::move(file)), noun_(format.noun), version_(check_preamble(*file_, format)) {
  const std::uint64_t size = file_->size();
  std::uint64_t stored = 0;
  if (size < sizeof(Preamble) + sizeof stored) fail();
  const std::uint64_t summed = size - sizeof stored;
  file_->read(summed, {reinterpret_cast<std::uint8_t*>(&stored), sizeof stored});
  Checksum checksum;
  for_each_piece(*file_, [&](std::uint64_t offset, Bytes piece) {
    checksum.add(piece.first(std::min(piece.size(), summed - std::min(summed, offset))));
  });
  if (checksum.value() != stored)
    throw InvalidInput(fmt::format("the {} is damaged: its checksum differs", noun_));
}

void SummedInput::skip(std::uint64_t size) {
  if (size > left()) fail();
  offset_ += size;
}

void SummedInput::read_bytes(void* out, std::uint64_t size) {
  skip(size);
  file_->read(offset_ - size, {static_cast<std::uint8_t*>(out), size});
}

void SummedInput::read_section(BitVector& bits) {
  read_bytes(bits.words().data(), section_bytes(bits.size()));
  if (bits.words()[bits.size() / 64] >> bits.size() % 64 != 0) fail();
}

void SummedInput::fail() const {
  throw InvalidInput(fmt::format("the {} is damaged: its parts disagree", noun_));
}

}  // namespace bwtlab::detail

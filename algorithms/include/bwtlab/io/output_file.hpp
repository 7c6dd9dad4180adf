#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bwtlab/core/error.hpp"
#include "bwtlab/core/sources.hpp"
#include "bwtlab/io/file.hpp"
#include "bwtlab/io/unfinished.hpp"

namespace bwtlab {

/// The reader of a pipe has left.
class BrokenPipe : public FileError {
 public:
  using FileError::FileError;
};

/// Whether opening a named pipe waits for its reader, or leaves that to the first write.
enum class Reader { awaited, later };

/// A file that appears under its name only at commit(), whole. Until then an older file of that
/// name is untouched, and a process that dies leaves nothing behind. Opening one before the work
/// starts finds a missing folder early. `-`, pipes and devices are written as they come.
class OutputFile final : public ByteSink {
 public:
  explicit OutputFile(const std::filesystem::path& path, Reader reader = Reader::awaited);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  const std::string& name() const { return name_; }
  bool is_stream() const { return target_.empty(); }
  bool is_pipe() const { return is_pipe_; }
  std::uint64_t size() const { return size_; }

  /// For a file whose new contents come from its old ones; call it before those are opened. It
  /// waits until other such updates are done. Committing then fails if anything else has replaced
  /// the file.
  void begin_update();

  void commit() { commit_together({this}); }
  /// All that can run out of space is done for every file before any takes its name. Processes
  /// that commit to the same folder take turns, and `finally` is part of the turn.
  static void commit_together(const std::vector<OutputFile*>& files,
                              const std::function<void()>& finally = {});

  /// For a pipe whose reader is busy with another: until release(), what is written waits in a
  /// file of `folder()`.
  void hold_back(std::function<std::filesystem::path()> folder) { hold_in_ = std::move(folder); }
  void release();
  void await_reader();
  /// Lets the reader of a pipe see its end. One that has not come within `patience` is given up.
  void close_pipe(std::chrono::seconds patience);

  /// A path by which another program can write the file, in place of write(). Not for streams.
  std::filesystem::path path_for_others() const;

 private:
  void take(Bytes bytes) override;
  void open_beside_target();
  void prepare();
  void take_hidden_name();
  Bytes write_past_the_cache(Bytes bytes);

  std::string name_;
  std::filesystem::path target_;
  std::optional<UnfinishedFile> temporary_;  // None while the file has no name.
  Descriptor descriptor_;
  Descriptor updated_;
  bool is_pipe_ = false;
  std::future<Descriptor> opening_;
  std::function<std::filesystem::path()> hold_in_;
  std::unique_ptr<OutputFile> held_;
  std::uint64_t size_ = 0;
  bool direct_pays_ = true;
  double seconds_in_hand_ = 0.1;  // How far direct writes may yet fall behind the speed that pays.
};

}  // namespace bwtlab

#pragma once

#include <string>

namespace bwtlab::cli {

/// A message for a signal handler, which clears the progress bar. It is never freed, as the signal
/// may come while the process exits.
const std::string* last_line(const std::string& message);

/// From now on SIGINT, SIGTERM and SIGHUP remove unfinished outputs and say so, after `subject`,
/// before they end the process. Those that are ignored, as under nohup, stay so.
void report_interrupts(const std::string& subject);

/// From now on, a mapped file that shrinks under the command, or that its disk cannot read, ends it
/// with status 1 and a message that names `file`.
void report_lost_pages(const std::string& file);

}  // namespace bwtlab::cli

#pragma once

#include <string>

namespace bwtlab::cli {

/// Formats a message, which also clears the progress bar, for a signal handler to print. It is
/// never freed, as the signal may come while the process exits.
const std::string* last_line(const std::string& message);

/// Makes SIGINT, SIGTERM and SIGHUP remove unfinished outputs, print a message that starts with
/// `subject`, and end the process. Signals that are ignored, as under nohup, stay ignored.
void report_interrupts(const std::string& subject);

/// Handles SIGBUS: if a mapped file shrinks or cannot be read, the command ends with status 1 and a
/// message that names `file`.
void report_lost_pages(const std::string& file);

}  // namespace bwtlab::cli

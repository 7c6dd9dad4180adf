#pragma once

#include <string>

namespace bwtlab::cli {

/// From now on SIGINT, SIGTERM and SIGHUP remove unfinished outputs and say so, after `subject`,
/// before they end the process. Those that are ignored, as under nohup, stay so.
void report_interrupts(const std::string& subject);

}  // namespace bwtlab::cli

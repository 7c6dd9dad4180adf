// The fresh process in which one case runs. It and the harness meet through files in its folder.
#pragma once

#include <string>

#include "harness/tasks.hpp"

namespace bwtlab::harness {

inline constexpr const char* kWorkerRequest = "request.json";
inline constexpr const char* kWorkerReport = "report.json";
inline constexpr const char* kWorkerInput = "input";
inline constexpr const char* kWorkerSecondInput = "second-input";
inline constexpr const char* kWorkerScratch = "scratch";

inline std::string worker_output(Role role) { return "output." + std::string(to_string(role)); }

/// Runs the request in the current folder once, through Google Benchmark, and writes the report.
void serve_request();

}  // namespace bwtlab::harness

// Sends a report where the options say.
#pragma once

#include <filesystem>

#include "compare/cli/options.hpp"
#include "compare/report/report.hpp"

namespace satdyn::compare {

/// Throws if the outputs contradict each other, cannot be written, or would replace an input.
void check_outputs(const Options& options);

/// Prints first, so that a file that cannot be written loses no result.
void send_report(const Report& report, const Json& timing, const Options& options);

/// Throws InputError if standard output could not be written.
void flush_standard_output();

}  // namespace satdyn::compare

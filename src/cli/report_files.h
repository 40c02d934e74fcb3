// The report that `classify` and `inspect` share: its options and its summary. And the files of any
// report.
#pragma once

#include <deque>

#include "base/output_file.h"
#include "cli/request.h"

namespace ifcsdf::cli {

[[nodiscard]] Report empty_report(const Request& request, const Model& model);

/// The conclusion and the worst findings, a line each.
[[nodiscard]] std::vector<std::string> summary(const Report& report);

/// The files that --report names. They are opened at once, so that a bad path fails before the
/// work.
class ReportFiles {
 public:
  explicit ReportFiles(const Request& request);

  /// `format` gives the bytes for a path.
  void write(const std::function<std::string(const std::filesystem::path&)>& format,
             Console& console);
  void write(const Report& report, Console& console);

 private:
  std::vector<std::filesystem::path> paths_;
  std::deque<OutputFile> files_;
};

}  // namespace ifcsdf::cli

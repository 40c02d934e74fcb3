#include "cli/report_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "report/inspection/report_format.h"
#include "report/inspection/wording.h"

namespace ifcsdf::cli {

Report empty_report(const Request& request, const Model& model) {
  ReportOptions options = request.report;
  options.max_distance = request.max_distance;
  options.title =
      fmt::format("{} against {}", request.input.filename().string(), request.model_names());
  return Report{model.scene, options};
}

std::vector<std::string> summary(const Report& report) {
  constexpr std::size_t most_shown = 10;
  const Inspection& inspection = report.inspection();
  std::vector<std::string> lines{report::conclusion(inspection)};
  const std::vector<std::int32_t> worst = report::worst_first(inspection);
  for (const std::size_t i : report::worst_few(inspection, most_shown)) {
    const Element& element = report.scene().elements()[worst[i]];
    lines.push_back(fmt::format("  {}  {}", element.id,
                                report::describe_finding(element, inspection.elements[worst[i]])));
  }
  if (worst.size() > most_shown)
    lines.push_back(
        fmt::format("  and {} more, which a report lists", grouped(worst.size() - most_shown)));
  return lines;
}

ReportFiles::ReportFiles(const Request& request) : paths_{request.reports} {
  for (const std::filesystem::path& path : paths_) files_.emplace_back(path);
}

void ReportFiles::write(const Report& report, Console& console) {
  write([&](const std::filesystem::path& path) { return report::format_report(report, path); },
        console);
}

void ReportFiles::write(const std::function<std::string(const std::filesystem::path&)>& format,
                        Console& console) {
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    files_[i].write(format(paths_[i]));
    files_[i].commit();
    console.note("The report is " + paths_[i].string());
  }
}

}  // namespace ifcsdf::cli

#include "cli/report_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "report/inspection/report_format.h"
#include "report/inspection/wording.h"

namespace ifcsdf::cli {

Report empty_report(const Request& request, const Model& model) {
  ReportOptions options = request.report;
  options.max_distance = request.max_distance;
  std::vector<std::string> names;
  for (const std::filesystem::path& input : request.inputs())
    names.push_back(input.filename().string());
  options.title = fmt::format("{} against {}", first_few(std::move(names)), request.model_names());
  Report report{model.scene, options};
  if (!request.since.empty()) report.compare_with(request.since);
  return report;
}

std::vector<std::string> summary(const Report& report) {
  constexpr std::size_t most_shown = 10;
  const std::vector<Defect> defects = report.summary().defects;
  std::vector<std::string> lines = report::opening(report);
  for (const Defect& defect : std::span{defects}.first(std::min(defects.size(), most_shown))) {
    lines.push_back(fmt::format("  {}  {}{}", report.scene().elements()[defect.elements[0]].id,
                                report::describe_defect(report, defect),
                                defect.is_new ? " (new)" : ""));
  }
  if (defects.size() > most_shown)
    lines.push_back(
        fmt::format("  and {} more, which a report lists", grouped(defects.size() - most_shown)));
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

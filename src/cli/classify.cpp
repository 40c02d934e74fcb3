#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "base/output_file.h"
#include "cli/subcommands.h"
#include "points/text/transform_file.h"
#include "survey/file_job.h"
#include "survey/report_format.h"

namespace ifcsdf::cli {
namespace {

void note_states(const StateCounts& counts, const ClassifyOptions& options, const Request& request,
                 Console& console) {
  const std::uint64_t total =
      counts.outside + counts.on + counts.inside + counts.far + counts.invalid;
  console.note(fmt::format("{}, read in the {} frame{}", counted(total, "point"),
                           request.file.frame == CoordinateFrame::map ? "map" : "project",
                           request.transform.empty() ? "" : " after --transform"));
  const auto line = [&](std::uint64_t count, const std::string& meaning) {
    if (count == 0) return;
    console.note(fmt::format("{:>13} {:5.1f}%  {}", grouped(count),
                             100.0 * static_cast<double>(count) / static_cast<double>(total),
                             meaning));
  };
  line(counts.on, fmt::format("on a surface, within {:g} m", options.tolerance));
  line(counts.inside, "inside");
  line(counts.outside, "outside");
  line(counts.far, fmt::format("far, beyond {:g} m", options.max_distance));
  line(counts.invalid, "invalid: not finite, or past 1e15 m");
}

void note_findings(const Report& report, Console& console) {
  std::vector<Finding> findings = report.findings();
  const auto count = [&](Verdict verdict) { return survey::count_verdicts(findings, verdict); };
  console.note(fmt::format("{}: {} within tolerance, {} out of tolerance, {} with no data",
                           counted(findings.size(), "element"), count(Verdict::within_tolerance),
                           count(Verdict::out_of_tolerance), count(Verdict::no_data)));
  std::stable_sort(findings.begin(), findings.end(), [](const Finding& a, const Finding& b) {
    return a.deviations.points > 0 &&
           (b.deviations.points == 0 || a.deviations.p95 > b.deviations.p95);
  });
  for (const Verdict verdict : {Verdict::out_of_tolerance, Verdict::no_data}) {
    int lines_left = 3;
    for (const Finding& finding : findings) {
      if (finding.verdict != verdict || lines_left-- <= 0) continue;
      const Element& element = report.scene().elements()[finding.element];
      const std::string size = fmt::format("{:.1f} mm off", 1000 * finding.deviations.p95);
      console.note(fmt::format("{:>13}  {} \"{}\" {}",
                               verdict == Verdict::no_data ? to_string(verdict) : size,
                               element.ifc_class, element.name, element.id));
    }
  }
}

}  // namespace

FileOptions file_options(const Request& request, Console& console, std::string_view task) {
  FileOptions options = request.file;
  if (!request.transform.empty()) options.transform = points::read_transform(request.transform);
  options.warn = [&console](const std::string& line) { console.warn(line); };
  options.progress = [&console, task](double share) { console.progress(task, share); };
  return options;
}

void run_classify(const Request& request, Console& console) {
  const FileOptions file = file_options(request, console, "Classifying");
  // Opened now, so that a bad path fails before the work.
  std::deque<OutputFile> report_files;
  for (const std::filesystem::path& path : request.reports) report_files.emplace_back(path);
  const Model model = load_model(request, console);

  ClassifyOptions options{request.report.tolerance, request.max_distance.value_or(infinity)};
  std::optional<Report> report;
  if (!request.reports.empty()) {
    ReportOptions wanted = request.report;
    wanted.max_distance = request.max_distance;
    std::vector<std::string> names;
    for (const std::filesystem::path& path : request.models) names.push_back(path.filename());
    wanted.title =
        fmt::format("{} against {}", request.input.filename().string(), joined(names, ", "));
    options.max_distance = *report.emplace(model.scene, wanted).options().max_distance;
  }
  const StateCounts counts = classify_file(model, request.input, request.output,
                                           {.tolerance = options.tolerance,
                                            .max_distance = options.max_distance,
                                            .report = report ? &*report : nullptr,
                                            .file = file});
  note_states(counts, options, request, console);
  if (report) note_findings(*report, console);
  warn_of_late_problems(request, model, console);
  for (std::size_t i = 0; report && i < request.reports.size(); ++i) {
    report_files[i].write(survey::format_report(*report, request.reports[i]));
    report_files[i].commit();
    console.note("The report is " + request.reports[i].string());
  }
}

void run_inspect(const Request& request, Console& console) {
  const Model model = load_model(request, console);
  ReportOptions wanted = request.report;
  wanted.stations = request.scan.stations;
  Report report{model.scene, wanted};
  classify_file(model, request.input, {},
                {.report = &report, .file = file_options(request, console, "Reading")});
  for (const auto& line : report.inspection().warnings) console.warn(line);
  for (const auto& path : request.reports) report.write(path);
}

void run_raycast(const Request& request, Console& console) {
  const survey::FileJob job{request.input, request.output,
                            file_options(request, console, "Casting")};
  RayOptions options = request.rays;
  options.method = request.ray_method.value_or(RayMethod::exact);
  options.max_distance = request.max_distance.value_or(infinity);
  const Model model = load_model(request, console);
  const survey::RayCounts counts = survey::raycast_job(model, job, options);
  warn_of_late_problems(request, model, console);
  console.note(fmt::format("{}: {} hit, {} missed",
                           counted(counts.hits + counts.misses + counts.invalid, "ray"),
                           grouped(counts.hits), grouped(counts.misses)));
  if (counts.invalid != 0) {
    console.warn(fmt::format("no answer for {}: not finite, past 1e15 m, or with a zero direction",
                             counted(counts.invalid, "ray")));
  }
}

}  // namespace ifcsdf::cli

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <numeric>

#include "base/output_file.h"
#include "cli/subcommands.h"
#include "survey/report_format.h"

namespace ifcsdf::cli {
namespace {

survey::FileJob make_job(const Request& request, Console& console, std::string_view task) {
  survey::FileJob job = request.job;
  job.output = request.output;
  if (!request.transform.empty()) job.frame.transform = survey::read_transform(request.transform);
  job.reading.warn = [&console](const std::string& line) { console.warn(line); };
  job.progress = [&console, task](double share) { console.progress(task, share); };
  return job;
}

void note_states(const survey::StateCounts& counts, const ClassifyOptions& options,
                 const Request& request, Console& console) {
  const std::uint64_t total = std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
  console.note(fmt::format("{}, read in the {} frame{}", counted(total, "point"),
                           request.job.frame.on_map ? "map" : "project",
                           request.transform.empty() ? "" : " after --transform"));
  const auto line = [&](State state, const std::string& meaning) {
    const std::uint64_t count = counts.at(static_cast<std::size_t>(state));
    if (count == 0) return;
    console.note(fmt::format("{:>13} {:5.1f}%  {}", grouped(count),
                             100.0 * static_cast<double>(count) / static_cast<double>(total),
                             meaning));
  };
  line(State::on, fmt::format("on a surface, within {:g} m", options.tolerance));
  line(State::inside, "inside");
  line(State::outside, "outside");
  line(State::far, fmt::format("far, beyond {:g} m", options.max_distance));
  line(State::invalid, "invalid: not finite, or past 1e15 m");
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

void run_classify(const Request& request, Console& console) {
  const survey::FileJob job = make_job(request, console, "Classifying");
  // Opened now, so that a bad path fails before the work.
  std::deque<OutputFile> report_files;
  for (const std::filesystem::path& path : request.reports) report_files.emplace_back(path);
  const Model model = load_model(request, console);

  ClassifyOptions options{request.report.tolerance, request.max_distance.value_or(infinity)};
  std::optional<Report> report;
  survey::LabelObserver observe;
  if (!request.reports.empty()) {
    ReportOptions wanted = request.report;
    wanted.max_distance = request.max_distance;
    wanted.title = fmt::format("{} against {}", job.input.filename().string(),
                               request.model.filename().string());
    options.max_distance = *report.emplace(model.scene, wanted).options().max_distance;
    observe = [&](Vectors points, std::span<const Label> labels) { report->add(points, labels); };
  }
  note_states(survey::classify_file(model, job, options, observe), options, request, console);
  if (!report) return;

  note_findings(*report, console);
  for (std::size_t i = 0; i < request.reports.size(); ++i) {
    report_files[i].write(survey::format_report(*report, request.reports[i]));
    report_files[i].commit();
    console.note("The report is " + request.reports[i].string());
  }
}

void run_raycast(const Request& request, Console& console) {
  const survey::FileJob job = make_job(request, console, "Casting");
  RayOptions options = request.rays;
  options.max_distance = request.max_distance.value_or(infinity);
  const survey::RayCounts counts = survey::raycast_file(load_model(request, console), job, options);
  console.note(fmt::format("{}: {} hit, {} missed",
                           counted(counts.hits + counts.misses + counts.invalid, "ray"),
                           grouped(counts.hits), grouped(counts.misses)));
  if (counts.invalid != 0) {
    console.warn(fmt::format("no answer for {}: not finite, past 1e15 m, or with a zero direction",
                             counted(counts.invalid, "ray")));
  }
}

}  // namespace ifcsdf::cli

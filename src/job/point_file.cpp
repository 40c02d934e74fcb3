#include "ifcsdf/point_file.h"

#include <algorithm>

#include "ifcsdf/error.h"
#include "ifcsdf/interrupt.h"
#include "inspect/report_state.h"
#include "job/file_job.h"
#include "scene/usable_range.h"

namespace ifcsdf {
namespace {

ClassifyOptions limits_of(const ClassifyFileOptions& options) {
  ClassifyOptions defaults;
  if (options.report != nullptr) {
    const ReportOptions& of_report = options.report->options();
    defaults = {of_report.tolerance, of_report.max_distance.value_or(infinity)};
  }
  const ClassifyOptions limits{options.tolerance.value_or(defaults.tolerance),
                               options.max_distance.value_or(defaults.max_distance)};
  if (!(limits.tolerance >= 0)) throw Error{"tolerance must be zero or more"};
  if (!(limits.max_distance >= 0)) throw Error{"max_distance must be zero or more"};
  if (options.report != nullptr && limits.max_distance < defaults.max_distance) {
    throw Error{"max_distance must not be less than the report's"};
  }
  return limits;
}

bool is_empty_report_on(const Report& report, const Scene& scene) {
  // Copies of a scene share their elements.
  return report.scene().elements().data() == scene.elements().data() &&
         report.deviations().points + report.clutter() + report.invalid() == 0 &&
         ReportState::of(report).stations.empty();
}

}  // namespace

StateCounts classify_file(const Model& model, const std::filesystem::path& input,
                          const std::filesystem::path& output, const ClassifyFileOptions& options) {
  return job::classify_file(model, input, output, options, {});
}

StateCounts job::classify_file(const Model& model, const std::filesystem::path& input,
                               const std::filesystem::path& output,
                               const ClassifyFileOptions& options,
                               const decltype(FileJob::watch)& watch) {
  const ClassifyOptions limits = limits_of(options);
  const job::FileJob job{.input = input,
                         .output = output,
                         .options = options.file,
                         .stations = options.stations,
                         .rooms = options.rooms,
                         .fields = options.fields,
                         .watch = watch};
  if (!std::ranges::all_of(options.stations, is_usable)) throw Error{"stations must be finite"};
  if (options.report == nullptr) return job::classify_job(model, job, limits);

  // A failure must leave the report as it was. An empty one is simply made anew, which spares the
  // usual case the time and the memory of a merge.
  Report& report = *options.report;
  if (is_empty_report_on(report, model.scene)) {
    try {
      return job::classify_job(model, job, limits, &report);
    } catch (...) {
      const InterruptScope uninterrupted{nullptr};
      Report empty{report.scene(), report.options()};
      ReportState::of(empty).given = std::move(ReportState::of(report).given);
      ReportState::of(empty).earlier = std::move(ReportState::of(report).earlier);
      report = std::move(empty);
      throw;
    }
  }
  Report addition{model.scene, report.options()};
  report.merge(addition);  // Adds nothing, but refuses another scene before any file is written.
  const StateCounts counts = job::classify_job(model, job, limits, &addition);
  const InterruptScope uninterrupted{nullptr};  // The output is already in place.
  report.merge(addition);
  return counts;
}

StateCounts explain_file(const Model& model, const Report& report,
                         const std::filesystem::path& input, const std::filesystem::path& output,
                         const FileOptions& options) {
  if (report.scene().elements().size() != model.scene.elements().size())
    throw Error{"the report is not of this model"};
  return job::explain_job(model, {input, output, options}, report);
}

}  // namespace ifcsdf

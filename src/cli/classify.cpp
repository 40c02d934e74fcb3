#include <fmt/format.h>

#include <algorithm>

#include "base/tolerances.h"
#include "cli/report_files.h"
#include "cli/subcommands.h"
#include "job/file_job.h"
#include "points/text/transform_file.h"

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
  line(counts.invalid, "invalid: not finite, withheld, or past 1e15 m");
}

/// Estimates how many points were measured to a face that another element covers.
class BuriedPoints {
 public:
  explicit BuriedPoints(const Scene& scene) : scene_{scene} {}

  void operator()(std::span<const glm::dvec3> points, std::span<const Label> labels) {
    constexpr std::size_t samples = 512;
    total_ += static_cast<double>(points.size());
    if (scene_.is_fused() || points.empty()) return;
    std::vector<glm::dvec3> inside;
    const std::size_t count = std::min(samples, points.size());
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t i = k * points.size() / count;
      if (labels[i].distance < 0) inside.push_back(points[i]);
    }
    std::vector<glm::dvec3> beyond;
    for (const SurfacePoint& foot : scene_.nearest(inside))
      beyond.push_back(foot.point + tolerance::filled_gap * foot.normal);
    buried_ += static_cast<double>(std::ranges::count(scene_.contains(beyond), 1)) *
               static_cast<double>(points.size()) / static_cast<double>(count);
  }

  void suggest_fusing(Console& console) const {
    constexpr double many = 0.02;
    if (!(buried_ > many * total_)) return;
    console.note(
        fmt::format("About {:.0f}% of the points were measured to a face that another element "
                    "covers; --fuse measures to exposed surface alone",
                    100 * buried_ / total_));
  }

 private:
  const Scene& scene_;
  double total_ = 0;
  double buried_ = 0;
};

Model load_rooms(const Request& request, Console& console) {
  LoadOptions options = request.load;
  options.include = {"IfcSpace"};
  Model rooms = load(request.models, options);
  const std::span<const Element> spaces = rooms.scene.elements();
  const auto lacking = std::ranges::count_if(
      spaces, [](const Element& space) { return space.status >= Status::partial; });
  if (spaces.empty()) console.warn("--rooms: the model has no IfcSpace with a body");
  if (lacking > 0) {
    console.warn(fmt::format(
        "--rooms: {} of {} are partial or skipped; `ifcsdf info --include IfcSpace` says why",
        grouped(lacking), counted(spaces.size(), "space")));
  }
  return rooms;
}

}  // namespace

FileOptions file_options(const Request& request, Console& console, std::string_view task) {
  FileOptions options = request.file;
  if (!request.transform.empty()) options.transform = points::read_transform(request.transform);
  options.warn = console.warner();
  options.progress = [&console, task](double share) { console.progress(task, share); };
  return options;
}

void run_classify(const Request& request, Console& console) {
  const FileOptions file = file_options(request, console, "Classifying");
  ReportFiles report_files{request};
  const Model model = load_model(request, console);

  const Model rooms = request.locates ? load_rooms(request, console) : Model{};
  ClassifyOptions options{request.report.tolerance, request.max_distance.value_or(infinity)};
  std::optional<Report> report;
  if (!request.reports.empty())
    options.max_distance =
        report.emplace(empty_report(request, model)).options().max_distance.value_or(infinity);
  BuriedPoints buried{model.scene};
  const StateCounts counts = job::classify_file(model, request.input, request.output,
                                                {.tolerance = options.tolerance,
                                                 .max_distance = options.max_distance,
                                                 .report = report ? &*report : nullptr,
                                                 .file = file,
                                                 .stations = request.scan.stations,
                                                 .rooms = request.locates ? &rooms : nullptr,
                                                 .fields = request.fields},
                                                std::ref(buried));
  if (report) {
    for (const std::string& warning : report->inspection().warnings) console.warn(warning);
  }
  note_states(counts, options, request, console);
  buried.suggest_fusing(console);
  if (report) {
    for (const std::string& line : summary(*report)) console.note(line);
    report_files.write(*report, console);
  }
  warn_of_late_problems(model, console);
}

void run_raycast(const Request& request, Console& console) {
  const job::FileJob job{.input = request.input,
                         .output = request.output,
                         .options = file_options(request, console, "Casting"),
                         .fields = request.fields};
  RayOptions options = request.rays;
  options.method = request.ray_method.value_or(RayMethod::exact);
  options.max_distance = request.max_distance.value_or(infinity);
  const Model model = load_model(request, console);
  const job::RayCounts counts = job::raycast_job(model, job, options, request.ray_columns);
  warn_of_late_problems(model, console);
  console.note(fmt::format("{}: {} hit, {} missed",
                           counted(counts.hits + counts.misses + counts.invalid, "ray"),
                           grouped(counts.hits), grouped(counts.misses)));
  if (counts.invalid != 0) {
    console.warn(fmt::format("no answer for {}: not finite, past 1e15 m, or with a zero direction",
                             counted(counts.invalid, "ray")));
  }
}

}  // namespace ifcsdf::cli

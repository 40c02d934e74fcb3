#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/inspection.h"
#include "ifcsdf/scene.h"

namespace ifcsdf {

struct ReportOptions {
  double tolerance = 0.01;

  /// Points further outside are clutter. If unset, ten tolerances, and at least 0.1.
  std::optional<double> max_distance{};

  /// Deviations to count points within. If empty, half, one and two tolerances.
  std::vector<double> bands{};

  double cell = 0.1;  ///< Surface is covered where a cube of this size holds a point.

  /// With fewer points an element has no data. Points where it meets others are not counted here.
  std::uint64_t min_points = 5;

  std::string title = "Scan against model";

  /// If set, called now and then while the findings, or a picture of them, are made, with the share
  /// of that step that is done. It may throw, to stop the call.
  std::function<void(double)> progress{};

  /// Where the scanner stood, in the model's frame. They show more of what is missing.
  std::vector<glm::dvec3> stations{};

  double search = 0.3;  ///< How far from its place an element is looked for.

  /// Tolerances for IFC classes with their subtypes. The last that applies to an element counts.
  std::vector<std::pair<std::string, double>> class_tolerances{};

  /// Whether the scan is on survey control. Its pose is then never questioned or corrected.
  bool registered = false;
};

/// An element's `Condition`, in brief.
enum class Verdict : std::uint8_t {
  within_tolerance,  ///< In place.
  out_of_tolerance,  ///< Displaced or deformed.
  no_data,           ///< Missing or not seen.
};

[[nodiscard]] std::string_view to_string(Verdict verdict);

/// The distances of some points from the model, in metres. All NaN if there are no points.
struct Deviations {
  std::uint64_t points;
  double mean;  ///< Signed: negative inside.
  double rms;
  double p95;  ///< The 95th percentile of the unsigned distance, to 0.05 mm or 1.6 %.
  double max;  ///< The largest unsigned distance.
  std::vector<double> within;  ///< The share of points in each band.
};

struct Finding {
  std::int32_t element;
  Verdict verdict;
  Deviations deviations;  ///< Of all points that are nearest to it, be they its own or clutter.
  double coverage;        ///< The share of the element's exposed surface that was scanned.
};

struct ReportState;

/// A scan held against a scene, element by element. The same labelled points give the same report,
/// bit for bit, in any order, in any batches and through any merging. Only `const` calls may run
/// at the same time.
class Report {
 public:
  /// Throws Error if an option makes no sense.
  explicit Report(Scene scene, ReportOptions options = {});
  Report(Report&&) noexcept;
  Report& operator=(Report&&) noexcept;
  ~Report();

  [[nodiscard]] const Scene& scene() const { return scene_; }

  /// With the defaults filled in, and the bands in rising order.
  [[nodiscard]] const ReportOptions& options() const { return options_; }

  void add(Vectors points);

  /// The same for points that the scene has already classified.
  void add(Vectors points, std::span<const Label> labels);

  /// Adds to `ReportOptions::stations`. All of them are part of `bytes`.
  void add_station(glm::dvec3 station);

  /// Adds the points and the stations of a report on the same geometry, whose options are the same
  /// but for `title`, `progress`, `stations` and `registered`. Throws Error otherwise.
  void merge(const Report& other) { merge_bytes(other.bytes()); }

  /// Reads an earlier report's JSON. The summary and the files then tell what is new since, and
  /// what is resolved. It is no part of `bytes`. Throws Error.
  void compare_with(const std::filesystem::path& earlier);

  /// What was added so far, to keep or to send to another machine. Later releases read it too.
  [[nodiscard]] std::string bytes() const;

  /// As `merge`, for the `bytes` of a report.
  void merge_bytes(std::string_view bytes);

  /// Of all points but clutter and those that are not finite.
  [[nodiscard]] Deviations deviations() const;
  [[nodiscard]] std::uint64_t clutter() const;
  [[nodiscard]] std::uint64_t invalid() const;

  /// One for each element of the scene.
  [[nodiscard]] std::vector<Finding> findings() const;

  /// Whether each element is in place, how far it is moved, and what else the scan holds.
  /// The result never changes and lasts as long as the report, which keeps one for each of its
  /// states that was asked about.
  [[nodiscard]] const Inspection& inspection() const;

  /// The same, with nothing kept, for a program that adds points and asks again many times.
  [[nodiscard]] Inspection copy_of_inspection() const;

  /// The state of the scan, the share that is built, and the defects.
  [[nodiscard]] Summary summary() const;

  /// Labels points that were added with the element that explains each, wherever that was built,
  /// and their distance from its design. Clutter is `far`.
  [[nodiscard]] std::vector<Label> explain(Vectors points) const;

  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string csv() const;

  /// One page that needs no other file, with plans, sections and maps of the deviation.
  [[nodiscard]] std::string html() const;

  /// Writes .json, .csv, .html or .bcf, whole or not at all. Throws Error.
  void write(const std::filesystem::path& path) const;

 private:
  friend struct ReportState;

  Scene scene_;
  ReportOptions options_;
  std::unique_ptr<ReportState> state_;
};

}  // namespace ifcsdf

// Runs a query over a whole file of points or rays. It moves each chunk into the model's frame,
// asks the scene, and leaves the coordinates of the output in the file's frame.
#pragma once

#include <cstdint>
#include <filesystem>
#include "ifcsdf/point_file.h"
#include "points/reader.h"

namespace ifcsdf::job {

struct FileJob {
  std::filesystem::path input;
  std::filesystem::path output{};  ///< If empty, nothing is written.
  FileOptions options{};
  std::size_t chunk_rows = points::default_chunk_rows;
  std::vector<glm::dvec3> stations{};  ///< In the file's coordinates, beside those that it states.
  const Model* rooms = nullptr;
  std::vector<std::string> fields{};

  /// If set, sees each chunk's points, in the model's frame, once they are classified.
  std::function<void(std::span<const glm::dvec3>, std::span<const Label>)> watch{};
};

/// Adds each chunk to the report, if there is one, as soon as it is labelled.
StateCounts classify_job(const Model& model, const FileJob& job, const ClassifyOptions& options,
                         Report* report = nullptr);

/// `classify_file`, with a `watch` for its job.
StateCounts classify_file(const Model& model, const std::filesystem::path& input,
                          const std::filesystem::path& output, const ClassifyFileOptions& options,
                          const decltype(FileJob::watch)& watch);

/// Labels the points as `Report::explain` does.
StateCounts explain_job(const Model& model, const FileJob& job, const Report& report);

/// Gives each chunk's points to `take`, and returns the stations. Both are in the model's frame.
std::vector<glm::dvec3> read_job(const Model& model, const FileJob& job,
                                 const std::function<void(std::span<const glm::dvec3>)>& take);

struct RayCounts {
  std::uint64_t hits = 0;
  std::uint64_t misses = 0;
  std::uint64_t invalid = 0;
};

/// The columns that give each ray its own maximum distance and radius, where they are not empty.
struct RayColumns {
  std::string max_distance;
  std::string radius;
};

RayCounts raycast_job(const Model& model, const FileJob& job, const RayOptions& options,
                      const RayColumns& columns = {});

}  // namespace ifcsdf::job

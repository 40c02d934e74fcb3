#include <glm/matrix.hpp>

#include "align/point_reservoir.h"
#include "ifcsdf/align.h"
#include "job/file_job.h"
#include "job/frame.h"

namespace ifcsdf {

Alignment align_file(const Model& model, const std::filesystem::path& input,
                     const AlignOptions& options, const FileOptions& file) {
  check_align_options(options);
  job::FileJob job{.input = input, .options = file, .stations = options.stations};
  job.options.transform = options.start.value_or(file.transform);
  PointReservoir reservoir;
  const std::vector<glm::dvec3> stations =
      job::read_job(model, job, [&](std::span<const glm::dvec3> points) {
        for (const glm::dvec3& point : points) reservoir.add(point);
      });
  Alignment result =
      reservoir.align(model.scene, options, stations, input == "-" ? "" : input.string() + ": ");
  // The pose is in the project frame, and a transform applies before the map is undone.
  const glm::dmat4 unmap = job::to_model({.unit = 1, .frame = file.frame}, model);
  result.matrix = glm::inverse(unmap) * result.matrix * unmap * job.options.transform;
  for (int column = 0; column < 4; ++column) result.matrix[column].w = column == 3 ? 1 : 0;
  return result;
}

}  // namespace ifcsdf

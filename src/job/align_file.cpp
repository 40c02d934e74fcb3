#include <glm/matrix.hpp>

#include "align/point_reservoir.h"
#include "ifcsdf/align.h"
#include "job/file_job.h"
#include "job/frame.h"

namespace ifcsdf {

Alignment align_file(const Model& model, const std::filesystem::path& input,
                     const AlignOptions& options, const FileOptions& file) {
  return align_files(model, {input}, options, file);
}

Alignment align_files(const Model& model, const std::vector<std::filesystem::path>& inputs,
                      const AlignOptions& options, const FileOptions& file) {
  check_align_options(options);
  job::FileJob job{.input = {}, .options = file, .stations = options.stations};
  job.options.transform = options.start.value_or(file.transform);
  PointReservoir reservoir;
  std::vector<glm::dvec3> stations;
  for (const std::filesystem::path& input : inputs) {
    job.input = input;
    const std::vector<glm::dvec3> own =
        job::read_job(model, job, [&](std::span<const glm::dvec3> points) {
          for (const glm::dvec3& point : points) reservoir.add(point);
        });
    stations.insert(stations.end(), own.begin(), own.end());
    job.stations.clear();
  }
  // The pose is in the project frame, and a transform applies before the map is undone.
  const glm::dmat4 unmap = job::to_model({.unit = 1, .frame = file.frame}, model);
  const auto for_input = [&](const glm::dmat4& pose) {
    glm::dmat4 matrix = glm::inverse(unmap) * pose * unmap * job.options.transform;
    for (int column = 0; column < 4; ++column) matrix[column].w = column == 3 ? 1 : 0;
    return matrix;
  };
  const bool has_name = inputs.size() == 1 && inputs[0] != "-";
  return reservoir.align(model.scene, options, stations, has_name ? inputs[0].string() + ": " : "",
                         for_input);
}

}  // namespace ifcsdf

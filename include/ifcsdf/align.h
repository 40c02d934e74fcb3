// Finds where a scan lies in a model, with no need of a start.
#pragma once

#include "ifcsdf/point_file.h"

namespace ifcsdf {

struct AlignOptions {
  /// Where the scanner stood, in the points' own coordinates. They tell a wall's near face from its
  /// far one.
  std::vector<glm::dvec3> stations{};

  int dof = 4;  ///< Degrees of freedom: 4 for a scan that is level to 2°, and 6 for any other.

  /// A matrix that brings the points near their place. It chooses among poses that fit alike, and
  /// the result keeps to it along loose directions.
  std::optional<glm::dmat4> start{};
};

/// A pose, and how sure it is. A fit is the share of the scan's flat surface that lies on the
/// model, within 3 cm. Lengths are metres.
struct Alignment {
  glm::dmat4 matrix{1};  ///< Moves the points onto the model. It includes the start.
  double fit = 0;
  double rms = 0;  ///< Of the distances of the surface that fits, with its noise averaged out.
  double start_fit = 0;  ///< Under the start, or else as the points were given.

  double next_best_fit = 0;       ///< Under the best other pose, or 0 if none was found.
  double next_best_distance = 0;  ///< How far that pose puts the scan from this one, as an RMS.

  /// Directions in the model, of unit length, along which the scan does not fix the pose.
  std::vector<glm::dvec3> loose{};

  std::vector<std::string> warnings{};
};

/// Throws Error, naming the likely cause, if no pose fits. If several fit alike, it lists them.
[[nodiscard]] Alignment align(const Scene& scene, Vectors points, const AlignOptions& options = {});

/// The same for a file of any size, which is read once. The start, if there is one, takes the place
/// of `file.transform`, and so does the resulting matrix, with the same unit and frame.
[[nodiscard]] Alignment align_file(const Model& model, const std::filesystem::path& input,
                                   const AlignOptions& options = {}, const FileOptions& file = {});

/// The same for several files in one frame, which together are one scan.
[[nodiscard]] Alignment align_files(const Model& model,
                                    const std::vector<std::filesystem::path>& inputs,
                                    const AlignOptions& options = {}, const FileOptions& file = {});

}  // namespace ifcsdf

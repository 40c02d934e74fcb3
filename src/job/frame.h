// Relates the coordinates of a point file to those of a model, and notices when the user has given
// the wrong unit or frame.
#pragma once

#include <span>
#include <string>
#include "ifcsdf/point_file.h"
#include "points/chunk.h"

namespace ifcsdf::job {

/// The matrix from the file's coordinates to the model's. Throws Error if the unit or the transform
/// makes no sense, or if the file is in the map frame and the model has no map. The unit in
/// `options` wins over those that the file states.
[[nodiscard]] glm::dmat4 to_model(const FileOptions& options, const Model& model,
                                  const points::StatedUnits& stated = {});

/// If points, already in the model's frame, lie where they cannot be of it: a sentence that says
/// so and names the likely cause. Otherwise nothing. `options` and `stated` are what they were
/// read with.
[[nodiscard]] std::string diagnose_mismatch(std::span<const glm::dvec3> points,
                                            const FileOptions& options,
                                            const points::StatedUnits& stated, const Model& model);

}  // namespace ifcsdf::job

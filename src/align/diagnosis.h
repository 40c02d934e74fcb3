// Whether a scan can be aligned, and if not, why. Each cause is a hypothesis that is put to the
// same search: the scan is mirrored, stands on its side, or is in other units.
#pragma once

#include <string>

#include "align/pose_search.h"
#include "ifcsdf/align.h"

namespace ifcsdf {

struct Diagnosis {
  /// The best pose that was found, whether it fits or not. The start is the surfels as they lie.
  Alignment best{};
  double distance = 0;  ///< How far that pose moves the scan, as an RMS.

  std::string cause{};               ///< One line, unless one pose fits.
  bool fits = false;                 ///< Whether one pose does, or several do well.
  std::vector<glm::dmat4> choice{};  ///< With a cause, the best poses, unless none can be right.
};

/// The surfels must be oriented.
[[nodiscard]] Diagnosis diagnose(const Scene& scene, const Surfels& surfels,
                                 const PoseSearchOptions& options);

}  // namespace ifcsdf

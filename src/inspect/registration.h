// How a scan as a whole lies on the model, which is settled before any element is judged.
#pragma once

#include <string>

#include "align/motion.h"
#include "ifcsdf/report.h"
#include "scan/surfels.h"

namespace ifcsdf {

/// Those that may have seen this scan. Each of the others gives a warning.
[[nodiscard]] std::vector<glm::dvec3> credible_stations(const Scene& scene, const Surfels& surfels,
                                                        std::vector<glm::dvec3> stations,
                                                        std::vector<std::string>& warnings);

struct Registration {
  /// The shift, turn and smooth drift that the elements share, if they share any.
  std::optional<Motion> motion{};
  bool fits = true;  ///< Whether most of what faces each way is then on the model.
};

/// It sets the figures of that motion in `quality`.
[[nodiscard]] Registration register_scan(const Scene& scene, const Surfels& surfels,
                                         double tolerance, ScanQuality& quality);

/// Adds a line for each fault of the scan that bears on the findings.
void warn_of_quality(const ScanQuality& quality, const ReportOptions& options,
                     std::vector<std::string>& warnings);

/// Why a scan that does not fit cannot be judged as it lies. Empty if it can.
[[nodiscard]] std::string why_misplaced(const Scene& scene, const Surfels& surfels,
                                        const Inspection& inspection);

}  // namespace ifcsdf

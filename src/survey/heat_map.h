// The pictures in a report, which colour the model's surface by how far the scan is from it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "ifcsdf/image.h"
#include "survey/report_state.h"

namespace ifcsdf::survey {

inline const glm::dvec3 unscanned_colour{0.86, 0.86, 0.85};
inline const glm::dvec3 no_data_colour{0.62, 0.52, 0.72};

struct HeatMap {
  std::string caption;
  Image image;
};

/// The sRGB colour of a signed distance: green within tolerance, then through yellow to red
/// outside the model, and through light to dark blue inside it.
[[nodiscard]] glm::dvec3 heat_colour(double distance, const ReportOptions& options);

/// The scene from several sides, coloured by the distance of its points. None if it is empty.
[[nodiscard]] std::vector<HeatMap> heat_maps(const Report& report,
                                             std::span<const Finding> findings);

}  // namespace ifcsdf::survey

// Reads one IFC file. It indexes the records, selects the products, and reads them in parallel.
#pragma once

#include "ifc/model/selection.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// What a file holds, before a scene is made of it.
struct ModelFile {
  Model model;  ///< All but its scene.
  std::vector<Element> elements;
  double precision;
  glm::dvec3 typical_origin;  ///< That of the element whose distance from the origin is the median.
  FilterMatches filters;
};

/// Textures are looked for in `folder`, unless it is empty. Errors do not name the file.
[[nodiscard]] ModelFile read_model_file(std::string_view bytes, const LoadOptions& options,
                                        const std::filesystem::path& folder);

/// Tells `progress`, if it is set, of the progress of one among several equal steps.
[[nodiscard]] std::function<void(double)> share_of(const std::function<void(double)>& progress,
                                                   std::size_t step, std::size_t steps);

}  // namespace ifcsdf::ifc

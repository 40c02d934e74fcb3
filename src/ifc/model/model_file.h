// Reads one IFC file. It indexes the records, selects the products, and reads them in parallel.
#pragma once

#include "ifc/model/provenances.h"
#include "ifc/model/selection.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// What a file holds, before a scene is made of it.
struct ModelFile {
  Model model;  ///< All but its scene and its storeys.
  std::vector<Element> elements;
  double precision;
  glm::dvec3 typical_origin;  ///< That of the element whose distance from the origin is the median.
  std::vector<StoreyInFile> storeys;
  Provenances provenances;
  bool is_placed = false;  ///< By `LoadOptions::place`.
};

/// Textures are looked for in `folder`, unless it is empty. Errors do not name the file.
[[nodiscard]] ModelFile read_model_file(const std::shared_ptr<SourceFile>& file,
                                        const LoadOptions& options, Selector& selector,
                                        const std::filesystem::path& folder);

/// Tells `progress`, if it is set, of the progress of one among several equal steps.
[[nodiscard]] std::function<void(double)> share_of(const std::function<void(double)>& progress,
                                                   std::size_t step, std::size_t steps);

}  // namespace ifcsdf::ifc

// Notices when a scan as a whole is off the model, since every finding would then be false.
#pragma once

#include "inspect/analysis.h"

namespace ifcsdf {

struct Misfit {
  std::string message;
  bool is_grave;  ///< Whether no element can be judged.
};

/// The analysis' elements must have their conditions.
[[nodiscard]] std::optional<Misfit> check_registration(const Scene& scene,
                                                       const ReportOptions& options,
                                                       std::span<const glm::dvec3> stations,
                                                       const Analysis& analysis);

}  // namespace ifcsdf

// Joins the files of one project, such as its architecture, structure and services, into one model.
// The trade calls that a federated model.
#pragma once

#include "ifc/model/model_file.h"

namespace ifcsdf::ifc {

/// `names` has the name of each file, for messages.
[[nodiscard]] Model federate(std::vector<ModelFile> files, std::span<const std::string> names,
                             const LoadOptions& options);

}  // namespace ifcsdf::ifc

// Joins the files of one project, such as its architecture, structure and services, into one model.
// The trade calls that a federated model.
#pragma once

#include "ifc/model/model_file.h"

namespace ifcsdf::ifc {

/// Moves a file by a user's matrix. Throws Error unless that is rigid.
void place(ModelFile& file, const glm::dmat4& matrix);

/// `names` has the name of each file, for messages. `warnings` are those of no single file.
[[nodiscard]] Model federate(std::vector<ModelFile> files, std::span<const std::string> names,
                             const LoadOptions& options, std::vector<std::string> warnings);

}  // namespace ifcsdf::ifc

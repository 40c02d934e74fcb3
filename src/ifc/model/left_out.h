// Accounts for the products that have a shape but become no element.
#pragma once

#include <map>
#include <span>

#include "ifc/diagnostics.h"

namespace ifcsdf::ifc {

/// Counts them by class. It warns of those that a user may take for material: what is physical but
/// has no body, and what has a body but is not physical, unless that body is only a space.
[[nodiscard]] std::map<std::string, std::size_t> count_left_out(
    std::span<const Entity> not_physical, std::span<const Entity> without_body,
    Diagnostics& warnings);

}  // namespace ifcsdf::ifc

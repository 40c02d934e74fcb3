// Reads the cross-sections of sectioned solids, surfaces and spines, with the tags of their
// corners.
#pragma once

#include "geometry/sweeps/section_matching.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// For each part of a list of IfcProfileDefs, its shape in each of them. They are areas if they are
/// `closed`, and otherwise curves.
[[nodiscard]] std::vector<std::vector<TaggedProfile>> read_cross_sections(Attribute list,
                                                                          bool closed,
                                                                          ItemContext& context);

}  // namespace ifcsdf::ifc

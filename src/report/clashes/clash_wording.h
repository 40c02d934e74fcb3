// Clashes in the plain words that the page, the BCF file and the command share. It is plain text,
// with names as the model has them.
#pragma once

#include <span>
#include <string>

#include "ifcsdf/scene.h"

namespace ifcsdf::report {

inline constexpr std::array clash_kinds{ClashKind::duplicate, ClashKind::overlap, ClashKind::gap,
                                        ClashKind::touch};

/// "Pipe 7 and Beam B2 overlap by 30 mm", with no full stop.
[[nodiscard]] std::string describe_clash(const Scene& scene, const Clash& clash);

/// Whole sentences on where it is, and on what makes it less than certain.
[[nodiscard]] std::string clash_details(const Scene& scene, const Clash& clash);

/// Of a pair whose search reached the work limit, with no capital and no full stop.
[[nodiscard]] std::string describe_bounds(const Clash& clash);

/// A whole sentence on all of them.
[[nodiscard]] std::string clash_conclusion(std::span<const Clash> clashes);

}  // namespace ifcsdf::report

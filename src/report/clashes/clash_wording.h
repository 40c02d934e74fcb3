// Clashes in the plain words that the page, the BCF file and the command share. It is plain text,
// with names as the model has them.
#pragma once

#include <array>
#include <string>

#include "report/clashes/clash_review.h"

namespace ifcsdf::report {

/// Worst first.
inline constexpr std::array clash_kinds{ClashKind::duplicate, ClashKind::overlap, ClashKind::gap,
                                        ClashKind::touch};

/// As in: IfcDuctSegment “D7” (services.ifc)
[[nodiscard]] std::string describe_product(const ClashReview& review, const Product& product);

/// Of its worst clash: "Lift A by 325 mm to clear B", with no full stop.
[[nodiscard]] std::string describe_clash(const ClashReview& review,
                                         const ClashGroup::Counterpart& counterpart);

/// The same, or for several counterparts "A clashes with 3 elements".
[[nodiscard]] std::string describe_group(const ClashReview& review, const ClashGroup& group);

/// Whole sentences on where it is, and on what makes it less than certain.
[[nodiscard]] std::string clash_details(const Scene& scene, const Clash& clash);

/// Of a pair whose search reached the work limit, with no capital and no full stop.
[[nodiscard]] std::string describe_bounds(const Clash& clash);

/// "A and B"
[[nodiscard]] std::string describe_earlier(const EarlierClash& pair);

/// "within one whole"
[[nodiscard]] std::string_view describe_relation(ClashRelation relation);

/// Whole sentences on what was searched for.
[[nodiscard]] std::string describe_search(const ClashReview& review);

/// Whole sentences on all of them.
[[nodiscard]] std::string clash_conclusion(const ClashReview& review);

}  // namespace ifcsdf::report

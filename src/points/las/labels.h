// Declares the labels in a LAS header, so that other programs show them by name.
#pragma once

#include <span>
#include <vector>

#include "points/las/fields.h"

namespace ifcsdf::points {

/// The descriptors of what `store_label` stores.
[[nodiscard]] std::vector<ExtraBytes> label_descriptors(bool with_locations);

/// Puts the descriptors in place of the header's, adds the table of elements, and updates the
/// layout. The table is the CSV text of the records of user "ifcsdf" with id 1, joined. That of an
/// earlier labelling moves on to the next id.
void describe_labels(LasHeader& header, const std::vector<ExtraBytes>& descriptors,
                     std::span<const Element> elements);

}  // namespace ifcsdf::points

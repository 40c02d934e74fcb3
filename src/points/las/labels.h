// Declares the labels in a LAS header, so that other programs show them by name.
#pragma once

#include <vector>

#include "points/las/fields.h"
#include "points/writer.h"

namespace ifcsdf::points {

/// The descriptors of what `store_label` stores.
[[nodiscard]] std::vector<ExtraBytes> label_descriptors(bool with_locations);

/// Puts the descriptors in place of the header's, adds the table of elements, and updates the
/// layout. The table is the CSV text of the records of user "ifcsdf" with id 1, joined. That of an
/// earlier labelling moves on to the next id. The legend of any fields is that of "ifcsdf legend".
void describe_labels(LasHeader& header, const std::vector<ExtraBytes>& descriptors,
                     const WriteOptions& options);

}  // namespace ifcsdf::points

// A table of elements as CSV.
#pragma once

#include "ifcsdf/table.h"

namespace ifcsdf::report {

[[nodiscard]] std::string to_csv(const ElementTable& table);

/// Whether it is a room, which has a long name and a floor area.
[[nodiscard]] bool is_room(const Element& element);

/// For each element, or none if the scene has no room.
[[nodiscard]] std::vector<KeyValue> long_names_of_rooms(const Scene& scene);

}  // namespace ifcsdf::report

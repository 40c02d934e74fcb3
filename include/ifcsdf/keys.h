// What is known of an element: choosing elements by a filter, and reading their values by a key.
//
// Both read the elements' IFC files again when they first need to, and throw Error if one has been
// overwritten since it was loaded. `warn`, if it is set, hears of what no element has.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// The elements that a filter matches, and their parts, in the scene's order. A filter is a query
/// of IfcOpenShell's selector, such as "IfcWall, material=concrete", or else `layer:NAME` or
/// `storey:NAME`. Throws Error for a bad one.
[[nodiscard]] std::vector<std::int32_t> select_elements(
    const Scene& scene, std::string_view filter,
    const std::function<void(const std::string&)>& warn = {});

/// `std::monostate` is no value. A property's number is in the units of its file.
using KeyValue = std::variant<std::monostate, bool, std::int64_t, double, std::string>;

/// Empty for no value, and TRUE or FALSE for a boolean.
[[nodiscard]] std::string value_text(const KeyValue& value);

/// Nothing unless it is a number.
[[nodiscard]] std::optional<double> value_number(const KeyValue& value);

/// A value for each element of a scene.
struct Categorical {
  std::vector<KeyValue> categories;  ///< Each value once, in order. Storeys are lowest first.
  std::vector<std::int32_t> codes;   ///< For each element, an index into those, or -1 for no value.

  [[nodiscard]] KeyValue of(std::size_t element) const {
    return codes.at(element) < 0 ? KeyValue{} : categories.at(codes[element]);
  }
};

/// A key is class, name, type, material, classification, storey, building, group, whole or file, an
/// attribute such as LongName, or Set.Property. A part that lacks a value has its whole's, and
/// several values are joined as text. Throws Error for any other key.
[[nodiscard]] Categorical key_values(const Scene& scene, std::string_view key,
                                     const std::function<void(const std::string&)>& warn = {});

}  // namespace ifcsdf

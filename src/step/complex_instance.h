// Turns a complex instance into the usual kind of record.
//
//   (IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT(.MILLI.,.METRE.))
//   IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)
//
// These say the same. The first lists a class and its supertypes in the order of the alphabet, each
// with its own attributes. The second gives all attributes, from the root of the classes down.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ifcsdf::step {

/// How many supertypes the class of this keyword has. Nothing if it is unknown.
using ClassDepth = std::optional<int> (*)(std::string_view keyword);

/// `KEYWORD(parameters)`, for the text from a complex instance's opening bracket on. Nothing if it
/// is malformed, or is not of one known class and its supertypes.
[[nodiscard]] std::optional<std::string> simple_instance(std::string_view text,
                                                         ClassDepth depth_of);

}  // namespace ifcsdf::step

// The units of length that files name in words.
#pragma once

#include <optional>
#include <string_view>

namespace ifcsdf {

/// In metres.
inline constexpr double international_foot = 0.3048;
inline constexpr double us_survey_foot = 1200.0 / 3937;

/// The metres in a unit such as "METRE", "mm", "feet" or "Foot_US", whatever its letter case and
/// punctuation. Nothing for a name that is not known.
[[nodiscard]] std::optional<double> length_unit_named(std::string_view name);

}  // namespace ifcsdf

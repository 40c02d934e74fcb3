// Parsers for the values of options. Each throws UsageError, to which its caller adds the option's
// name. The Python package accepts the same words in _parse.py, and a test holds the two together.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "ifcsdf/error.h"
#include "ifcsdf/model.h"
#include "ifcsdf/render.h"

namespace ifcsdf::cli {

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// For a call to the library in which only an option can be at fault. The message gets a prefix.
template <class Call>
auto as_usage(const Call& call, const std::string& prefix = "") {
  try {
    return call();
  } catch (const Error& error) {
    throw UsageError{prefix + error.what()};
  }
}

[[nodiscard]] double parse_finite(std::string_view text);
[[nodiscard]] double parse_positive(std::string_view text);
[[nodiscard]] double parse_not_negative(std::string_view text);

/// Not negative, and perhaps "inf".
[[nodiscard]] double parse_limit(std::string_view text);

/// A whole number, which may be written as 2e6.
[[nodiscard]] std::uint64_t parse_whole(std::string_view text, std::uint64_t least,
                                        std::uint64_t most);

/// Metres in "mm", "ft" and the like, or in a unit given as a number.
[[nodiscard]] double parse_unit(std::string_view name);

/// X,Y,Z
[[nodiscard]] glm::dvec3 parse_vector(std::string_view text);

/// X,Y,Z:X,Y,Z, the least corner first
[[nodiscard]] Box parse_box(std::string_view text);

/// Z0,Z1, the lower first
[[nodiscard]] Interval parse_heights(std::string_view text);

/// AZIMUTH,ELEVATION in degrees
[[nodiscard]] Sun parse_sun(std::string_view text);

/// WxH
[[nodiscard]] glm::ivec2 parse_size(std::string_view text);

/// #rrggbb, #rrggbbaa or transparent
[[nodiscard]] glm::dvec4 parse_colour(std::string_view text);

// In the order of the enums' values.
inline constexpr const char* views = "iso|top|bottom|front|back|left|right";
inline constexpr const char* shadings = "lit|sun|flat";
inline constexpr const char* ray_methods = "exact|march";

/// Which of the `choices`, written as "a|b|c", in any letter case.
[[nodiscard]] int parse_choice(std::string_view text, std::string_view choices);

/// A character in text files, given by its name or as itself.
[[nodiscard]] char parse_separator(std::string_view text);
[[nodiscard]] char parse_decimal(std::string_view text);

/// A plane as the user gave it, which may need the model.
struct PlaneChoice {
  Plane plane{};
  std::optional<std::string> storey{};

  /// Throws UsageError if the model has no such storey.
  [[nodiscard]] Plane in(const Model& model) const;
};

/// z=1.2, X,Y,Z:NX,NY,NZ or storey:NAME
[[nodiscard]] PlaneChoice parse_plane(std::string_view text);

}  // namespace ifcsdf::cli

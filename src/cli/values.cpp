#include "cli/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include <array>
#include "base/assert.h"
#include "base/text.h"
#include "base/words.h"
#include "ifcsdf/rooms.h"
#include "points/text/numbers.h"

namespace ifcsdf::cli {
namespace {

/// Where architects cut a floor plan: above the sills, below the lintels.
constexpr double plan_height = 1.2;

/// In metres. A unit outside this range is a slip of the keyboard.
constexpr double smallest_unit = 1e-12;
constexpr double largest_unit = 1e12;

/// Below this, a double holds every whole number exactly.
constexpr double max_exact_whole = 1e15;

[[noreturn]] void reject(std::string_view text, std::string_view wanted) {
  throw UsageError{fmt::format("{} is not {}", excerpt(text), wanted)};
}

/// NaN unless it is a finite number.
double finite(std::string_view text) {
  const double value = points::parse_number(stripped(text)).value_or(NAN);
  return std::isfinite(value) ? value : NAN;
}

char parse_mark(std::string_view text, std::string_view marks, std::string_view names) {
  IFCSDF_EXPECT(split(names, "|").size() == marks.size());
  const bool is_itself = text.size() == 1 && marks.find(text) != std::string_view::npos;
  return is_itself ? text[0] : marks[parse_choice(text, names)];
}

}  // namespace

double parse_finite(std::string_view text) {
  if (std::isnan(finite(text))) reject(text, "a number");
  return finite(text);
}

double parse_positive(std::string_view text) {
  if (!(finite(text) > 0)) reject(text, "a positive number");
  return finite(text);
}

double parse_not_negative(std::string_view text) {
  if (!(finite(text) >= 0)) reject(text, "a number, zero or more");
  return finite(text);
}

double parse_limit(std::string_view text) {
  return points::parse_number(text) == infinity ? infinity : parse_not_negative(text);
}

std::uint64_t parse_whole(std::string_view text, std::uint64_t least, std::uint64_t most) {
  IFCSDF_EXPECT(least <= most);
  std::optional<std::uint64_t> whole = points::parse_count(text);
  const double value = finite(text);
  if (!whole && value >= 0 && value < max_exact_whole && value == std::floor(value)) {
    whole = static_cast<std::uint64_t>(value);
  }
  if (!whole || *whole < least || *whole > most) {
    reject(text, fmt::format("a whole number from {} to {}", least, most));
  }
  return *whole;
}

double parse_unit(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, double>, 7> units{{{"m", 1},
                                                                      {"cm", 0.01},
                                                                      {"mm", 0.001},
                                                                      {"km", 1000},
                                                                      {"in", 0.0254},
                                                                      {"ft", 0.3048},
                                                                      {"us-ft", 1200.0 / 3937}}};
  for (const auto& [unit, metres] : units) {
    if (lower_case(name) == unit) return metres;
  }
  const double metres = points::parse_number(name).value_or(0);
  if (metres >= smallest_unit && metres <= largest_unit) return metres;
  throw UsageError{fmt::format(
      "{} is no unit: give m, cm, mm, km, in, ft, us-ft or a length in metres", excerpt(name))};
}

glm::dvec3 parse_vector(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ",");
  if (parts.size() == 3 && std::count(text.begin(), text.end(), ',') == 2) {
    const glm::dvec3 vector{finite(parts[0]), finite(parts[1]), finite(parts[2])};
    if (std::isfinite(glm::length(vector))) return vector;
  }
  reject(text, "three numbers X,Y,Z");
}

Box parse_box(std::string_view text) {
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    const Box box{parse_vector(text.substr(0, colon)), parse_vector(text.substr(colon + 1))};
    if (!box.empty()) return box;
  }
  reject(text, "two corners X,Y,Z:X,Y,Z, with the least first");
}

Interval parse_heights(std::string_view text) {
  if (const std::size_t comma = text.find(','); comma != std::string_view::npos) {
    const Interval heights{finite(text.substr(0, comma)), finite(text.substr(comma + 1))};
    if (heights.min < heights.max) return heights;
  }
  reject(text, "two heights Z0,Z1, with the lower first");
}

Sun parse_sun(std::string_view text) {
  const std::size_t comma = text.find(',');
  const double azimuth = finite(text.substr(0, comma));
  const double elevation = comma == std::string_view::npos ? NAN : finite(text.substr(comma + 1));
  if (std::isnan(azimuth) || !(elevation >= 0 && elevation <= 90)) {
    reject(text, "AZIMUTH,ELEVATION in degrees, with an elevation from 0 to 90");
  }
  return {azimuth * degree, elevation * degree};
}

glm::ivec2 parse_size(std::string_view text) {
  const std::size_t cross = std::min(text.find_first_of("xX"), text.size());
  const std::uint64_t width = points::parse_count(text.substr(0, cross)).value_or(0);
  const std::uint64_t height =
      points::parse_count(text.substr(std::min(cross + 1, text.size()))).value_or(0);
  if (width == 0 || height == 0) reject(text, "a size in pixels such as 1600x1200");
  if (width > Image::max_pixels / height) {
    reject(text, fmt::format("within the limit of {} pixels", Image::max_pixels));
  }
  return {width, height};
}

glm::dvec4 parse_colour(std::string_view text) {
  if (lower_case(text) == "transparent") return {1, 1, 1, 0};
  const std::string_view digits = text.substr(text.starts_with('#'));
  std::uint32_t rgba = 0;
  const char* end = digits.data() + digits.size();
  if ((digits.size() != 6 && digits.size() != 8) ||
      std::from_chars(digits.data(), end, rgba, 16).ptr != end) {
    reject(text, "'#rrggbb', '#rrggbbaa' or transparent");
  }
  if (digits.size() == 6) rgba = rgba << 8 | 0xff;
  return glm::dvec4{rgba >> 24, rgba >> 16 & 0xff, rgba >> 8 & 0xff, rgba & 0xff} / 255.0;
}

int parse_choice(std::string_view text, std::string_view choices) {
  const std::vector<std::string_view> words = split(choices, "|");
  const auto found = std::find(words.begin(), words.end(), lower_case(text));
  if (found == words.end()) reject(text, fmt::format("one of {}", choices));
  return static_cast<int>(found - words.begin());
}

char parse_separator(std::string_view text) {
  return parse_mark(text, ",;\t |", "comma|semicolon|tab|space|bar");
}

char parse_decimal(std::string_view text) { return parse_mark(text, ".,", "point|comma"); }

PlaneChoice parse_plane(std::string_view text) {
  const std::string lower = lower_case(text);
  if (constexpr std::string_view prefix = "storey:"; lower.starts_with(prefix)) {
    return {.storey = std::string{text.substr(prefix.size())}};
  }
  if (lower.size() > 2 && lower[0] >= 'x' && lower[0] <= 'z' && lower[1] == '=' &&
      !std::isnan(finite(text.substr(2)))) {
    const int axis = lower[0] - 'x';
    Plane plane{glm::dvec3{0}, glm::dvec3{0}};
    plane.point[axis] = finite(text.substr(2));
    plane.normal[axis] = axis == 1 ? -1 : 1;  // Towards the default camera.
    return {plane};
  }
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    const glm::dvec3 normal = parse_vector(text.substr(colon + 1));
    if (glm::length(normal) == 0) reject(text, "a plane: its normal is zero");
    return {Plane{parse_vector(text.substr(0, colon)), glm::normalize(normal)}};
  }
  reject(text, "a plane such as z=1.2, X,Y,Z:NX,NY,NZ or storey:NAME");
}

Plane PlaneChoice::in(const Model& model) const {
  if (!storey) return plane;
  std::vector<std::string> names;
  for (const std::string& label : storey_labels(model.storeys)) {
    const Storey& candidate = model.storeys[names.size()];
    if (equal_ignoring_case(candidate.name, *storey) || equal_ignoring_case(label, *storey))
      return {{0, 0, candidate.elevation + plan_height}, {0, 0, 1}};
    names.push_back(excerpt(label));
  }
  throw UsageError{fmt::format("no storey is called {}; the model has {}", excerpt(*storey),
                               names.empty() ? "none" : joined(names, ", "))};
}

}  // namespace ifcsdf::cli

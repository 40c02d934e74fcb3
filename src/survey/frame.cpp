#include "survey/frame.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/matrix.hpp>

#include "base/maths.h"
#include "base/text.h"
#include "base/words.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"
#include "points/cells.h"
#include "points/numerals.h"
#include "points/text_decoder.h"

namespace ifcsdf::survey {
namespace {

glm::dmat4 scaling(double factor) { return glm::dmat4{glm::dmat3{factor}}; }

double diagonal(const Box& box) { return glm::length(box.size()); }

Box transformed(const Box& box, const glm::dmat4& matrix) {
  return Affine{glm::dmat3{matrix}, glm::dvec3{matrix[3]}}(box);
}

std::string describe(const Box& box) {
  return fmt::format("{:.2f} m across at ({:.1f}, {:.1f}, {:.1f})", diagonal(box), box.centre().x,
                     box.centre().y, box.centre().z);
}

}  // namespace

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
  if (metres >= 1e-12 && metres <= 1e12) return metres;
  throw Error{fmt::format("{} is no unit: give m, cm, mm, km, in, ft, us-ft or a length in metres",
                          excerpt(name))};
}

void check_transform(const glm::dmat4& matrix) {
  if (glm::transpose(matrix)[3] != glm::dvec4{0, 0, 0, 1}) {
    throw Error{"the matrix's last row must be 0 0 0 1, and its last column the translation"};
  }
  if (!std::isnormal(glm::determinant(glm::dmat3{matrix})) ||
      !std::isfinite(glm::length(matrix[3]))) {
    throw Error{"the matrix must be finite and invertible"};
  }
}

glm::dmat4 read_transform(const std::filesystem::path& path) {
  constexpr std::size_t max_size = 1 << 16;
  points::Input input{points::open_file(path), path.string()};
  points::TextDecoder decoder{input};
  std::string text;
  while (decoder.append(text, max_size)) {
    if (text.size() > max_size) input.fail("too long for a 4 x 4 matrix");
  }
  std::vector<double> numbers;
  for (const std::string_view line : split(text, "\n")) {
    if (points::is_comment(line)) continue;
    std::vector<std::string_view> cells = split(line, " \t;");
    if (cells.size() != 4 || cells[0].ends_with(',')) cells = split(line, " \t;,");
    for (const std::string_view cell : cells) {
      std::optional<double> number = points::parse_number(cell);
      if (!number) number = points::parse_number(points::plain_numeral(cell, ','));
      if (!number) input.fail(fmt::format("{} is not a number", excerpt(cell)));
      numbers.push_back(*number);
    }
  }
  if (numbers.size() != 16) {
    input.fail(fmt::format("a 4 x 4 matrix has 16 numbers, not {}", numbers.size()));
  }
  glm::dmat4 matrix{1};
  for (int i = 0; i < 16; ++i) matrix[i % 4][i / 4] = numbers[i];
  try {
    check_transform(matrix);
  } catch (const Error& error) {
    input.fail(error.what());
  }
  return matrix;
}

glm::dmat4 to_model(const Frame& frame, const Model& model) {
  const glm::dmat4 to_metres =
      frame.transform * scaling(frame.unit.value_or(frame.on_map ? model.map_unit : 1));
  if (!frame.on_map) return to_metres;
  if (!model.to_map) {
    throw Error{
        "the model has no IfcMapConversion, so map coordinates cannot be placed: give a "
        "matrix with --transform"};
  }
  return glm::inverse(*model.to_map) * to_metres;
}

std::string misfit(std::span<const glm::dvec3> points, const Frame& frame, const Model& model) {
  Box cloud;
  for (const glm::dvec3& point : points) {
    if (is_finite(point)) cloud.add(point);
  }
  const Box building = model.scene.bounds();
  if (cloud.empty() || building.empty()) return {};

  const Box near = building.padded(0.1 * diagonal(building));
  const double ratio = diagonal(cloud) / diagonal(building);
  const bool apart = !cloud.overlaps(near);
  const auto fits = [&](const glm::dmat4& change) {
    return transformed(cloud, change).overlaps(near);
  };
  const auto sized = [&](double factor) { return ratio * factor > 0.2 && ratio * factor < 5; };
  const bool in_millimetres = fits(scaling(1e-3)) && (sized(1e-3) || (apart && ratio > 5));
  const bool in_kilometres = fits(scaling(1e3)) && sized(1e3) && points.size() >= 100;
  if (!apart && !in_millimetres && !in_kilometres) return {};

  std::string_view cause = "if they are of this model, register them with --transform";
  if (in_millimetres) {
    cause = "they may be in millimetres: try --units mm";
  } else if (in_kilometres) {
    cause = "they are about a thousand times too small: check --units, and the model's unit";
  } else if (frame.on_map) {
    cause = "check --units and the height datum, or try without --frame map";
  } else if (model.to_map && fits(to_model({.on_map = true}, model))) {
    cause = "they look like map coordinates: try --frame map";
  } else if (glm::distance(cloud.centre(), building.centre()) > 1e4) {
    cause = "one may be in map coordinates and the other local: relate them with --transform";
  }
  return fmt::format("points and model {}: the points are {}, the model {}; {}",
                     apart ? "do not overlap" : "differ about a thousandfold in size",
                     describe(cloud), describe(building), cause);
}

}  // namespace ifcsdf::survey

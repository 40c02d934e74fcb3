#include "report/inspection/face_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/maths.h"
#include "base/rounds.h"
#include "geometry/least_squares.h"
#include "ifcsdf/model.h"
#include "inspect/analysis.h"
#include "render/canvas.h"
#include "report/inspection/heat_map.h"
#include "report/inspection/wording.h"
#include "report/markup.h"
#include "report/prose.h"

namespace ifcsdf::report {
namespace {

/// Less of a face, in square metres, or a narrower strip, in metres, says little of its level.
constexpr double min_mapped_area = 1.5;
constexpr double min_mapped_width = 0.6;

/// Places on the design are of one face if they are this near to one plane, in metres, and their
/// normals differ by less than this. The same angle makes a face level or upright.
constexpr double same_face_gap = 0.005;
constexpr double same_face_angle = 0.002;

constexpr double min_map_cell = 5 * Voxel::size;  ///< Wider than any surfel.
constexpr double max_cells_across = 120;

/// A curved wall would have a face for each surfel.
constexpr std::size_t max_faces_of_element = 64;

struct FacePoints {
  glm::dvec3 normal;
  std::vector<glm::dvec3> places;
  std::vector<double> deviations;
};

std::vector<FacePoints> level_and_upright_faces(const Analysis& analysis, std::int32_t element) {
  std::vector<FacePoints> faces;
  for (const Match& match : analysis.surfaces[element].matches) {
    const glm::dvec3 normal{match.normal};
    if (std::min(std::abs(normal.z), glm::length(glm::dvec2{normal})) > same_face_angle) continue;
    const glm::dvec3 place = analysis.foot(match);
    auto face = std::ranges::find_if(faces, [&](const FacePoints& other) {
      return glm::distance(other.normal, normal) < same_face_angle &&
             std::abs(glm::dot(place - other.places[0], normal)) < same_face_gap;
    });
    if (face == faces.end()) {
      if (faces.size() == max_faces_of_element) continue;
      face = faces.insert(face, {normal, {}, {}});
    }
    face->places.push_back(place);
    face->deviations.push_back(analysis.deviation(match));
  }
  return faces;
}

FaceMap gridded(std::int32_t element, const FacePoints& points, double cell) {
  FaceMap face{.element = element, .normal = points.normal};
  const bool is_level = std::abs(face.normal.z) > 0.5;
  face.down = is_level ? glm::dvec3{0, -1, 0} : glm::dvec3{0, 0, -1};
  face.right = is_level ? glm::dvec3{1, 0, 0} : glm::normalize(glm::cross(face.normal, face.down));
  const auto flattened = [&](glm::dvec3 place) {
    place -= points.places[0];
    return glm::dvec2{glm::dot(place, face.right), glm::dot(place, face.down)};
  };
  glm::dvec2 low{0};
  glm::dvec2 high{0};
  for (const glm::dvec3& place : points.places) {
    low = glm::min(low, flattened(place));
    high = glm::max(high, flattened(place));
  }
  face.cell =
      std::max({cell, min_map_cell, std::max(high.x - low.x, high.y - low.y) / max_cells_across});
  face.corner = points.places[0] + low.x * face.right + low.y * face.down;
  face.size = glm::ivec2{(high - low) / face.cell} + 1;
  face.deviations.resize(face.size.x * face.size.y);
  std::vector<double> counts(face.deviations.size());
  for (std::size_t i = 0; i < points.places.size(); ++i) {
    const glm::ivec2 at =
        glm::min(glm::ivec2{(flattened(points.places[i]) - low) / face.cell}, face.size - 1);
    face.deviations[at.y * face.size.x + at.x] += points.deviations[i];
    ++counts[at.y * face.size.x + at.x];
  }
  for (std::size_t i = 0; i < counts.size(); ++i)
    face.deviations[i] = counts[i] > 0 ? face.deviations[i] / counts[i] : std::nan("");
  return face;
}

double percentile_95(std::vector<double> values) {
  const auto at = values.begin() + std::ssize(values) * 95 / 100;
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

/// Fills in the figures. False if too little of the face was scanned.
bool measure_face(FaceMap& face) {
  std::vector<glm::dvec3> cells;  // Metres right and down, and the deviation.
  glm::dvec3 mean{0};
  for (int i = 0; i < std::ssize(face.deviations); ++i) {
    if (std::isnan(face.deviations[i])) continue;
    mean += cells.emplace_back(face.cell * glm::dvec2{glm::ivec2{i % face.size.x, i / face.size.x}},
                               face.deviations[i]);
  }
  const auto count = static_cast<double>(cells.size());
  if (count * square(face.cell) < min_mapped_area) return false;
  LeastSquares plane{2};
  for (glm::dvec3& cell : cells) {
    cell -= mean / count;
    plane.add(std::array{cell.x, cell.y}, cell.z, 1 / count);
  }
  // An even strip has a variance of a twelfth of its width squared.
  const LeastSquares::Solution solution = plane.solve(square(min_mapped_width) / 12);
  if (!solution.loose.empty()) return false;
  const glm::dvec2 slope{solution.x[0], solution.x[1]};
  const glm::dvec2 along =
      face.is_level() && glm::length(slope) > 0 ? glm::normalize(slope) : glm::dvec2{0, 1};
  double first = 0;
  double last = 0;
  std::vector<double> from_plane;
  std::vector<double> from_design;
  for (const glm::dvec3& cell : cells) {
    first = std::min(first, glm::dot(glm::dvec2{cell}, along));
    last = std::max(last, glm::dot(glm::dvec2{cell}, along));
    from_plane.push_back(std::abs(cell.z - glm::dot(glm::dvec2{cell}, slope)));
    from_design.push_back(std::abs(cell.z + mean.z / count));
  }
  face.run = last - first + face.cell;
  face.tilt = std::abs(glm::dot(slope, along)) * face.run;
  face.way = face.is_level() ? face.normal.z * glm::dvec2{-slope.x, slope.y}
                             : -slope.y * glm::dvec2{face.normal};
  face.flatness = percentile_95(std::move(from_plane));
  face.deviation = percentile_95(std::move(from_design));
  return true;
}

/// The cells in colour, and in grey where the design has surface with no points.
Image face_image(const Report& report, const FaceMap& face) {
  std::vector<glm::dvec3> under_cells;
  under_cells.reserve(face.deviations.size());
  for (int i = 0; i < std::ssize(face.deviations); ++i) {
    const glm::dvec2 at =
        face.cell * (glm::dvec2{glm::ivec2{i % face.size.x, i / face.size.x}} + 0.5);
    under_cells.push_back(face.corner + at.x * face.right + at.y * face.down -
                          same_face_gap * face.normal);
  }
  const std::vector<std::uint8_t> is_solid =
      Scene{{report.scene().elements()[face.element]}}.contains(under_cells);
  const double allowed = current_inspection(report).elements[face.element].tolerance;
  Image image{face.size.x, face.size.y, std::vector<std::uint8_t>(4 * face.deviations.size(), 255)};
  Canvas canvas{image};
  for (int i = 0; i < std::ssize(face.deviations); ++i) {
    const glm::ivec2 at{i % face.size.x, i / face.size.x};
    if (!std::isnan(face.deviations[i])) {
      canvas.fill(at, at + 1, heat_colour(face.deviations[i], allowed));
    } else if (is_solid[i] != 0) {
      canvas.fill(at, at + 1, unscanned_colour);
    }
  }
  return image;
}

}  // namespace

std::vector<FaceMap> face_maps(const Report& report) {
  const Analysis& analysis = Analysis::of(report);
  std::vector<std::vector<FaceMap>> by_element(analysis.surfaces.size());
  in_rounds(by_element.size(), 256, report.options().progress, [&](std::size_t index) {
    const auto element = static_cast<std::int32_t>(index);
    const auto is_of = [&](const char* type) {
      return is_a(report.scene().elements()[index].ifc_class, type);
    };
    if (std::ranges::none_of(std::array{"IfcSlab", "IfcWall", "IfcCovering", "IfcRoof"}, is_of))
      return;
    for (const FacePoints& points : level_and_upright_faces(analysis, element)) {
      FaceMap face = gridded(element, points, report.options().cell);
      if (measure_face(face)) by_element[index].push_back(std::move(face));
    }
  });
  std::vector<FaceMap> faces;
  for (std::vector<FaceMap>& own : by_element) std::ranges::move(own, std::back_inserter(faces));
  std::ranges::stable_sort(faces, std::greater{}, [&](const FaceMap& face) {
    const double allowed = analysis.inspection.elements[face.element].tolerance;
    return allowed > 0 ? std::max(face.deviation, face.tilt) / allowed : infinity;
  });
  return faces;
}

std::string describe_face(const FaceMap& face) {
  constexpr double least_tilt = 0.001;
  const std::string tilt = face.tilt < least_tilt
                               ? fmt::format("is {} to 1 mm", face.is_level() ? "level" : "plumb")
                               : fmt::format("{} {} to the {}", face.is_level() ? "falls" : "leans",
                                             in_millimetres(face.tilt), compass_point(face.way));
  return fmt::format("{} over {:.1f} m, and is flat to ±{}", tilt, face.run,
                     in_millimetres(face.flatness));
}

std::string face_svg(const Report& report, const FaceMap& face) {
  constexpr glm::dvec2 room{560, 400};
  constexpr double spot_spacing = 62;
  const double scale = std::min(room.x / face.size.x, room.y / face.size.y);
  const glm::dvec2 size = scale * glm::dvec2{face.size};
  const double left = (room.x - size.x) / 2;
  std::string svg = fmt::format(
      R"svg(<svg class="map" viewBox="{:.1f} 0 {} {:.1f}" role="img" aria-label="Map of deviations"><image width="{:.1f}" height="{:.1f}" href="{}"/>)svg",
      -left, room.x, size.y + 22, size.x, size.y, data_url(face_image(report, face)));
  const glm::ivec2 spots = glm::max(glm::ivec2{size / spot_spacing}, 1);
  for (int i = 0; i < spots.x * spots.y; ++i) {
    // The cell with points that is nearest to the middle of its part of the map.
    const glm::dvec2 part = glm::dvec2{face.size} / glm::dvec2{spots};
    const glm::dvec2 middle = (glm::dvec2{glm::ivec2{i % spots.x, i / spots.x}} + 0.5) * part;
    double nearest = std::max(1.0, 0.25 * spot_spacing / scale);
    std::string spot;
    for (int k = 0; k < std::ssize(face.deviations); ++k) {
      const glm::dvec2 at = glm::dvec2{glm::ivec2{k % face.size.x, k / face.size.x}} + 0.5;
      if (std::isnan(face.deviations[k]) || glm::distance(at, middle) >= nearest) continue;
      nearest = glm::distance(at, middle);
      const long value = std::lround(1000 * face.deviations[k]);
      spot =
          fmt::format(R"(<text x="{:.0f}" y="{:.0f}">{}{}</text>)", scale * at.x, scale * at.y + 5,
                      value > 0 ? "+" : (value < 0 ? "−" : ""), std::abs(value));
    }
    svg += spot;
  }
  return svg +
         fmt::format(R"(<text x="{:.0f}" y="{:.0f}">← {} · {:.1f} × {:.1f} m · {} →</text></svg>)",
                     size.x / 2, size.y + 17, compass_point(-glm::dvec2{face.right}),
                     face.cell * face.size.x, face.cell * face.size.y,
                     compass_point(glm::dvec2{face.right}));
}

}  // namespace ifcsdf::report

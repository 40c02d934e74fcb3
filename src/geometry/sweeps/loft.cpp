#include "geometry/sweeps/loft.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In square metres, the square of `zero_length`. A smaller quadrilateral has no normal.
constexpr double degenerate_quad_area = 1e-18;

/// In metres. Flat faces that are this near to a loft are the loft, so it counts as exact. It is
/// the finest precision.
constexpr double exact_loft_tolerance = 1e-7;

/// How far the twisted strip a, b, c, d is from two triangles.
double twist(glm::dvec3 a, glm::dvec3 b, glm::dvec3 c, glm::dvec3 d) {
  const glm::dvec3 normal = glm::cross(c - a, d - b);
  const double length = glm::length(normal);
  return length > degenerate_quad_area ? std::abs(glm::dot(b - a, normal)) / length / 2 : 0;
}

/// Calls `visit` with the two ends of each edge of each loop.
template <class Visit>
void for_each_edge(const SectionLayout& layout, const Visit& visit) {
  std::uint32_t first = 0;
  for (const std::uint32_t end : layout.loop_ends) {
    for (std::uint32_t i = first; i + 1 < end; ++i) visit(i, i + 1);
    if (layout.closed && first < end) visit(end - 1, first);
    first = end;
  }
}

/// How far flat faces between two cross-sections are from the surface through `between`, which
/// lies the share `t` of the way.
double flat_error(const SectionLayout& layout, const CrossSection& a, const CrossSection& between,
                  const CrossSection& b, double t) {
  double most = 0;
  for_each_edge(layout, [&](std::uint32_t i, std::uint32_t j) {
    most = std::max(
        most, glm::distance(between[i], glm::mix(a[i], b[i], t)) + twist(a[i], a[j], b[j], b[i]));
  });
  return most;
}

void add_sides(Mesh& mesh, const SectionLayout& layout, std::uint32_t from, std::uint32_t to) {
  for_each_edge(layout, [&](std::uint32_t i, std::uint32_t j) {
    const std::array quad{from + i, from + j, to + j, to + i};
    const auto corner = [&](int k) { return mesh.vertices[quad[k]]; };
    if (twist(corner(0), corner(1), corner(2), corner(3)) < tolerance::zero_length) {
      return mesh.add_face(quad);
    }
    mesh.add_face(std::array{quad[0], quad[1], quad[2]});
    mesh.add_face(std::array{quad[0], quad[2], quad[3]});
  });
}

}  // namespace

Curve with_gaps_bridged(const Curve& curve, double precision) {
  Curve result;
  for (std::size_t i = 0; i < curve.size(); ++i) {
    result.push_back(curve[i]);
    const glm::dvec3 next = curve[(i + 1) % curve.size()].start();
    if (glm::distance(curve[i].end(), next) > tolerance::open_gap_factor * precision) {
      result.push_back(Segment::line(curve[i].end(), next));
    }
  }
  return result;
}

CrossSections match_profiles(std::span<const Profile> profiles, const Faceting& faceting,
                             bool closed) {
  IFCSDF_EXPECT(!profiles.empty());
  CrossSections sections{std::vector<CrossSection>(profiles.size()), {{}, closed}};
  for (std::size_t loop = 0; loop <= profiles[0].voids.size(); ++loop) {
    std::vector<Curve> curves;
    for (const Profile& profile : profiles) {
      if (profile.voids.size() != profiles[0].voids.size()) {
        throw Error{"its profiles differ in their voids"};
      }
      const Curve& curve = loop == 0 ? profile.outline : profile.voids[loop - 1];
      curves.push_back(closed ? with_gaps_bridged(curve, faceting.precision()) : curve);
      if (curves.back().size() != curves[0].size()) {
        throw Error{"its profiles differ in their numbers of edges"};
      }
    }
    for (std::size_t edge = 0; edge < curves[0].size(); ++edge) {
      double count = 1;
      for (const Curve& curve : curves) {
        if (!curve[edge].is_line()) faceting.note_approximation();
        count = std::max(count, chord_count(curve[edge], faceting.tolerance() / 2));
      }
      faceting.spend(count * static_cast<double>(curves.size()));
      for (std::size_t k = 0; k < curves.size(); ++k) {
        for (int i = 0; i < count; ++i) {
          sections.points[k].push_back(curves[k][edge].point(i / count));
        }
      }
    }
    for (std::size_t k = 0; k < curves.size() && !closed; ++k) {
      sections.points[k].push_back(curves[k].back().end());
    }
    sections.layout.loop_ends.push_back(static_cast<std::uint32_t>(sections.points[0].size()));
  }
  return sections;
}

Mesh loft(const SectionLayout& layout, const std::function<CrossSection(double)>& section,
          std::span<const double> breakpoints, const Faceting& faceting) {
  IFCSDF_EXPECT(breakpoints.size() >= 2 && std::ranges::is_sorted(breakpoints));
  const std::uint32_t width = layout.loop_ends.back();
  CrossSection start = section(breakpoints.front());
  Mesh mesh;
  mesh.vertices = start;
  subdivide(breakpoints, [&](double from, double to) {
    faceting.spend(width);
    CrossSection end = section(to);
    IFCSDF_EXPECT(end.size() == width);
    // The middle alone would miss a bend in the shape of an S.
    for (const double t : {0.5, 0.25, 0.75}) {
      const double error = flat_error(layout, start, section(glm::mix(from, to, t)), end, t);
      if (error > exact_loft_tolerance) faceting.note_approximation();
      if (error <= faceting.tolerance() / 2) continue;
      if (to - from > tolerance::relative_rounding * (breakpoints.back() - breakpoints.front())) {
        return false;
      }
      throw Error{"its faces are not within the tolerance at the limit of 1e-9 of its length"};
    }
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    mesh.vertices.insert(mesh.vertices.end(), end.begin(), end.end());
    add_sides(mesh, layout, first - width, first);
    start = std::move(end);
    return true;
  });
  const auto coincide = [&](glm::dvec3 a, glm::dvec3 b) {
    return glm::distance(a, b) < faceting.precision();
  };
  if (layout.closed &&
      !std::ranges::equal(start, std::span{mesh.vertices}.first(width), coincide)) {
    add_cap(mesh, layout.loop_ends, 0);
    add_cap(mesh, layout.loop_ends, static_cast<std::uint32_t>(mesh.vertices.size() - width));
  }
  return mesh;
}

void add_cap(Mesh& mesh, std::span<const std::uint32_t> loop_ends, std::uint32_t start) {
  std::uint32_t first = 0;
  for (const std::uint32_t end : loop_ends) {
    std::vector<std::uint32_t> loop(end - first);
    std::iota(loop.begin(), loop.end(), start + first);
    if (start == 0) std::ranges::reverse(loop);
    first == 0 ? mesh.add_face(loop) : mesh.add_hole(loop);
    first = end;
  }
}

CrossSection interpolate(const CrossSection& a, const CrossSection& b, double t) {
  IFCSDF_EXPECT(a.size() == b.size());
  CrossSection result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) result[i] = glm::mix(a[i], b[i], t);
  return result;
}

}  // namespace ifcsdf

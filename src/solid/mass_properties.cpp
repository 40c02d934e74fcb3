// A flat polygon has a closed form. Any other patch is cut into lines of constant u, and each of
// those at the edges that it crosses, so that the integrand is smooth on every piece.
#include "solid/mass_properties.h"

#include <algorithm>

#include "geometry/curves/quadrature.h"
#include "geometry/roots.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// In radians. Four Gauss points on this much of a turn are right to nine digits.
constexpr double panel_angle = 0.5;

int panels_for(double angle) { return 1 + static_cast<int>(angle / panel_angle); }

MassProperties of_surface_element(glm::dvec3 p, glm::dvec3 normal, double area) {
  const double flux = glm::dot(p, normal) * area;
  return {area, flux / 3, area, p * area, p * (flux / 4)};
}

class PatchIntegrator {
 public:
  PatchIntegrator(const Boundary& boundary, const Patch& patch)
      : boundary_{boundary}, patch_{patch}, face_{boundary.face_of(patch)} {}

  [[nodiscard]] MassProperties integrate() {
    if (!patch_.has(Patch::trimmed | Patch::non_rigid)) {
      return gauss_legendre([&](double u) { return along_line(u); }, face_.u().min, face_.u().max,
                            panels_for(face_.u().length()));
    }
    std::vector<double> breaks;
    for (const glm::dvec2& uv : face_.cell) breaks.push_back(uv.x);
    const auto [first, last] = std::ranges::minmax(breaks);
    if (patch_.has(Patch::trimmed)) gather_edges();
    for (const Segment& edge : edges_) {
      for (const glm::dvec3& end : {edge.start(), edge.end()}) {
        const double u =
            patch_.is_flat() ? end.x : unwrap(std::atan2(end.y, end.x), (first + last) / 2);
        breaks.push_back(std::clamp(u, first, last));
      }
    }
    std::ranges::sort(breaks);
    allowed_ =
        tolerance::measure_quadrature * area(face_.cell) * face_.scale().x * face_.scale().y;
    MassProperties sum;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
      const double width = breaks[i] - breaks[i - 1];
      if (width <= tolerance::relative_rounding * (last - first)) continue;
      // A chord grows as a square root where an edge turns back. This substitution smooths that.
      const auto strip = [&](double t) {
        return along_line(breaks[i - 1] + width * t * t * (3 - 2 * t)) * (6 * width * t * (1 - t));
      };
      sum += refined(strip, {0, 1}, gauss_legendre(strip, 0, 1), 0);
    }
    return sum;
  }

 private:
  /// The edges near the patch, in its surface's frame, in pieces along which u never turns back.
  void gather_edges() {
    const glm::dmat4 to_local = face_.surface.to_parent.inverse().matrix();
    boundary_.index.for_each_overlap(face_.bounds(), [&](std::uint32_t index) {
      const Patch& other = boundary_.patches[index];
      if (!other.has(Patch::edge) || other.source != patch_.source) return;
      const Segment edge = boundary_.edges[other.edge_curve].transformed(to_local);
      const auto slope = [&](double t) {
        return patch_.is_flat() ? edge.derivative(t).x : wedge(edge.point(t), edge.derivative(t));
      };
      const int steps = panels_for(edge.sweep());
      for (int step = 0; step < steps; ++step) {
        double from = static_cast<double>(step) / steps;
        const double to = (step + 1.0) / steps;
        if (slope(from) * slope(to) < 0) {
          const double turn = find_root(slope, from, to, slope(from), slope(to));
          if (turn > from) edges_.push_back(edge.part(from, turn));
          from = turn;
        }
        if (to > from) edges_.push_back(edge.part(from, to));
      }
    });
  }

  /// Where the line of constant u is within the cell, and between any mitres.
  [[nodiscard]] Interval extent(double u) const {
    if (face_.mitres) {
      return {face_.mitre_means().min + glm::dot((*face_.mitres)[0], at_angle(u)),
              face_.mitre_means().max + glm::dot((*face_.mitres)[1], at_angle(u))};
    }
    if (!patch_.is_flat()) return face_.v();
    Interval range;
    glm::dvec2 last = face_.cell.back();
    for (const glm::dvec2& next : face_.cell) {
      if ((last.x < u) != (next.x < u)) {
        const double v = glm::mix(last.y, next.y, (u - last.x) / (next.x - last.x));
        range = {std::min(range.min, v), std::max(range.max, v)};
      }
      last = next;
    }
    return range;
  }

  [[nodiscard]] MassProperties along_line(double u) {
    const Surface& surface = face_.surface;
    const Interval range = extent(u);
    if (range.empty()) return {};
    const glm::dvec2 radial = at_angle(u);
    const auto side = [&](glm::dvec3 q) { return patch_.is_flat() ? q.x - u : wedge(radial, q); };
    stops_ = {range.min, range.max};
    for (const Segment& edge : edges_) {
      const double start = side(edge.start());
      const double end = side(edge.end());
      if ((start < 0) == (end < 0)) continue;
      const glm::dvec3 q =
          edge.point(find_root([&](double t) { return side(edge.point(t)); }, 0, 1, start, end));
      const double v = patch_.is_flat() ? q.y
                                        : surface.meridian_parameter(
                                              {glm::length(glm::dvec2{q}), q.z}, range.middle());
      if (v > range.min && v < range.max) stops_.push_back(v);
    }
    std::ranges::sort(stops_);
    const auto element = [&](double v) {
      return of_surface_element(surface.point({u, v}), surface.normal({u, v}),
                                surface.area_element({u, v}));
    };
    MassProperties sum;
    for (std::size_t i = 1; i < stops_.size(); ++i) {
      const Interval piece{stops_[i - 1], stops_[i]};
      // Off the middle, where a symmetric neighbour may touch.
      const glm::dvec2 probe{u, glm::mix(piece.min, piece.max, 0.47)};
      if (patch_.has(Patch::trimmed) && !boundary_.keeps(patch_, surface.point(probe))) continue;
      const int panels = patch_.kind != Patch::Kind::toroidal
                             ? 1
                             : panels_for(piece.length()) * (surface.non_rigid ? 4 : 1);
      sum += gauss_legendre(element, piece.min, piece.max, panels);
    }
    return sum;
  }

  template <class Function>
  [[nodiscard]] MassProperties refined(const Function& f, Interval range,
                                       const MassProperties& coarse, int depth) const {
    constexpr int max_depth = 14;  // What is left of a kink by then is below the tolerance.
    const MassProperties low = gauss_legendre(f, range.min, range.middle());
    const MassProperties high = gauss_legendre(f, range.middle(), range.max);
    const double error =
        std::abs(low.area + high.area - coarse.area) +
        std::abs(low.volume + high.volume - coarse.volume) / glm::length(boundary_.box.size());
    if (error <= allowed_ || depth == max_depth) return low + high;
    return refined(f, {range.min, range.middle()}, low, depth + 1) +
           refined(f, {range.middle(), range.max}, high, depth + 1);
  }

  const Boundary& boundary_;
  const Patch& patch_;
  Face face_;
  Curve edges_;
  std::vector<double> stops_;
  double allowed_ = 0;
};

MassProperties of_patch(const Boundary& boundary, const Patch& patch) {
  if (!patch.is_flat() || patch.has(Patch::trimmed))
    return PatchIntegrator{boundary, patch}.integrate();
  const Face face = boundary.face_of(patch);
  if (!(area(face.cell) > 0)) return {};
  return of_surface_element(face.surface.point(centroid(face.cell)), face.surface.normal({}),
                            area(face.cell));
}

/// 1 if the inside is behind the patch, -1 if it is in front, and 0 if both sides are alike. The
/// faces of a cracked shell may point either way, so there membership decides.
double orientation(const Boundary& boundary, const Patch& patch) {
  if (patch.has(Patch::sheet)) return 0;
  if (boundary.normals_give_sign || !patch.is_flat() || patch.has(Patch::trimmed)) return 1;
  const Face face = boundary.face_of(patch);
  const glm::dvec3 p = face.surface.point(witness(face.cell));
  const glm::dvec3 step = boundary.seam_width * face.surface.normal({});
  return (boundary.csg.contains(p - step) ? 1 : 0) - (boundary.csg.contains(p + step) ? 1 : 0);
}

}  // namespace

MassProperties mass_properties(const Boundary& boundary) {
  MassProperties sum;
  for (const Patch& patch : boundary.patches) {
    if (patch.has(Patch::edge)) continue;
    MassProperties part = of_patch(boundary, patch);
    const double sign = orientation(boundary, patch);
    part.volume *= sign;
    part.volume_moment *= sign;
    part.closed_area *= std::abs(sign);
    sum += part;
  }
  return sum;
}

}  // namespace ifcsdf

// A flat polygon has a closed form. Any other patch is cut into lines of constant u, and each of
// those at the edges that it crosses, so that the integrand is smooth on every piece.
#include "solid/mass_properties.h"

#include <algorithm>
#include <map>

#include "base/interruption.h"
#include "base/tolerances.h"
#include "geometry/curves/quadrature.h"
#include "geometry/roots.h"
#include "geometry/surfaces/partition.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

/// A share of a patch's area. Two estimates of a strip of it that differ by less have converged. It
/// is far below the promised 1e-5, since the volume of a thin wall is a small difference.
constexpr double measure_quadrature_tolerance = 1e-9;

/// In radians. Four Gauss points on this much of a turn are right to nine digits.
constexpr double panel_angle = 0.5;

/// A share of the root of a patch's area. One line measures so narrow a strip to a millionth of
/// that area, even where an edge bends in it.
constexpr double narrow_strip = 2.5e-4;

/// If it is set, areas are projected along this unit vector.
using Projection = std::optional<glm::dvec3>;

/// The normal points outward, and is as long as the area.
MassProperties of_surface_element(glm::dvec3 p, glm::dvec3 normal, const Projection& projection) {
  const double area = projection ? std::abs(glm::dot(normal, *projection)) : glm::length(normal);
  const double flux = glm::dot(p, normal);
  return {area, flux / 3, area, p * area, p * (flux / 4), normal};
}

/// Where a line of constant u meets an edge, or else the end of its cell.
struct Stop {
  double v;
  const Segment* edge;
};

class PatchIntegrator {
 public:
  PatchIntegrator(const Boundary& boundary, const Patch& patch, double mean_area,
                  const Projection& projection)
      : boundary_{boundary},
        patch_{patch},
        projection_{projection},
        face_{boundary.face_of(patch)},
        rough_area_{std::max(area_bound(boundary, patch), mean_area)} {}

  [[nodiscard]] MassProperties integrate() {
    if (!patch_.has(Patch::trimmed | Patch::non_rigid)) {
      return gauss_legendre([&](double u) { return along_line(u); }, face_.u().min, face_.u().max,
                            panels_for(face_.u().length()));
    }
    std::vector<double> breaks;
    for (const glm::dvec2& uv : face_.cell) breaks.push_back(uv.x);
    const auto [first, last] = std::ranges::minmax(breaks);
    if (patch_.has(Patch::trimmed)) gather_edges();
    for (const glm::dvec3& q : breaks_) {
      const double u = patch_.is_flat() ? q.x : unwrap(std::atan2(q.y, q.x), (first + last) / 2);
      breaks.push_back(std::clamp(u, first, last));
    }
    std::ranges::sort(breaks);
    allowed_ = measure_quadrature_tolerance * rough_area_;
    const double narrow = narrow_strip * std::sqrt(rough_area_) / face_.scale().x;
    MassProperties sum;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
      const double width = breaks[i] - breaks[i - 1];
      if (width <= tolerance::relative_rounding * (last - first)) continue;
      enter_strip(breaks[i - 1] + width / 2);
      if (width < narrow) {
        sum += along_line(breaks[i - 1] + width / 2) * width;
        continue;
      }
      // A chord grows as a square root where an edge turns back. This substitution smooths that.
      const auto strip = [&](double t) {
        return along_line(breaks[i - 1] + width * t * t * (3 - 2 * t)) * (6 * width * t * (1 - t));
      };
      sum += refined(strip, {0, 1}, gauss_legendre(strip, 0, 1), 0);
    }
    return sum;
  }

 private:
  /// A projected area has a kink along the silhouette, which Gauss's rule needs finer panels for.
  [[nodiscard]] int panels_for(double angle) const {
    return (1 + static_cast<int>(angle / panel_angle)) * (projection_ ? 25 : 1);
  }

  /// The edges within the patch, in its surface's frame, in pieces along which u never turns back.
  void gather_edges() {
    const glm::dmat4 to_local = face_.surface.to_parent.inverse().matrix();
    boundary_.for_each_edge_of(patch_, face_.bounds(), [&](const Segment& edge) {
      add_monotone_pieces(edge.transformed(to_local));
    });
  }

  /// Halves an edge until it turns little, and goes little round the axis, as it may beside a pole.
  void add_monotone_pieces(const Segment& edge) {
    const auto swings = [&](glm::dvec2 from, glm::dvec2 to) {
      return glm::dot(from, to) < std::cos(panel_angle / 2) * glm::length(from) * glm::length(to);
    };
    const glm::dvec3 middle = edge.point(0.5);
    const bool goes_round =
        !patch_.is_flat() && (swings(edge.start(), middle) || swings(middle, edge.end()));
    if ((edge.sweep() > panel_angle || goes_round) &&
        glm::distance(edge.start(), middle) > boundary_.seam_width) {
      add_monotone_pieces(edge.part(0, 0.5));
      add_monotone_pieces(edge.part(0.5, 1));
      return;
    }
    const auto slope = [&](double t) {
      return patch_.is_flat() ? edge.derivative(t).x : wedge(edge.point(t), edge.derivative(t));
    };
    const double turn = slope(0) * slope(1) < 0 ? find_root(slope, 0, 1, slope(0), slope(1)) : 0;
    if (turn > 0) add_edge(edge.part(0, turn));
    if (turn < 1) add_edge(edge.part(turn, 1));
  }

  /// With a break at its ends, and where it passes through a side of the cell. One that lies beyond
  /// a side of a flat cell is left out. The sides of constant u are breaks already.
  void add_edge(const Segment& edge) {
    const Cell& cell = face_.cell;
    for (std::size_t i = 0; i < cell.size(); i += patch_.is_flat() ? 1 : 2) {
      const glm::dvec2 along = glm::normalize(cell[(i + 1) % cell.size()] - cell[i]);
      const auto within = [&](double t) {
        const glm::dvec3 q = edge.point(t);
        return wedge(along, glm::dvec2{q.x, v_of(q)} - cell[i]);
      };
      constexpr int steps = 4;
      double last = within(0);
      bool reaches_in = last > 0;
      for (int step = 1; step <= steps; ++step) {
        const double next = within(static_cast<double>(step) / steps);
        if (last * next < 0)
          breaks_.push_back(edge.point(find_root(within, (step - 1.0) / steps,
                                                 static_cast<double>(step) / steps, last, next)));
        // Between two samples it bulges by less than this.
        reaches_in = reaches_in || next > -edge.length() * edge.sweep() / 32;
        last = next;
      }
      if (!reaches_in && patch_.is_flat()) return;
    }
    breaks_.insert(breaks_.end(), {edge.start(), edge.end()});
    edges_.push_back(edge);
  }

  /// Of a point in the surface's frame.
  [[nodiscard]] double v_of(glm::dvec3 q) const {
    if (patch_.is_flat()) return q.y;
    return face_.surface.meridian_parameter({glm::length(glm::dvec2{q}), q.z}, face_.v().middle());
  }

  /// Positive on one side of the line of constant u, for a point in the surface's frame.
  [[nodiscard]] auto side_of_line(double u) const {
    return [u, is_flat = patch_.is_flat(), radial = at_angle(u)](glm::dvec3 q) {
      return is_flat ? q.x - u : wedge(radial, q);
    };
  }

  /// No edge ends within a strip, so the same ones cross all of its lines.
  void enter_strip(double u) {
    poll_interrupt();
    const auto side = side_of_line(u);
    active_.clear();
    kept_.clear();
    for (const Segment& edge : edges_) {
      if ((side(edge.start()) < 0) != (side(edge.end()) < 0)) active_.push_back(&edge);
    }
  }

  /// What survives changes only at edges, so within a strip one point decides all that lies between
  /// the same two stops. A sliver's point decides nothing else, since edges are only fitted.
  [[nodiscard]] bool is_kept(double u, const Stop& low, const Stop& high) {
    if (!patch_.has(Patch::trimmed)) return true;
    const std::pair between{low.edge, high.edge};
    if (const auto known = kept_.find(between); known != kept_.end()) return known->second;
    // Off the middle, where a symmetric neighbour may touch.
    const bool kept =
        boundary_.keeps(patch_, face_.surface.point({u, glm::mix(low.v, high.v, 0.47)}));
    if (high.v - low.v > 4 * boundary_.seam_width) kept_[between] = kept;
    return kept;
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
    const auto side = side_of_line(u);
    stops_ = {{range.min, nullptr}, {range.max, nullptr}};
    for (const Segment* crossing : active_) {
      const Segment& edge = *crossing;
      const double start = side(edge.start());
      const double end = side(edge.end());
      if ((start < 0) == (end < 0)) continue;
      const glm::dvec3 q =
          edge.point(find_root([&](double t) { return side(edge.point(t)); }, 0, 1, start, end));
      const double v = v_of(q);
      const bool is_opposite = !patch_.is_flat() && glm::dot(at_angle(u), glm::dvec2{q}) < 0;
      if (v > range.min && v < range.max && !is_opposite) stops_.push_back({v, crossing});
    }
    std::ranges::sort(stops_, {}, &Stop::v);
    const glm::dmat3& axes = surface.to_parent.linear;
    const glm::dvec3 radial = axes * glm::dvec3{at_angle(u), 0};
    const glm::dvec3 around = axes * glm::dvec3{left_of(at_angle(u)), 0};
    const double outward = glm::determinant(axes) > 0 ? surface.facing : -surface.facing;
    const auto element = [&](double v) {
      if (patch_.is_flat()) return of_surface_element(surface.point({u, v}), axes[2], projection_);
      const glm::dvec2 m = surface.meridian(v);
      const glm::dvec2 climb =
          patch_.kind == Patch::Kind::ruled ? surface.direction : left_of(m - surface.base);
      return of_surface_element(
          surface.to_parent.origin + m.x * radial + m.y * axes[2],
          outward * std::abs(m.x) * glm::cross(around, climb.x * radial + climb.y * axes[2]),
          projection_);
    };
    MassProperties sum;
    for (std::size_t i = 1; i < stops_.size(); ++i) {
      const Interval piece{stops_[i - 1].v, stops_[i].v};
      // Edges that coincide leave many pieces of no length, and each would cost a probe.
      if (piece.length() <= tolerance::relative_rounding * range.length()) continue;
      if (!is_kept(u, stops_[i - 1], stops_[i])) continue;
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
  Projection projection_;
  Face face_;

  /// Of the patch, or of the mean patch if that is more. The errors of all patches add up, so each
  /// may have only its share.
  double rough_area_;

  Curve edges_;
  std::vector<glm::dvec3> breaks_;  ///< Points of edges at which a strip must end.
  std::vector<const Segment*> active_;
  std::map<std::pair<const Segment*, const Segment*>, bool> kept_;
  std::vector<Stop> stops_;
  double allowed_ = 0;
};

MassProperties of_patch(const Boundary& boundary, const Patch& patch, double mean_area,
                        const Projection& projection = {}) {
  if (!patch.is_flat() || patch.has(Patch::trimmed))
    return PatchIntegrator{boundary, patch, mean_area, projection}.integrate();
  const Face face = boundary.face_of(patch);
  if (!(area(face.cell) > 0)) return {};
  return of_surface_element(face.surface.point(centroid(face.cell)),
                            area(face.cell) * face.surface.normal({}), projection);
}

}  // namespace

MassProperties mass_properties(const Boundary& boundary, const std::vector<bool>& chosen) {
  double mean_area = 0;
  if (!boundary.trimmed_faces.empty() || !boundary.curved_faces.empty()) {
    double count = 0;
    for (const Patch& patch : boundary.patches) {
      if (!patch.has(Patch::edge)) mean_area += (area_bound(boundary, patch) - mean_area) / ++count;
    }
  }
  MassProperties sum;
  for (std::size_t i = 0; i < boundary.patches.size(); ++i) {
    const Patch& patch = boundary.patches[i];
    if (patch.has(Patch::edge) || !(chosen.empty() || chosen[i])) continue;
    MassProperties part = of_patch(boundary, patch, mean_area);
    const double sign = boundary.orientation(patch);
    part.volume *= sign;
    part.volume_moment *= sign;
    part.vector_area *= sign;
    part.closed_area *= std::abs(sign);
    if (patch.has(Patch::infill)) part = {.volume = part.volume, .vector_area = part.vector_area};
    sum += part;
  }
  return sum;
}

// A closed surface faces a direction with half of its projection.
double projected_area(const Boundary& boundary, glm::dvec3 direction) {
  double sum = 0;
  for (const Patch& patch : boundary.patches) {
    if (patch.has(Patch::edge)) continue;
    sum +=
        of_patch(boundary, patch, 0, direction).area * (boundary.orientation(patch) == 0 ? 1 : 0.5);
  }
  return sum;
}

}  // namespace ifcsdf

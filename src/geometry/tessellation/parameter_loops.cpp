#include "geometry/tessellation/parameter_loops.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/maths.h"
#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// A share of a period. A loop that leaves a pole this near to the meridian by which it came has
/// gone all the way round.
constexpr double pole_turn_tolerance = 1e-6;

/// A share of a pole's side in the parameter plane. No two vertices on that side are nearer, so
/// that they make no slivers.
constexpr double pole_spacing = 1e-4;

/// Steps in a period. The ends of a seam are compared in whole steps, so that rounding does not
/// choose among them.
constexpr double seam_steps = 1e6;

constexpr int no_axis = -1;

/// A loop whose parameters run on without jumps. It ends `winding` from where it started.
struct UnwrappedLoop {
  UvLoop nodes;
  glm::dvec2 winding{0};
};

glm::dvec2 centre_of(const UvLoop& loop) { return bounds_of(loop, &UvNode::uv).centre(); }

void shift(UvLoop& loop, glm::dvec2 by) {
  for (UvNode& node : loop) node.uv += by;
}

class LoopMapper {
 public:
  LoopMapper(const ParametricSurface& surface, std::vector<glm::dvec3>& vertices,
             const Faceting& faceting)
      : surface_{surface},
        vertices_{vertices},
        faceting_{faceting},
        range_{surface.max - surface.min} {}

  std::vector<UvLoop> map_to_parameters(std::span<const VertexLoop> loops) {
    std::vector<UvLoop> polygons;
    std::vector<UnwrappedLoop> rims;
    for (const VertexLoop& loop : loops) {
      UnwrappedLoop unwrapped = unwrap(loop);
      if (unwrapped.winding != glm::dvec2{0}) {
        rims.push_back(std::move(unwrapped));
      } else if (unwrapped.nodes.size() >= 3) {
        polygons.push_back(std::move(unwrapped.nodes));
      }
    }
    if (rims.size() > 2) throw Error{"more than two of its loops go round its surface"};
    if (!rims.empty()) {
      polygons.insert(polygons.begin(), band(rims, polygons));
    } else if (polygons.empty()) {
      polygons.push_back(whole_surface());
    } else {
      std::ranges::stable_sort(polygons, {},
                               [](const UvLoop& loop) { return -std::abs(parameter_area(loop)); });
    }
    for (UvLoop& hole : std::span{polygons}.subspan(1)) {
      shift(hole, whole_periods(centre_of(polygons[0]) - centre_of(hole)));
    }
    return polygons;
  }

 private:
  /// The multiple of the periods that is nearest to `offset`.
  [[nodiscard]] glm::dvec2 whole_periods(glm::dvec2 offset) const {
    return glm::mix(glm::dvec2{0}, glm::round(offset / range_) * range_, surface_.closed);
  }

  /// The parameter that makes no difference at a pole.
  [[nodiscard]] int degenerate_axis(glm::dvec2 uv) const {
    for (const int k : {0, 1}) {
      const auto stays = [&, p = surface_.point(uv)](double t) {
        glm::dvec2 other = uv;
        other[k] = surface_.min[k] + t * range_[k];
        return glm::distance(surface_.point(other), p) < 2 * faceting_.precision();
      };
      if (std::isfinite(range_[k]) && stays(0.1) && stays(0.55)) return k;
    }
    return no_axis;
  }

  /// Which way along `axis` a boundary runs that has the face on its left, if the face lies
  /// towards higher or lower values of the other parameter.
  static double boundary_sense(int axis, bool face_is_above) {
    return (axis == 0) == face_is_above ? 1 : -1;
  }

  [[nodiscard]] UnwrappedLoop unwrap(const VertexLoop& loop) const {
    UvLoop nodes;
    std::vector<int> degenerate;
    for (const std::uint32_t vertex : loop) {
      nodes.push_back({surface_.parameters(vertices_[vertex]), vertex});
      if (!std::isfinite(nodes.back().uv.x + nodes.back().uv.y)) {
        throw Error{"its surface is degenerate"};
      }
      degenerate.push_back(degenerate_axis(nodes.back().uv));
    }
    if (std::ranges::count(degenerate, no_axis) < 2) return {};
    // Ending at a pole, if there is one, lets the pole take up the loop's winding.
    const auto start =
        (std::ranges::max_element(degenerate) - degenerate.begin() + 1) % std::ssize(degenerate);
    std::rotate(nodes.begin(), nodes.begin() + start, nodes.end());
    std::rotate(degenerate.begin(), degenerate.begin() + start, degenerate.end());

    for (std::size_t i = 1; i < nodes.size(); ++i) {
      glm::dvec2& uv = nodes[i].uv;
      const glm::dvec2 before = nodes[i - 1].uv;
      uv += whole_periods(before - uv);
      if (degenerate[i] != no_axis) uv[degenerate[i]] = before[degenerate[i]];
      if (const int k = degenerate[i - 1];
          k != no_axis && degenerate[i] == no_axis && surface_.closed[k]) {
        const double sense = boundary_sense(k, uv[1 - k] > before[1 - k]);
        if ((uv[k] - before[k]) * sense < pole_turn_tolerance * range_[k]) {
          uv[k] += sense * range_[k];
        }
      }
    }
    glm::dvec2 winding = whole_periods(nodes.back().uv - nodes[0].uv);
    if (degenerate.back() != no_axis) winding[degenerate.back()] = 0;

    UvLoop spread;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      spread.push_back(nodes[i]);
      if (degenerate[i] == no_axis) continue;
      append_pole(spread, degenerate[i], nodes[(i + 1) % nodes.size()].uv[degenerate[i]], nodes);
    }
    return {std::move(spread), winding};
  }

  /// Draws out the pole at the end of `loop` to `end`, with a node opposite each of `others`.
  static void append_pole(UvLoop& loop, int axis, double end, const UvLoop& others) {
    UvNode node = loop.back();
    const double start = node.uv[axis];
    const double least = pole_spacing * std::abs(end - start);
    std::vector<double> values;
    for (const UvNode& other : others) values.push_back(other.uv[axis]);
    std::erase_if(values, [&](double x) { return (x - start) * (end - x) <= 0; });
    std::ranges::sort(values, {}, [&](double x) { return std::abs(x - start); });
    for (const double value : values) {
      if (std::abs(value - node.uv[axis]) < least || std::abs(value - end) < least) continue;
      node.uv[axis] = value;
      loop.push_back(node);
    }
    node.uv[axis] = end;
    loop.push_back(node);
  }

  UvNode new_node(glm::dvec2 uv) {
    vertices_.push_back(surface_.point(uv));
    return {uv, static_cast<std::uint32_t>(vertices_.size() - 1)};
  }

  /// New nodes on the straight way between two places, but not at them.
  UvLoop nodes_between(glm::dvec2 from, glm::dvec2 to) {
    const std::array<double, 3> breakpoints{0, 0.5, 1};
    const auto point = [&](double t) { return surface_.point(glm::mix(from, to, t)); };
    const Path path = adaptive_chords(point, breakpoints, faceting_);
    UvLoop nodes;
    for (const double t : path.knots().subspan(1, path.segments().size() - 1)) {
      nodes.push_back(new_node(glm::mix(from, to, t)));
    }
    return nodes;
  }

  UvLoop whole_surface() {
    if (!std::isfinite(range_.x + range_.y)) throw Error{"it has no boundary"};
    const glm::dvec2 min = surface_.min;
    const glm::dvec2 max = surface_.max;
    const std::array<glm::dvec2, 4> corners{min, {max.x, min.y}, max, {min.x, max.y}};
    UvLoop loop;
    for (int i = 0; i < 4; ++i) {
      loop.push_back(new_node(corners[i]));
      for (const UvNode& node : nodes_between(corners[i], corners[(i + 1) % 4])) {
        loop.push_back(node);
      }
    }
    return loop;
  }

  /// The pole that closes a face with one rim, as a rim that runs the other way.
  UnwrappedLoop pole_for(const UnwrappedLoop& rim, int axis) {
    const int across = 1 - axis;
    const bool above = boundary_sense(axis, true) * rim.winding[axis] > 0;
    for (const bool at_max : {above, !above}) {
      glm::dvec2 uv = rim.nodes[0].uv;
      uv[across] = at_max ? surface_.max[across] : surface_.min[across];
      if (!std::isfinite(uv[across]) || degenerate_axis(uv) != axis) continue;
      UnwrappedLoop pole{{rim.nodes.rbegin(), rim.nodes.rend()}, -rim.winding};
      const std::uint32_t vertex = new_node(uv).vertex;
      for (UvNode& node : pole.nodes) {
        std::tie(node.uv[across], node.vertex) = std::pair{uv[across], vertex};
      }
      return pole;
    }
    throw Error{"its loop goes round its surface and bounds nothing"};
  }

  /// Makes the node with the least cost the rim's first, and repeats it one period on as its last.
  template <class Cost>
  static void open_at(UnwrappedLoop& rim, const Cost& cost) {
    IFCSDF_EXPECT(!rim.nodes.empty());
    const auto first = std::ranges::min_element(rim.nodes, {}, cost);
    for (auto node = rim.nodes.begin(); node != first; ++node) node->uv += rim.winding;
    std::rotate(rim.nodes.begin(), first, rim.nodes.end());
    rim.nodes.push_back({rim.nodes[0].uv + rim.winding, rim.nodes[0].vertex});
  }

  /// The face between two rims, or a rim and a pole, cut open where there is no hole.
  UvLoop band(std::vector<UnwrappedLoop>& rims, std::span<const UvLoop> holes) {
    IFCSDF_EXPECT(rims.size() == 1 || rims.size() == 2);
    const int axis = rims[0].winding.x != 0 ? 0 : 1;
    const int across = 1 - axis;
    if (rims.size() == 1) rims.push_back(pole_for(rims[0], axis));
    UnwrappedLoop& a = rims[0];
    UnwrappedLoop& b = rims[1];
    if (b.winding == a.winding) {
      std::ranges::reverse(b.nodes);
      b.winding = -b.winding;
    }
    if (b.winding != -a.winding) throw Error{"its loops go round its surface in different ways"};

    double rise = centre_of(b.nodes)[across] - centre_of(a.nodes)[across];
    if (surface_.closed[across]) {
      const double sense = boundary_sense(axis, true) * a.winding[axis] > 0 ? 1 : -1;
      glm::dvec2 by{0};
      by[across] = -sense * range_[across] *
                   std::ceil(sense * rise / range_[across] - 1 - tolerance::relative_rounding);
      shift(b.nodes, by);
      rise += by[across];
    }
    const auto apart = [&](const UvNode& p, const UvNode& q) {
      return std::abs(std::remainder(p.uv[axis] - q.uv[axis], range_[axis]));
    };
    open_at(a, [&](const UvNode& node) {
      double clearance = infinity;
      for (const UvLoop& hole : holes) {
        for (const UvNode& other : hole) clearance = std::min(clearance, apart(node, other));
      }
      return std::pair{-clearance, -rise * node.uv[across]};
    });
    open_at(b, [&](const UvNode& node) {
      return std::pair{std::round(seam_steps * apart(node, a.nodes[0]) / range_[axis]),
                       rise * node.uv[across]};
    });
    glm::dvec2 by = whole_periods(a.nodes.back().uv - b.nodes[0].uv);
    by[across] = 0;
    shift(b.nodes, by);

    UvLoop seam = nodes_between(a.nodes.back().uv, b.nodes[0].uv);
    UvLoop loop = std::move(a.nodes);
    loop.insert(loop.end(), seam.begin(), seam.end());
    loop.insert(loop.end(), b.nodes.begin(), b.nodes.end());
    shift(seam, b.winding);
    loop.insert(loop.end(), seam.rbegin(), seam.rend());
    return loop;
  }

  const ParametricSurface& surface_;
  std::vector<glm::dvec3>& vertices_;
  const Faceting& faceting_;
  glm::dvec2 range_;
};

}  // namespace

std::vector<UvLoop> map_to_parameters(const ParametricSurface& surface,
                                      std::span<const VertexLoop> loops,
                                      std::vector<glm::dvec3>& vertices, const Faceting& faceting) {
  return LoopMapper{surface, vertices, faceting}.map_to_parameters(loops);
}

}  // namespace ifcsdf

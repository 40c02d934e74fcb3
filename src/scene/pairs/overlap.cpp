// Branch and bound over convex cells, deepest first. Each cell has an upper bound on its depth in
// the host, and any point of the intruder gives a lower one.
//
// Halving alone would never end where whole regions tie, as at flush faces or along the middle of a
// wall. So cells are cut along the planes at which something changes: the solids' own faces, and
// the bisector between two of the host's faces. Between flat faces the bound is then exact.
#include "scene/pairs/overlap.h"

#include <algorithm>

#include "base/interruption.h"
#include "base/tolerances.h"
#include "scene/pairs/crossing_facets.h"
#include "scene/pairs/depth_bound.h"
#include "scene/pairs/field_sample.h"

namespace ifcsdf {
namespace {

/// Two unit gradients that differ by less are those of one plane.
constexpr double same_gradient_tolerance = 1e-6;

/// In the facets' frame.
FieldSample sample_field(const Facets& solid, glm::dvec3 point) {
  const FieldSample local = sample_field(solid.boundary(), solid.to_local()(point));
  return {local.distance,
          solid.to_frame().linear * local.gradient,
          {solid.to_frame()(local.foot.point), local.foot.patch}};
}

/// Whether there is a plane, and some of the cell on each side of it.
bool cuts(const std::optional<ClipPlane>& plane, const Polytope& cell) {
  if (!plane) return false;
  const Interval range = heights(cell.vertices(), *plane);
  return std::min(-range.min, range.max) > tolerance::flat_facet / 4;
}

class OverlapSearch {
 public:
  /// It works in the host's frame.
  OverlapSearch(const Instance& intruder, const Instance& host, const Affine& to_host,
                SearchResult& result)
      : intruder_{intruder.part->boundary(), to_host},
        host_{host.part->boundary(), {}},
        frame_{host.placement()},
        result_{result} {}

  bool run(Polytope root) {
    const double before = result_.distance;
    CrossingFacets of_host = CrossingFacets::of(host_, root, false);
    if (of_host.empty() && sample_field(host_, root.centre()).distance > 0) return false;
    CrossingFacets of_intruder = CrossingFacets::of(intruder_, root, true);
    add({std::move(root), std::move(of_intruder), std::move(of_host),
         host_.boundary().depth_bound});
    for (int count = 0; !heap_.empty() && may_improve(heap_[0].bound); ++count) {
      poll_interrupt();
      std::ranges::pop_heap(heap_, {}, &SearchCell::priority);
      SearchCell cell = std::move(heap_.back());
      heap_.pop_back();
      if (count == result_.max_cells || cell.shape.planes().size() == Polytope::max_planes) {
        result_.unresolved = std::min(result_.unresolved, -cell.bound);
        break;
      }
      split(cell);
    }
    return result_.distance < before;
  }

 private:
  struct SearchCell {
    Polytope shape;
    CrossingFacets intruder;
    CrossingFacets host;
    double bound;           ///< On the depth of its points.
    int stalls = 0;         ///< How many cuts in a row have done little for the bound.
    int level = 0;          ///< How many cuts have made it.
    DepthBound farthest{};  ///< From the host's surface near its centre.
    FieldSample host_at_centre{};
    bool centre_is_in_intruder = false;

    [[nodiscard]] std::pair<double, int> priority() const { return {bound, level}; }
  };

  [[nodiscard]] double depth() const { return -result_.distance; }
  [[nodiscard]] bool may_improve(double bound) const {
    return bound > depth() * (1 + result_.relative_error) + tolerance::depth_search;
  }

  /// `p` is a point of the intruder.
  void try_point(glm::dvec3 p, const FieldSample& in_host) {
    if (!(in_host.distance < result_.distance)) return;
    result_.distance = in_host.distance;
    result_.points = {frame_.to_world(p), frame_.to_world(in_host.foot.point)};
  }

  void add(SearchCell cell) {
    const glm::dvec3 centre = cell.shape.centre();
    double radius = 0;
    for (const glm::dvec3& vertex : cell.shape.vertices())
      radius = std::max(radius, glm::distance(vertex, centre));
    cell.host_at_centre = sample_field(host_, centre);
    if (cell.host_at_centre.distance > (cell.host.empty() ? 0 : radius)) return;
    cell.farthest = bound_depth(host_, cell.host_at_centre.foot, cell.shape.vertices());
    const double bound = std::min(cell.farthest.depth, radius - cell.host_at_centre.distance);
    cell.stalls = bound - depth() < 0.75 * (cell.bound - depth()) ? 0 : cell.stalls + 1;
    cell.bound = std::min(cell.bound, bound);
    if (!may_improve(cell.bound)) return;
    const double from_intruder = sample_field(intruder_, centre).distance;
    if (from_intruder > (cell.intruder.empty() ? 0 : radius)) return;
    cell.centre_is_in_intruder = from_intruder <= tolerance::flat_facet;
    if (from_intruder <= 0) try_point(centre, cell.host_at_centre);
    heap_.push_back(std::move(cell));
    std::ranges::push_heap(heap_, {}, &SearchCell::priority);
  }

  void split(SearchCell& cell) {
    const glm::dvec3 vertex = cell.farthest.vertex;
    const FieldSample in_host = sample_field(host_, vertex);
    const FieldSample in_intruder = sample_field(intruder_, vertex);
    if (in_intruder.distance <= 0) {
      try_point(vertex, in_host);
    } else if (in_intruder.distance - in_host.distance > depth()) {
      try_point(in_intruder.foot.point, sample_field(host_, in_intruder.foot.point));
    }
    if (!may_improve(cell.bound)) return;
    constexpr std::size_t many_planes = 24;
    std::optional<ClipPlane> plane = cell.shape.planes().size() < many_planes
                                         ? telling_plane(cell, in_host, in_intruder.distance)
                                         : std::nullopt;
    if (!cuts(plane, cell.shape)) {
      const glm::dvec3 centre = cell.shape.centre();
      plane = ClipPlane::through(centre, glm::normalize(vertex - centre));
      cell.stalls = 0;
    }
    for (const ClipPlane& side : {*plane, plane->reversed()}) {
      Polytope child = cell.shape.clipped(side);
      if (child.empty()) continue;
      CrossingFacets of_intruder = cell.intruder.behind(side, child);
      CrossingFacets of_host = cell.host.behind(side, child);
      add({std::move(child), std::move(of_intruder), std::move(of_host), cell.bound, cell.stalls,
           cell.level + 1});
    }
  }

  /// The plane that does most against what keeps the bound up at the farthest vertex: that it is
  /// outside one of the solids, or that another part of the host's surface is nearer to it.
  std::optional<ClipPlane> telling_plane(SearchCell& cell, const FieldSample& in_host,
                                         double from_intruder) {
    const glm::dvec3 vertex = cell.farthest.vertex;
    const glm::dvec3 centre = cell.shape.centre();
    const double clear = 2 * tolerance::flat_facet;
    const bool leaves_intruder =
        !cell.intruder.empty() && (from_intruder > clear || !cell.centre_is_in_intruder);
    const bool leaves_host =
        !cell.host.empty() && std::max(in_host.distance, cell.host_at_centre.distance) > clear;
    const bool bound_is_loose = cell.bound + in_host.distance > (cell.bound - depth()) / 2;
    const std::size_t rival = leaves_host ? cell.host.size() : few_facets;
    if (leaves_intruder && (!bound_is_loose || cell.intruder.size() <= rival))
      return part_from(cell.intruder, intruder_, cell.shape,
                       from_intruder > clear ? vertex : centre);
    if (leaves_host)
      return part_from(cell.host, host_, cell.shape, in_host.distance > clear ? vertex : centre);
    return tightening_plane(cell, in_host, bound_is_loose);
  }

  /// For a cell whose bound exceeds the depth at its farthest vertex.
  static std::optional<ClipPlane> tightening_plane(SearchCell& cell, const FieldSample& in_host,
                                                   bool bound_is_loose) {
    constexpr int max_stalls = 4;
    const DepthBound& farthest = cell.farthest;
    const glm::dvec3 vertex = farthest.vertex;
    const double excess = farthest.depth + in_host.distance;
    if (4 * farthest.sagitta > excess && cuts(farthest.halving, cell.shape))
      return farthest.halving;
    if (!bound_is_loose) return std::nullopt;

    const FieldSample& at_centre = cell.host_at_centre;
    const glm::dvec3 normal =
        farthest.normal != glm::dvec3{0} ? farthest.normal : at_centre.gradient;
    const double height = glm::dot(vertex - farthest.foot, normal);
    const glm::dvec3 aside = vertex - farthest.foot - height * normal;
    const double for_being_aside = glm::distance(vertex, farthest.foot) - std::abs(height);
    std::optional<ClipPlane> side;  // For a vertex that is not over the piece that bounds the cell.
    if (glm::length(aside) > tolerance::flat_facet)
      side = ClipPlane::through(farthest.foot, glm::normalize(aside));
    std::optional<ClipPlane>
        bisector;  // Where the field's tangent planes at the two points are equal.
    const glm::dvec3 turn = at_centre.gradient - in_host.gradient;
    if (const double size = glm::length(turn); size > same_gradient_tolerance) {
      bisector = {turn / size, (glm::dot(at_centre.gradient, at_centre.foot.point) -
                                glm::dot(in_host.gradient, in_host.foot.point)) /
                                   size};
    }
    const bool side_first = for_being_aside > excess / 2;
    for (const auto& plane : {side_first ? side : bisector, side_first ? bisector : side}) {
      if (cell.stalls <= max_stalls && cuts(plane, cell.shape)) return plane;
    }
    // Across the direction in which the bound parts from the field, and so never along a tie.
    const glm::dvec3 parting = (vertex - farthest.foot) / farthest.depth + in_host.gradient;
    for (const glm::dvec3& direction : {parting, vertex - farthest.foot}) {
      if (glm::length(direction) < same_gradient_tolerance) continue;
      const Interval extent = heights(cell.shape.vertices(), {glm::normalize(direction), 0});
      cell.stalls = 0;
      if (extent.length() > excess / 2)
        return ClipPlane{glm::normalize(direction), extent.middle()};
    }
    return std::nullopt;
  }

  std::optional<ClipPlane> part_from(CrossingFacets& crossing, Facets& solid, const Polytope& cell,
                                     glm::dvec3 outside) {
    if (crossing.size() > few_facets) {
      const glm::dmat3& turned = intruder_.to_frame().linear;
      const std::array<glm::dvec3, 6> axes{
          {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, turned[0], turned[1], turned[2]}};
      if (const std::optional<ClipPlane> plane = crossing.balanced_plane(cell, axes)) return plane;
    }
    return crossing.cutting_plane(solid, cell, outside);
  }

  /// Up to this many facets are cut away one by one. More are first shared out between halves.
  static constexpr std::size_t few_facets = 16;

  Facets intruder_;
  Facets host_;
  Placement frame_;
  SearchResult& result_;
  std::vector<SearchCell> heap_;
};

}  // namespace

bool search_overlap(const Instance& intruder, const Instance& host, SearchResult& result) {
  IFCSDF_EXPECT(result.distance <= 0);
  const double inset = tolerance::depth_search - result.distance;
  const Affine to_host = Affine::into(host.placement()) * Affine::of(intruder.placement());
  // A point that is deeper in the host is deeper in the host's box too. Most pairs end here.
  const auto common = [&](const Box& of_intruder, const Box& of_host) {
    const Box padded = of_intruder.padded(1.5 * tolerance::flat_facet);
    const Box core = of_host.padded(-inset);
    if (core.empty() || !to_host(padded).overlaps(core)) return Polytope{{}, {}};
    Polytope cell{padded, to_host};
    for (int axis = 0; axis < 3; ++axis) {
      const glm::dvec3 normal = glm::dmat3{1}[axis];
      cell = cell.clipped({normal, core.max[axis]}).clipped({-normal, -core.min[axis]});
    }
    return cell;
  };
  if (common(intruder.part->bounds().box, host.part->bounds().box).empty()) return false;
  if (host.part->boundary().depth_bound <= inset) return false;
  Polytope root = common(intruder.part->boundary().box, host.part->boundary().box);
  return !root.empty() && OverlapSearch{intruder, host, to_host, result}.run(std::move(root));
}

}  // namespace ifcsdf

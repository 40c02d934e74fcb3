#include "scene/pairs/facet_pairs.h"

#include "base/interruption.h"
#include "geometry/surfaces/coaxial.h"

namespace ifcsdf {
namespace {

/// A placed facet, with the box around its surface.
struct BoxedFacet : PlacedFacet {
  Box box;
};

/// `corners` is the storage for them, if they must move.
BoxedFacet place(const PlacedPart& part, bool moves, FacetTree::Node& node,
                 std::span<glm::dvec3> corners) {
  const Facet& facet = *node.facet;
  BoxedFacet placed{{&part, &node, facet.corners, node.normal, facet.axis}, {}};
  if (moves) {
    std::ranges::transform(facet.corners, corners.begin(), part.to_frame);
    placed.corners = corners.first(facet.corners.size());
    placed.normal = part.to_frame.linear * node.normal;
    placed.axis = part.to_frame.linear * facet.axis;
  }
  for (const glm::dvec3& corner : placed.corners) placed.box.add(corner);
  placed.box = placed.box.padded(facet.sagitta());
  return placed;
}

struct PairDescent {
  const FacetPairs::Visitor& visitor;
  double margin;
  int inner;

  /// Returns whether the visitor stopped it.
  [[nodiscard]] bool run(std::array<const BoxedFacet*, 2> pair, bool are_roots) const {
    if (!pair[0]->box.padded(margin).overlaps(pair[1]->box)) return false;
    const FacetPairs::Step step = visitor(*pair[0], *pair[1], are_roots);
    using enum FacetPairs::Step;
    if (step == prune || step == stop) return step == stop;
    const int side = step == halve_b ? 1 : 0;
    const PlacedPart& part = *pair[side]->part;
    for (FacetTree::Node& node : part.tree.halves(*pair[side]->node)) {
      std::array<glm::dvec3, 4> corners;
      const BoxedFacet half = place(part, side != inner, node, corners);
      pair[side] = &half;
      if (run(pair, false)) return true;
    }
    return false;
  }
};

PlacedPart placed_in(const Instance& frame, const Instance& instance, FacetTrees& trees) {
  FacetTree& tree = trees.of(*instance.part);
  if (&frame == &instance) return {tree, {}, {}};
  const Affine map = Affine::into(frame.placement()) * Affine::of(instance.placement());
  return {tree, map, Affine::into({map.origin, map.linear})};
}

double diagonal_of(const Instance& instance) {
  return glm::length(instance.part->boundary().box.size());
}

}  // namespace

std::span<FacetTree::Node> FacetTree::nodes_of(std::span<const Facet> facets) {
  Node* nodes = std::pmr::polymorphic_allocator<Node>{&memory_}.allocate(facets.size());
  std::size_t count = 0;
  for (const Facet& facet : facets) {
    if (facet.curve != nullptr || facet.normal == glm::dvec3{0}) continue;
    const Patch& patch = *facet.patch;
    const glm::dvec3 outward = patch.is_flat()
                                   ? boundary().normal(patch, {})
                                   : boundary().curved_faces[patch.curved_face].surface.normal(
                                         {facet.u.middle(), facet.v.middle()});
    std::construct_at(
        nodes + count++,
        Node{&facet, glm::dot(outward, facet.normal) < 0 ? -facet.normal : facet.normal});
  }
  return {nodes, count};
}

std::span<FacetTree::Node> FacetTree::roots(std::uint32_t patch) {
  if (boundary().patches[patch].has(Patch::edge)) return {};
  const auto [place, is_new] = roots_.try_emplace(patch);
  if (is_new) place->second = nodes_of(facets_.of(boundary().patches[patch]));
  return place->second;
}

std::span<FacetTree::Node> FacetTree::halves(Node& node) {
  if (node.halves.empty()) node.halves = nodes_of(facets_.halves(*node.facet));
  return node.halves;
}

Interval surface_heights(const PlacedFacet& of, const PlacedFacet& over) {
  const Interval range = heights(of.corners, over.plane());
  const double error = of.sagitta_along(over.normal) + over.sagitta_along(over.normal);
  return {range.min - error, range.max + error};
}

Interval patch_heights(const PlacedFacet& of, const PlacedFacet& over) {
  if (of.patch().is_flat() || over.patch().is_flat()) return {-infinity, infinity};
  return distance_range(of.boundary().curved_faces[of.patch().curved_face],
                        over.part->to_local * of.part->to_frame,
                        over.boundary().curved_faces[over.patch().curved_face].surface);
}

std::optional<PointPair> section(const PlacedFacet& of, const ClipPlane& plane,
                                 const PlacedFacet& within, double margin) {
  std::array<std::optional<glm::dvec3>, 2> ends;  // Where its border rises, and where it falls.
  glm::dvec3 last = of.corners.back();
  for (const glm::dvec3& next : of.corners) {
    const double from = plane.height(last);
    const double to = plane.height(next);
    if ((from < 0) != (to < 0)) ends[from < 0 ? 0 : 1] = glm::mix(last, next, from / (from - to));
    last = next;
  }
  if (!ends[0] || !ends[1]) return std::nullopt;

  glm::dvec3 area{0};
  for (std::size_t i = 2; i < within.corners.size(); ++i) {
    area += glm::cross(within.corners[i - 1] - within.corners[0],
                       within.corners[i] - within.corners[0]);
  }
  const glm::dvec3 up = glm::dot(area, within.normal) < 0 ? -within.normal : within.normal;
  Interval kept{0, 1};
  last = within.corners.back();
  for (const glm::dvec3& next : within.corners) {
    const glm::dvec3 outward = glm::cross(next - last, up);
    const double length = glm::length(outward);
    const double from = glm::dot(*ends[0] - last, outward) - margin * length;
    const double to = glm::dot(*ends[1] - last, outward) - margin * length;
    last = next;
    if (length < tolerance::zero_length) continue;
    if (from > 0 && to > 0) return std::nullopt;
    if (from > 0) kept.min = std::max(kept.min, from / (from - to));
    if (to > 0) kept.max = std::min(kept.max, from / (from - to));
  }
  if (kept.empty()) return std::nullopt;
  return PointPair{glm::mix(*ends[0], *ends[1], kept.min), glm::mix(*ends[0], *ends[1], kept.max)};
}

FacetPairs::FacetPairs(const Instance& a, const Instance& b, FacetTrees& trees)
    : inner_{diagonal_of(b) < diagonal_of(a) ? 1 : 0},
      to_frame_{(inner_ == 0 ? a : b).to_local},
      parts_{placed_in(inner_ == 0 ? a : b, a, trees), placed_in(inner_ == 0 ? a : b, b, trees)} {}

bool FacetPairs::visit(double margin, const Visitor& visitor) const {
  const PlacedPart& inner = parts_[inner_];
  const PlacedPart& outer = parts_[1 - inner_];
  const PairDescent descent{visitor, margin, inner_};
  std::vector<glm::dvec3> corners;
  bool is_stopped = false;
  const auto visit_near = [&](const BoxedFacet& facet) {
    inner.tree.boundary().index.for_each_overlap(
        facet.box.padded(margin),
        [&](std::uint32_t patch) {
          if (is_stopped) return;
          for (FacetTree::Node& node : inner.tree.roots(patch)) {
            const BoxedFacet other = place(inner, false, node, {});
            is_stopped = is_stopped || descent.run(inner_ == 0 ? std::array{&other, &facet}
                                                               : std::array{&facet, &other},
                                                   true);
          }
        },
        is_stopped);
  };
  outer.tree.boundary().index.for_each_overlap(
      outer.to_local(inner.tree.boundary().box.padded(margin)),
      [&](std::uint32_t patch) {
        if (is_stopped) return;
        poll_interrupt();
        for (FacetTree::Node& node : outer.tree.roots(patch)) {
          corners.resize(node.facet->corners.size());
          visit_near(place(outer, true, node, corners));
        }
      },
      is_stopped);
  return is_stopped;
}

}  // namespace ifcsdf

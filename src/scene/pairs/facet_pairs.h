// Visits the pairs of facets of two parts that lie near each other. Curved facets are halved on
// demand, and the halves are kept, so that a search at another translation finds them made.
#pragma once

#include <deque>
#include <functional>
#include <unordered_map>

#include "geometry/convex/closest_points.h"
#include "geometry/convex/polytope.h"
#include "scene/index/instance.h"
#include "solid/facets.h"

namespace ifcsdf {

/// The facets of one boundary, in its own frame.
class FacetTree {
 public:
  struct Node {
    const Facet* facet;
    glm::dvec3 normal;  ///< That of the facet, on the side that its patch faces.
    std::span<Node> halves{};
  };

  explicit FacetTree(const Boundary& boundary) : facets_{boundary, {}} {}

  [[nodiscard]] const Facets& facets() const { return facets_; }
  [[nodiscard]] const Boundary& boundary() const { return facets_.boundary(); }

  /// None for an edge.
  [[nodiscard]] std::span<Node> roots(std::uint32_t patch);
  [[nodiscard]] std::span<Node> halves(Node& node);

 private:
  [[nodiscard]] std::span<Node> nodes_of(std::span<const Facet> facets);

  Facets facets_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<std::uint32_t, std::span<Node>> roots_{&memory_};
};

/// A tree for each part that has been asked for. It serves one thread.
class FacetTrees {
 public:
  [[nodiscard]] FacetTree& of(const Part& part) {
    return trees_.try_emplace(&part, part.boundary()).first->second;
  }

 private:
  std::unordered_map<const Part*, FacetTree> trees_;
};

/// A part in the frame in which two are compared.
struct PlacedPart {
  FacetTree& tree;
  Affine to_frame;
  Affine to_local;
};

/// A facet in that frame.
struct PlacedFacet {
  const PlacedPart* part;
  FacetTree::Node* node;
  std::span<const glm::dvec3> corners;
  glm::dvec3 normal;
  glm::dvec3 axis;

  [[nodiscard]] const Boundary& boundary() const { return part->tree.boundary(); }
  [[nodiscard]] const Patch& patch() const { return *node->facet->patch; }
  [[nodiscard]] ClipPlane plane() const { return ClipPlane::through(corners[0], normal); }
  [[nodiscard]] double sagitta() const { return node->facet->sagitta(); }

  [[nodiscard]] double sagitta_along(glm::dvec3 direction) const {
    const Facet& facet = *node->facet;
    return facet.sagitta_u == 0
               ? facet.sagitta_v
               : facet.sagitta_u * glm::length(glm::cross(direction, axis)) + facet.sagitta_v;
  }
};

/// The range of heights of `of`'s surface over that of `over`, along the normal of the latter.
[[nodiscard]] Interval surface_heights(const PlacedFacet& of, const PlacedFacet& over);

/// The same for two whole patches. It is all numbers unless both are curved, and tight if they are
/// coaxial.
[[nodiscard]] Interval patch_heights(const PlacedFacet& of, const PlacedFacet& over);

/// Where a facet cuts a plane, within the prism over another facet that is widened by `margin`.
[[nodiscard]] std::optional<PointPair> section(const PlacedFacet& of, const ClipPlane& plane,
                                               const PlacedFacet& within, double margin);

class FacetPairs {
 public:
  enum class Step : std::uint8_t {
    prune,
    halve_a,
    halve_b,
    stop,
  };

  /// Takes a facet of `a`, one of `b`, and whether they are the first of their patches.
  using Visitor = std::function<Step(const PlacedFacet& a, const PlacedFacet& b, bool are_roots)>;

  FacetPairs(const Instance& a, const Instance& b, FacetTrees& trees);

  [[nodiscard]] const PlacedPart& a() const { return parts_[0]; }
  [[nodiscard]] const PlacedPart& b() const { return parts_[1]; }

  /// From the index's axes to those of the frame.
  [[nodiscard]] const glm::dmat3& to_frame() const { return to_frame_; }

  /// Visits each pair whose boxes are within `margin`. Returns whether the visitor stopped it.
  [[nodiscard]] bool visit(double margin, const Visitor& visitor) const;

 private:
  int inner_;  ///< The smaller part, whose own frame is the frame.
  glm::dmat3 to_frame_;
  std::array<PlacedPart, 2> parts_;
};

}  // namespace ifcsdf

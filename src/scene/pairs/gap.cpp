// Branch and bound, nearest first: down both BVHs to pairs of patches, and on to pairs of facets.
// The distance of two facets, less their sagittas, is a lower bound, and any two true points give
// an upper one. Flat faces need one step however much of them ties.
#include "scene/pairs/gap.h"

#include <queue>
#include <unordered_map>

#include "base/interruption.h"
#include "base/tolerances.h"
#include "geometry/surfaces/coaxial.h"
#include "solid/facets.h"

namespace ifcsdf {
namespace {

class GapSearch {
 public:
  /// It works in the frame of `b`.
  GapSearch(const Instance& a, const Instance& b, SearchResult& result)
      : sides_{Operand{
                   {a.part->boundary(), Affine::into(b.placement()) * Affine::of(a.placement())}},
               Operand{{b.part->boundary(), {}}}},
        frame_{b.placement()},
        result_{result} {}

  void run(double near_enough) {
    constexpr int max_steps = 300'000;
    if (sides_[0].index().empty() || sides_[1].index().empty()) return;
    add_nodes({{{0, sides_[0].index().bounds()}, {0, sides_[1].index().bounds()}}});
    for (int step = 0; !queue_.empty() && result_.distance > near_enough; ++step) {
      const Candidate next = queue_.top();
      queue_.pop();
      if (step % 64 == 0) poll_interrupt();
      if (!may_improve(next.bound)) return;
      if (step == max_steps) {
        result_.unresolved = std::min(result_.unresolved, next.bound);
        return;
      }
      next.facets[0] != nullptr ? split_facets(next) : split_nodes(next.nodes);
    }
  }

 private:
  struct Operand {
    Facets facets;
    std::unordered_map<std::uint32_t, std::span<const Facet>> made{};

    [[nodiscard]] const Bvh& index() const { return facets.boundary().index; }

    [[nodiscard]] std::span<const Facet> facets_of(std::uint32_t leaf) {
      std::span<const Facet>& known = made[leaf];
      if (known.empty()) known = facets.of(facets.boundary().patches[leaf & ~Bvh::leaf_bit]);
      return known;
    }
  };

  struct Subtree {
    std::uint32_t child;  ///< As in a node of the BVH.
    Box box;              ///< In its own part's frame.

    [[nodiscard]] bool is_leaf() const { return (child & Bvh::leaf_bit) != 0; }
    [[nodiscard]] double size() const { return max_component(box.size()); }
  };

  /// Either two subtrees or two facets.
  struct Candidate {
    double bound;
    double size;  ///< Among equal bounds the smallest goes first, to reach true points soon.
    std::array<Subtree, 2> nodes{};
    std::array<const Facet*, 2> facets{};

    bool operator<(const Candidate& other) const {
      return std::pair{bound, size} > std::pair{other.bound, other.size};
    }
  };

  [[nodiscard]] bool may_improve(double bound) const {
    return bound < result_.distance - tolerance::gap_search;
  }

  void add_nodes(const std::array<Subtree, 2>& nodes) {
    const Facets& moved = sides_[0].facets;
    double bound = gap_between(moved.to_frame()(nodes[0].box), nodes[1].box);
    if (!may_improve(bound)) return;
    bound = std::max(bound, gap_between(nodes[0].box, moved.to_local()(nodes[1].box)));
    const auto size = [](const Subtree& node) { return node.is_leaf() ? 0 : node.size(); };
    if (may_improve(bound)) queue_.push({bound, size(nodes[0]) + size(nodes[1]), nodes});
  }

  /// Two curved patches are no nearer than either is to the other's whole surface.
  [[nodiscard]] double bound_of_patches(const std::array<Subtree, 2>& leaves) const {
    std::array<const Face*, 2> faces{};
    for (int side = 0; side < 2; ++side) {
      const Boundary& boundary = sides_[side].facets.boundary();
      const Patch& patch = boundary.patches[leaves[side].child & ~Bvh::leaf_bit];
      if (patch.is_flat() || patch.has(Patch::edge)) return 0;
      faces[side] = &boundary.curved_faces[patch.curved_face];
    }
    const Interval one = distance_range(*faces[0], sides_[0].facets.to_frame(), faces[1]->surface);
    const Interval other =
        distance_range(*faces[1], sides_[0].facets.to_local(), faces[0]->surface);
    return std::max({0.0, one.min, -one.max, other.min, -other.max});
  }

  void split_nodes(std::array<Subtree, 2> nodes) {
    if (nodes[0].is_leaf() && nodes[1].is_leaf()) {
      const double bound = bound_of_patches(nodes);
      if (!may_improve(bound)) return;
      for (const Facet& a : sides_[0].facets_of(nodes[0].child)) {
        for (const Facet& b : sides_[1].facets_of(nodes[1].child)) add_facets({&a, &b}, bound);
      }
      return;
    }
    const int side =
        nodes[0].is_leaf() || (!nodes[1].is_leaf() && nodes[1].size() > nodes[0].size()) ? 1 : 0;
    const Bvh::Node& parent = sides_[side].index().nodes()[nodes[side].child];
    for (int slot = 0; slot < Bvh::width; ++slot) {
      nodes[side] = {parent.child[slot], parent.box(slot)};
      if (!nodes[side].box.empty()) add_nodes(nodes);
    }
  }

  void add_facets(const std::array<const Facet*, 2>& facets, double bound) {
    const auto [a, b] = facets;
    const PointPair closest = closest_points(a->corners, b->corners);
    if (const double gap = closest.distance(); gap > 0) {
      const glm::dvec3 across = (closest.b - closest.a) / gap;
      bound = std::max(bound, gap - a->sagitta_along(across) - b->sagitta_along(across));
    }
    if (!may_improve(bound)) return;
    try_points(*a, *b, closest);
    // Two flat facets are settled even where trimming took their closest points away: the distance
    // is convex over them, so what is left is nearest on an edge, which has facets of its own.
    if (may_improve(bound) && !(a->is_flat() && b->is_flat()))
      queue_.push({bound, a->sagitta() + b->sagitta(), {}, facets});
  }

  void split_facets(const Candidate& pair) {
    std::array<const Facet*, 2> facets = pair.facets;
    const int side = facets[1]->sagitta() > facets[0]->sagitta() ? 1 : 0;
    for (const Facet& half : sides_[side].facets.halves(*pair.facets[side])) {
      facets[side] = &half;
      add_facets(facets, pair.bound);
    }
  }

  /// Moves the facets' closest points onto the true patches, and one towards the other.
  void try_points(const Facet& a, const Facet& b, const PointPair& closest) {
    const auto on = [&](int side, const Facet& facet, glm::dvec3 p) {
      return sides_[side].facets.nearest(facet, p);
    };
    const std::optional<glm::dvec3> on_a = on(0, a, closest.a);
    const std::optional<glm::dvec3> on_b = on_a ? on(1, b, closest.b) : std::nullopt;
    if (!on_a || !on_b) return;
    PointPair found{*on_a, *on_b};
    if (a.sagitta() + b.sagitta() > 0) {
      const PointPair drawn{found.a, on(1, b, found.a).value_or(found.b)};
      if (drawn.distance() < found.distance()) found = drawn;
    }
    if (!(found.distance() < result_.distance)) return;
    result_.distance = found.distance();
    result_.points = {frame_.to_world(found.a), frame_.to_world(found.b)};
  }

  std::array<Operand, 2> sides_;
  Placement frame_;
  SearchResult& result_;
  std::priority_queue<Candidate> queue_;
};

}  // namespace

void search_gap(const Instance& a, const Instance& b, double near_enough, SearchResult& result) {
  GapSearch{a, b, result}.run(near_enough);
}

}  // namespace ifcsdf

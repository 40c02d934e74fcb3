// Boundary evaluation (Requicha and Voelcker, "Boolean Operations in Solid Modeling", 1985).
// The boundary of a CSG solid lies within the faces of its operands. So each face is intersected
// with the faces of other operands that its box meets, trimmed to what survives, and written out as
// patches. Faces are never stitched together, so no step needs a manifold.
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "base/assert.h"
#include "base/interruption.h"
#include "base/parallel.h"
#include "base/tolerances.h"
#include "geometry/surfaces/partition.h"
#include "solid/evaluation/face_classifier.h"
#include "solid/evaluation/face_intersection.h"
#include "solid/evaluation/patch_writer.h"

namespace ifcsdf {
namespace {

/// A slope. A polygon is cut back early to a half-space only if they meet at least this steeply.
constexpr double early_clip_slope = 1e-2;

/// A flat face that is a disc or a ring, as a line turned about its centre: it needs no trimming.
std::optional<Face> as_ring(const Face& face) {
  const std::optional<Annulus> annulus =
      face.region && !face.trimming ? as_annulus(*face.region) : std::nullopt;
  if (!annulus) return std::nullopt;
  Face ring{
      face.surface, rectangle({0, full_turn}, {0, annulus->radius - annulus->inner_radius}), {}};
  ring.surface.kind = Surface::Kind::ruled;
  ring.surface.to_parent.origin = face.surface.point(annulus->centre);
  ring.surface.base = {annulus->radius, 0};
  ring.surface.direction = {-1, 0};
  return ring;
}

/// A face that is less than its cell, in a form that the kernels take whole, if there is one.
std::optional<Face> as_one_patch(const Face& face) {
  return face.mitres && !face.surface.non_rigid ? face : as_ring(face);
}

class BoundaryEvaluator {
 public:
  explicit BoundaryEvaluator(Boundary& boundary)
      : boundary_{boundary}, csg_{*boundary.csg}, writer_{boundary} {}

  void build() {
    gather_faces();
    boundary_.patches.reserve(faces_.size());
    // Blocks of faces are trimmed in parallel, and written in their order.
    constexpr std::size_t block_size = 4096;
    constexpr std::size_t faces_for_task = 64;
    for (std::size_t start = 0; start < faces_.size(); start += block_size) {
      std::vector<Remains> block(std::min(faces_.size() - start, block_size));
      // Isolated, since the caller holds a lock that other tasks ask for.
      tbb::this_task_arena::isolate([&] {
        for_each_run(block.size(), faces_for_task, [&](std::size_t first, std::size_t last) {
          for (std::size_t i = first; i < last; ++i) find_remains(faces_[start + i], block[i]);
        });
      });
      for (std::size_t i = 0; i < block.size(); ++i) write(faces_[start + i], block[i]);
    }
    writer_.recognise_box();
    writer_.finish();
  }

 private:
  enum class Role : std::uint8_t {
    boundary,  ///< Of its leaf.
    sheet,
    limit,  ///< It only cuts other faces.
  };

  struct LeafFace {
    BoxedFace boxed;
    std::uint32_t leaf;
    Role role;
    bool near_others;
  };

  /// What survives of a face: one patch, or fragments, or nothing.
  struct Remains {
    TrimmedFace trimmed;
    std::unique_ptr<const Face> patch;
    FaceFragments fragments;
    LimitsReached reached;
  };

  void gather_faces() {
    std::vector<Box> boxes;
    const auto add = [&](Face face, std::uint32_t leaf, Role role) {
      const Box box =
          intersection(face.bounds().padded(3 * csg_.precision()), csg_.leaves()[leaf].box);
      if (box.empty() || face.cell.empty()) return;
      bool near_others = false;
      csg_.for_each_leaf_near(
          box, [&](std::uint32_t other) { near_others = near_others || other != leaf; },
          near_others);
      faces_.push_back({{std::move(face), box}, leaf, role, near_others});
      boxes.push_back(near_others ? box : Box{});
    };
    for (std::uint32_t index = 0; index < csg_.leaves().size(); ++index) {
      const Csg::Leaf& leaf = csg_.leaves()[index];
      if (leaf.box.empty()) continue;
      for (Face& face : faces_of(*leaf.shape, leaf.to_parent, leaf.clip))
        add(std::move(face), index, Role::boundary);
      const Shell* shell = leaf.shell();
      if (shell != nullptr && shell->sheets() != nullptr) {
        for (const Face& face : shell->sheets()->faces())
          add(face.transformed(leaf.to_parent), index, Role::sheet);
      }
      // The inside of a cracked shell ends at no face where it has a hole, but never leaves its
      // box. Cutting along that keeps a cell beyond it from being decided by a point within.
      if (shell != nullptr && shell->kind == Shell::Kind::cracked) {
        const auto [frame, box] = oriented_bounds(*leaf.shape);
        const Affine map = leaf.to_parent * Affine::of(frame) * Affine{.origin = box.min};
        for (Face& face : faces_of(Block{box.size()}, map, {}))
          add(std::move(face), index, Role::limit);
      }
    }
    index_ = Bvh{boxes};
  }

  /// Cuts a polygon back to a half-space that bounds the whole solid. A long chain of clippings
  /// then never makes the pieces that it would only throw away.
  void clip(BoxedFace& polygon, const LeafFace& other) const {
    const Surface& plane = other.boxed.face.surface;
    const double outward = csg_.leaves()[other.leaf].negated ? -1 : 1;
    const glm::dvec2 slope =
        outward * plane.to_parent.linear[2] * polygon.face.surface.to_parent.linear;
    const double steepness = glm::length(slope);
    if (steepness < early_clip_slope) return;
    const double height = outward * plane.local(polygon.face.surface.to_parent.origin).z;
    // With room to spare, so that the true cut still decides.
    polygon.face.cell = clipped(polygon.face.cell, slope / steepness,
                                (100 * csg_.precision() - height) / steepness, 0);
  }

  /// Whether the second face lies right behind the first or in front, facing the other way.
  [[nodiscard]] bool are_opposed(const Face& face, const Face& other) const {
    const glm::dvec3 p = face.surface.point(face.centre());
    return std::abs(other.surface.project(p).distance) <= 6 * csg_.precision() &&
           glm::dot(face.surface.normal(face.centre()),
                    other.surface.normal(other.surface.parameters(p, other.centre()))) <
               -tolerance::tangent_cosine;
  }

  /// Coincidence is transitive: where both sides of a thin leaf coincide with a face of another,
  /// they coincide with each other.
  void add_own_contacts(const LeafFace& from, std::span<const std::uint32_t> coincident,
                        std::vector<Contact>& contacts, LimitsReached& reached) const {
    if (coincident.empty() || from.role != Role::boundary) return;
    const std::size_t before = contacts.size();
    index_.for_each_overlap(from.boxed.box, [&](std::uint32_t index) {
      const LeafFace& own = faces_[index];
      if (own.leaf != from.leaf || own.role != Role::boundary ||
          !are_opposed(from.boxed.face, own.boxed.face)) {
        return;
      }
      for (const std::uint32_t other : coincident) {
        const BoxedFace& shared = faces_[other].boxed;
        if (own.boxed.box.overlaps(shared.box) &&
            intersect(own.boxed, shared, csg_.precision(), reached).side == 0) {
          contacts.push_back(
              {from.leaf, own.boxed.face.surface, intersection(own.boxed.box, shared.box), 0});
        }
      }
    });
    if (contacts.size() == before) return;
    contacts.push_back({from.leaf, from.boxed.face.surface, from.boxed.box, 0});
    std::ranges::stable_sort(contacts, {}, &Contact::leaf);
  }

  void find_remains(const LeafFace& from, Remains& remains) const {
    if (from.role == Role::limit) return;
    BoxedFace boxed = from.boxed;
    FaceClassifier classifier{from.leaf, {}, from.role == Role::sheet};
    Curve curves;
    std::vector<std::uint32_t> neighbours;
    if (from.near_others) {
      index_.for_each_overlap(boxed.box, [&](std::uint32_t other) {
        if (faces_[other].leaf != from.leaf) neighbours.push_back(other);
      });
    }
    std::ranges::sort(neighbours);  // Which puts the contacts in the order of their leaves.
    for (const std::uint32_t other : neighbours) {
      if (boxed.face.surface.is_plane() && !boxed.face.region &&
          csg_.clips_all(csg_.leaves()[faces_[other].leaf])) {
        clip(boxed, faces_[other]);
      }
      if (boxed.face.cell.empty()) return;
    }
    std::vector<std::uint32_t> coincident;
    for (const std::uint32_t other : neighbours) {
      const BoxedFace& neighbour = faces_[other].boxed;
      poll_interrupt();
      // Contact is decided on the whole face, as it is from the other side.
      const FaceIntersection found =
          intersect(from.boxed, neighbour, csg_.precision(), remains.reached);
      if (found.side) {
        classifier.contacts.push_back(
            {faces_[other].leaf, neighbour.face.surface, neighbour.box, *found.side});
      }
      if (found.side == 0) coincident.push_back(other);
      std::ranges::copy_if(found.curves, std::back_inserter(curves), [&](const Segment& curve) {
        return curve.bounds().overlaps(boxed.box);
      });
    }
    add_own_contacts(from, coincident, classifier.contacts, remains.reached);
    IFCSDF_ASSERT(std::ranges::is_sorted(classifier.contacts, {}, &Contact::leaf));
    remains.trimmed = {std::move(boxed.face),
                       [&csg = csg_, own = std::move(classifier)](glm::dvec3 p, glm::dvec3 normal) {
                         return own.survives(csg, p, normal);
                       }};
    trim_along(curves, remains);
  }

  void trim_along(const Curve& curves, Remains& remains) const {
    const TrimmedFace& trimmed = remains.trimmed;
    const Face& face = trimmed.face;
    if (const std::optional<Face> whole = curves.empty() ? as_one_patch(face) : std::nullopt) {
      // Any point decides; this one is off the lines of symmetry, where another leaf may touch.
      const glm::dvec2 middle =
          whole->mitres ? glm::dvec2{1, whole->mitre_means().middle()} : whole->centre() * 0.9173;
      if (trimmed.survives(face.surface.parameters(whole->surface.point(middle), middle)))
        remains.patch = std::make_unique<const Face>(*whole);
      return;
    }
    remains.fragments = trim(trimmed, curves, csg_.precision(), remains.reached);
  }

  void write(const LeafFace& from, Remains& remains) {
    auto& [trimmed, patch, fragments, reached] = remains;
    boundary_.limits_reached.add(reached);
    if (!patch && fragments.empty()) return;
    writer_.begin_face(from.leaf, trimmed.face.tag, from.role == Role::sheet);
    if (patch) writer_.add_face(*patch, false);
    writer_.add_fragments(std::move(trimmed), fragments);
  }

  Boundary& boundary_;
  const Csg& csg_;
  PatchWriter writer_;
  std::vector<LeafFace> faces_;
  Bvh index_;  ///< Of the faces that are near another leaf.
};

}  // namespace

Boundary::Boundary(const Solid& solid, double precision)
    : csg{std::make_shared<Csg>(solid, precision)} {
  const Shape& first = *csg->leaves()[0].shape;
  const bool seamless = csg->leaves().size() == 1 && !std::holds_alternative<SharedShell>(first) &&
                        !std::holds_alternative<Tube>(first);
  seam_width = seamless ? tolerance::rounding_seam : tolerance::probe_distance(precision);
  BoundaryEvaluator{*this}.build();
  // The inradius of a union is at most the sum of its parts' (Kadets, for convex parts).
  for (const Csg::Leaf& leaf : csg->leaves()) {
    if (const Shell* shell = leaf.shell(); shell != nullptr && !leaf.box.empty()) {
      if (shell->is_past_limit()) limits_reached.overlaps = true;
      if (shell->is_past_limit() || shell->kind == Shell::Kind::cracked) normals_give_sign = false;
    }
    if (!leaf.adds_material) continue;
    const double depth = ifcsdf::depth_bound(*leaf.shape) * leaf.to_parent.max_scale();
    depth_bound += depth;
    thickness = std::max(thickness, std::min(2 * depth, min_component(box.size())));
  }
  depth_bound = std::min(depth_bound, normals_give_sign ? min_component(box.size()) / 2
                                                        : glm::length(box.size())) +
                seam_width;
}

}  // namespace ifcsdf

// The points that lie deep in a host are its erosion. An intruder misses that if its surface does
// not cross the erosion's, and if neither holds a whole shell of the other. The erosion's surface
// lies within the host's facets, each moved inward and widened. Those also reach where it is not:
// past sharp edges, and over what trimming took. So the fields judge each crossing.
#include "scene/pairs/erosion.h"

#include "scene/pairs/field_sample.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

class ErosionTest {
 public:
  ErosionTest(const FacetPairs& pairs, double depth)
      : pairs_{pairs},
        sagitta_{depth / 8},
        inset_{depth - 2.4 * sagitta_},
        harmless_{inset_ - 1.2 * sagitta_} {}

  bool run() {
    using enum FacetPairs::Step;
    const auto visitor = [&](const PlacedFacet& a, const PlacedFacet& b, bool are_roots) {
      if (--work_left_ < 0) return stop;
      const Interval a_over_b = surface_heights(a, b);
      if (std::max(a_over_b.min, -a_over_b.max) > 2 * inset_) return prune;
      const Interval b_over_a = surface_heights(b, a);
      if (std::max(b_over_a.min, -b_over_a.max) > 2 * inset_) return prune;
      const auto may_enter = [&](const PlacedFacet& intruder, const PlacedFacet& host,
                                 Interval range) {
        // A curved facet's normal is that of its middle, so its inset is less at its sides.
        return reaches(range, host, inset_ / 2) &&
               (!are_roots || reaches(patch_heights(intruder, host), host, inset_));
      };
      const bool into_b = may_enter(a, b, a_over_b);
      const bool into_a = may_enter(b, a, b_over_a);
      if (!into_a && !into_b) return prune;
      if (std::max(a.sagitta(), b.sagitta()) > sagitta_) return refine;
      return (into_b && enters(a, b)) || (into_a && enters(b, a)) ? stop : prune;
    };
    return !has_facet_within(pairs_.a(), pairs_.b()) && !has_facet_within(pairs_.b(), pairs_.a()) &&
           !pairs_.visit(2 * inset_, visitor);
  }

 private:
  /// The faces of a cracked shell may point either way.
  [[nodiscard]] static bool is_two_sided(const Boundary& boundary) {
    return !boundary.normals_give_sign;
  }

  [[nodiscard]] static bool reaches(Interval range, const PlacedFacet& host, double depth) {
    return !host.patch().has(Patch::sheet) &&
           (range.min < -depth || (is_two_sided(host.boundary()) && range.max > depth));
  }

  /// Whether a facet of one part, or what lies just behind it, is within the other.
  [[nodiscard]] bool has_facet_within(const PlacedPart& part, const PlacedPart& other) const {
    const Boundary& own = part.tree.boundary();
    const Boundary& host = other.tree.boundary();
    const Affine to_host = other.to_local * part.to_frame;
    const auto is_within = [&](const Patch& patch, glm::dvec3 on_patch, double side) {
      const glm::dvec3 behind = on_patch - side * inset_ * own.normal(patch, on_patch);
      const glm::dvec3 in_host = to_host(behind);
      if (!host.box.contains(in_host) || !host.csg->contains(in_host)) return false;
      if (!patch.has(Patch::edge) && !own.keeps(patch, on_patch)) return false;
      if (!nearest_point(host, to_host(on_patch), harmless_)) return true;
      // Behind an edge lies the next face, where membership means nothing.
      return !patch.has(Patch::edge) && own.csg->contains(behind);
    };
    bool is_found = false;
    own.index.for_each_overlap((part.to_local * other.to_frame)(host.box),
                               [&](std::uint32_t index) {
                                 if (is_found) return;
                                 const Patch& patch = own.patches[index];
                                 const glm::dvec3 p = middle_of(own, patch);
                                 is_found = is_within(patch, p, 1) ||
                                            (is_two_sided(own) && is_within(patch, p, -1));
                               },
                               is_found);
    return is_found;
  }

  [[nodiscard]] static glm::dvec3 middle_of(const Boundary& boundary, const Patch& patch) {
    if (patch.has(Patch::edge)) return boundary.edges[patch.edge_curve].point(0.5);
    if (!patch.is_flat()) {
      const Face& face = boundary.curved_faces[patch.curved_face];
      return face.surface.point({face.u().middle(), face.v().middle()});
    }
    const std::size_t count = Boundary::corner_count(patch);
    glm::dvec2 sum{0};
    for (std::size_t i = 0; i < count; ++i) sum += boundary.corner(patch, i);
    return patch.origin + glm::dvec3{sum / static_cast<double>(count), 0} * patch.to_local;
  }

  /// Whether the intruder crosses the surface of the erosion behind a facet of the host.
  bool enters(const PlacedFacet& intruder, const PlacedFacet& host) {
    const auto enters_on = [&](double side) {
      ClipPlane plane = host.plane();
      plane.offset -= side * inset_;
      const std::optional<PointPair> line = section(intruder, plane, host, 2 * inset_);
      return line && !is_clear(*intruder.part, *host.part, *line);
    };
    return enters_on(1) || (is_two_sided(host.boundary()) && enters_on(-1));
  }

  /// Whether each point of a line is outside the intruder, or shallow in the host. Both fields are
  /// 1-Lipschitz, so a sample clears a length on either side of it.
  bool is_clear(const PlacedPart& intruder, const PlacedPart& host, const PointPair& line) {
    if (--work_left_ < 0) return false;
    const glm::dvec3 middle = (line.a + line.b) / 2.0;
    const double half = line.distance() / 2;
    const Boundary& boundary = host.tree.boundary();
    const FieldSample in_host = sample_field(boundary, host.to_local(middle));
    double clearance = in_host.distance + harmless_;
    if (clearance >= half) return true;
    if (clearance > 0 && runs_along(host, *in_host.foot.patch, line)) return true;
    clearance = std::max(
        clearance,
        sample_field(intruder.tree.boundary(), intruder.to_local(middle)).distance - sagitta_);
    if (clearance >= half) return true;
    if (clearance < sagitta_ / 2) return false;
    const glm::dvec3 step = (line.b - middle) * (clearance / half);
    return is_clear(intruder, host, {line.a, middle - step}) &&
           is_clear(intruder, host, {middle + step, line.b});
  }

  /// The distance to a convex patch is convex, so along a line it is greatest at an end.
  [[nodiscard]] bool runs_along(const PlacedPart& host, const Patch& patch,
                                const PointPair& line) const {
    const auto is_near = [&](glm::dvec3 end) {
      const glm::dvec3 p = host.to_local(end);
      const std::optional<glm::dvec3> foot = host.tree.boundary().nearest(patch, p);
      return foot && glm::distance(*foot, p) < harmless_;
    };
    const bool is_convex = patch.has(Patch::edge)
                               ? host.tree.boundary().edges[patch.edge_curve].is_line()
                               : patch.is_flat() && !patch.has(Patch::trimmed);
    return is_convex && is_near(line.a) && is_near(line.b);
  }

  const FacetPairs& pairs_;
  double sagitta_;   ///< Facets are halved down to this.
  double inset_;     ///< Short of the depth by the sagittas of both parts.
  double harmless_;  ///< No point of the erosion's facets is as shallow.
  int work_left_ = 200'000;
};

}  // namespace

bool is_shallower_than(const FacetPairs& pairs, double depth) {
  IFCSDF_EXPECT(depth > 0);
  return ErosionTest{pairs, depth}.run();
}

}  // namespace ifcsdf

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
  ErosionTest(const FacetPairs& pairs, double depth, double margin)
      : pairs_{pairs},
        sagitta_{margin * depth / 3.6},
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
      const double of_a = sagitta_near(a, b);
      const double of_b = sagitta_near(b, a);
      if (std::max(of_a, of_b) > sagitta_) return of_b > of_a ? halve_b : halve_a;
      return (into_b && enters(a, b)) || (into_a && enters(b, a)) ? stop : prune;
    };
    return !has_facet_within(pairs_.a(), pairs_.b()) && !has_facet_within(pairs_.b(), pairs_.a()) &&
           !pairs_.visit(2 * inset_, visitor);
  }

 private:
  /// How far a facet strays near another. That of a flat ring does so only at its two chords.
  [[nodiscard]] double sagitta_near(const PlacedFacet& facet, const PlacedFacet& other) const {
    if (facet.sagitta() <= sagitta_ || facet.sagitta_along(facet.normal) > tolerance::zero_length)
      return facet.sagitta();
    const std::span<const glm::dvec3> c = facet.corners;
    const glm::dvec3 across = glm::normalize(c[2] + c[3] - c[0] - c[1]);
    const Interval range = heights(other.corners, ClipPlane::through(c[0], across));
    const double clear = facet.sagitta() + other.sagitta() + 4 * inset_;
    const auto is_apex = [](glm::dvec3 from, glm::dvec3 to) {
      return glm::distance(from, to) < tolerance::zero_length;
    };
    const bool is_exact =
        (is_apex(c[0], c[1]) || range.min > clear) &&
        (is_apex(c[2], c[3]) || range.max < glm::dot(c[2] - c[0], across) - clear);
    return is_exact ? 0 : facet.sagitta();
  }

  /// The faces of a cracked shell may point either way.
  [[nodiscard]] static bool is_two_sided(const Boundary& boundary) {
    return !boundary.normals_give_sign;
  }

  [[nodiscard]] static bool reaches(Interval range, const PlacedFacet& host, double depth) {
    return !host.patch().has(Patch::sheet) &&
           (range.min < -depth || (is_two_sided(host.boundary()) && range.max > depth));
  }

  /// Whether a facet of one part is deep in the other, or its erosion behind a facet is in that.
  [[nodiscard]] bool has_facet_within(const PlacedPart& part, const PlacedPart& other) const {
    const Boundary& own = part.tree.boundary();
    const Boundary& host = other.tree.boundary();
    const Affine to_host = other.to_local * part.to_frame;
    const auto is_within = [&](const Patch& patch, glm::dvec3 on_patch, double side) {
      const glm::dvec3 behind = on_patch - side * inset_ * own.normal(patch, on_patch);
      const glm::dvec3 in_host = to_host(behind);
      if (!host.box.contains(in_host) || !host.csg->contains(in_host)) return false;
      if (!patch.has(Patch::edge) && !own.keeps(patch, on_patch)) return false;
      if (sample_field(host, to_host(on_patch)).distance < -harmless_) return true;
      // Near an edge, what lies behind a face is not yet in the erosion.
      return !patch.has(Patch::edge) && own.csg->contains(behind) &&
             !nearest_point(own, behind, harmless_);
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
      return line && !is_trimmed_away(intruder, *line) &&
             !is_clear(*intruder.part, *host.part, *line);
    };
    return enters_on(1) || (is_two_sided(host.boundary()) && enters_on(-1));
  }

  /// Whether nothing of a facet is kept along a line in it, where that saves many samples.
  [[nodiscard]] bool is_trimmed_away(const PlacedFacet& facet, const PointPair& line) const {
    if (!facet.patch().has(Patch::trimmed) || line.distance() < 4 * inset_) return false;
    const Boundary& boundary = facet.boundary();
    const std::array ends{facet.part->to_local(line.a), facet.part->to_local(line.b)};
    const double clear = sagitta_ + boundary.seam_width;
    const auto is_clear_of = [&](const auto& self, const Segment& edge, Interval range) -> bool {
      const std::array chord{edge.point(range.min), edge.point(range.max)};
      const double sagitta =
          edge.is_line() ? 0
                         : glm::length(edge.x_axis()) * square(range.length() * edge.sweep()) / 8;
      const double gap = closest_points(chord, ends).distance();
      if (gap > clear + sagitta) return true;
      return gap + sagitta > clear && sagitta > sagitta_ / 2 &&
             self(self, edge, {range.min, range.middle()}) &&
             self(self, edge, {range.middle(), range.max});
    };
    Box box{ends[0], ends[0]};
    box.add(ends[1]);
    bool meets_edge = false;
    boundary.for_each_edge_of(facet.patch(), box.padded(clear), [&](const Segment& edge) {
      meets_edge = meets_edge || !is_clear_of(is_clear_of, edge, {0, 1});
    });
    return !meets_edge &&
           !facet.part->tree.facets().nearest(*facet.node->facet, (ends[0] + ends[1]) / 2.0);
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

  /// Whether all of a line is near a patch. It is as near to the chord between the feet of its ends
  /// as those are, and that chord strays from the patch by no more than a sagitta.
  [[nodiscard]] bool runs_along(const PlacedPart& host, const Patch& patch,
                                const PointPair& line) const {
    if (patch.has(Patch::trimmed | Patch::mitred | Patch::non_rigid)) return false;
    const Boundary& boundary = host.tree.boundary();
    const PointPair ends{host.to_local(line.a), host.to_local(line.b)};
    const std::optional<glm::dvec3> a = boundary.nearest(patch, ends.a);
    const std::optional<glm::dvec3> b = boundary.nearest(patch, ends.b);
    return a && b &&
           std::max(glm::distance(*a, ends.a), glm::distance(*b, ends.b)) +
                   sagitta_of_chord(boundary, patch, {*a, *b}) <
               harmless_;
  }

  /// Of a chord between two points of a patch. It may be infinite where there is no simple bound.
  [[nodiscard]] static double sagitta_of_chord(const Boundary& boundary, const Patch& patch,
                                               const PointPair& chord) {
    const double length = chord.distance();
    // A circle of that radius curves more than the patch does. The chord must span no opening.
    const auto on_circle = [&](double radius, double sweep) {
      const double opening = full_turn - sweep;
      const bool is_within = opening < tolerance::zero_angle || length < radius * opening / 2;
      return is_within && length < radius / 4 ? square(length) / (7 * radius) : infinity;
    };
    if (patch.has(Patch::edge)) {
      const Segment& edge = boundary.edges[patch.edge_curve];
      return edge.is_line() ? 0 : on_circle(glm::length(edge.x_axis()), edge.sweep());
    }
    if (patch.is_flat()) return 0;
    if (patch.kind != Patch::Kind::ruled) return infinity;
    const Face& face = boundary.curved_faces[patch.curved_face];
    const auto radius_at = [&](glm::dvec3 p) {
      return glm::length(glm::dvec2{face.surface.local(p)});
    };
    return on_circle(std::min(radius_at(chord.a), radius_at(chord.b)), face.u().length());
  }

  const FacetPairs& pairs_;
  double sagitta_;   ///< Facets are halved down to this.
  double inset_;     ///< Short of the depth by the sagittas of both parts.
  double harmless_;  ///< No point of the erosion's facets is as shallow.
  int work_left_ = 200'000;
};

}  // namespace

bool is_shallower_than(const FacetPairs& pairs, double depth, double margin) {
  IFCSDF_EXPECT(depth > 0 && margin > 0 && margin < 0.5);
  return ErosionTest{pairs, depth, margin}.run();
}

}  // namespace ifcsdf

// The laws of a fused scene: those of any distance field, and those that tie it to the separate
// solids. The second kind asks the unfused scene alone, and so is an independent check.
#pragma once

#include "support/field_laws.h"

namespace ifcsdf::test {

class UnionLaws {
 public:
  struct Findings {
    std::vector<Violation> of_exact;
    std::vector<Violation> of_others;  ///< An element that is not exact has a part in these.
    std::size_t beside_gaps = 0;       ///< They are within what is promised there.
  };

  explicit UnionLaws(const Scene& solids) : solids_{solids}, fused_{solids.fused()} {
    for (const Element& element : solids.elements())
      has_sheets_.push_back(has_sheets(Scene{{element}, solids.precision()}));
  }

  /// At about `count` seeded points about one element.
  [[nodiscard]] Findings check(std::int32_t element, std::size_t count, std::uint64_t seed) const {
    std::vector<Violation> found = FieldLaws{fused_, true, seed, element}.check(count);
    Random random{seed};
    const double size = glm::length(solids_.bounds(element).size());
    for (const SurfacePoint& sample : solids_.sample(element, count / 3, seed)) {
      const double reach = std::exp(random.between(std::log(1e-4), std::log(size / 4)));
      check_point(sample.point + reach * random.direction(), random, found);
    }
    Findings findings;
    for (Violation& violation : found) {
      if (violation.law.ends_with("parity of rays") && crosses(*violation.ray, has_sheet()))
        continue;
      if (is_beside_gap(violation)) {
        ++findings.beside_gaps;
      } else {
        (involves_inexact(violation) ? findings.of_others : findings.of_exact)
            .push_back(std::move(violation));
      }
    }
    return findings;
  }

 private:
  static constexpr double accuracy = 1e-5;
  static constexpr double gap = 5e-4;

  void check_point(glm::dvec3 p, Random& random, std::vector<Violation>& found) const {
    const SurfacePoint foot = fused_.nearest({&p.x, 1})[0];
    if (solids_.signed_distance(p) > gap) {
      const Ray ray{p, glm::normalize(0.8 * random.direction() - foot.normal)};
      const Hit plain = solids_.raycast(ray);
      const Hit fused = fused_.raycast(ray);
      if (holds_around(ray, [&](const Ray& each) { return !hits_agree(each); })) {
        found.push_back(
            {"from the open air, a ray meets what it did", p,
             fmt::format("along {:.9f},{:.9f},{:.9f} it hits after {:.6g}, and not {:.6g}",
                         ray.direction.x, ray.direction.y, ray.direction.z, fused.distance,
                         plain.distance),
             ray});
      }
    }
    if (foot.distance >= 0) return;
    if (!(most_air(p, -foot.distance, 30, random) <= gap)) {
      found.push_back({"the ball of the depth is all material", p,
                       fmt::format("it holds air, with a radius of {:.6g}", -foot.distance)});
    }
    // Many tries find a narrow wedge too.
    if (!(most_air(foot.point, 4 * gap, 30, random) > accuracy) &&
        !(most_air(foot.point, 4 * gap, 5000, random) > accuracy)) {
      found.push_back({"the nearest point is in the open air", p,
                       fmt::format("{:.9f},{:.9f},{:.9f} is buried", foot.point.x, foot.point.y,
                                   foot.point.z)});
    }
  }

  [[nodiscard]] bool hits_agree(const Ray& ray) const {
    const Hit plain = solids_.raycast(ray);
    const Hit fused = fused_.raycast(ray);
    if (plain.element == no_element) return fused.element == no_element;
    return std::abs((plain.distance - fused.distance) * glm::dot(plain.normal, ray.direction)) <=
           2 * accuracy;
  }

  /// The greatest distance from the solids, among some points of a sphere.
  [[nodiscard]] double most_air(glm::dvec3 centre, double radius, int count, Random& random) const {
    std::vector<glm::dvec3> points(count);
    for (glm::dvec3& p : points) p = centre + radius * random.direction();
    return std::ranges::max(solids_.signed_distance(points));
  }

  [[nodiscard]] std::vector<Hit> crossings(const Ray& ray, double length = infinity) const {
    return solids_.crossings({&ray.origin.x, 1}, {&ray.direction.x, 1},
                             {.max_distance = length})[0];
  }

  [[nodiscard]] std::function<bool(std::int32_t)> has_sheet() const {
    return [this](std::int32_t element) { return has_sheets_[element]; };
  }

  [[nodiscard]] bool crosses(const Ray& ray, const std::function<bool(std::int32_t)>& kind) const {
    return std::ranges::any_of(crossings(ray), kind, &Hit::element) ||
           std::ranges::any_of(fused_.crossings({&ray.origin.x, 1}, {&ray.direction.x, 1})[0], kind,
                               &Hit::element);
  }

  /// Whether, near the point, a ray leaves a solid and enters one again within a gap.
  [[nodiscard]] bool has_gap_near(glm::dvec3 p) const {
    Random random{1};
    for (int i = 0; i < 200; ++i) {
      const glm::dvec3 direction = random.direction();
      const Ray ray{p + gap * random.in_ball() - 2 * gap * direction, direction};
      const std::vector<Hit> hits = crossings(ray, 4 * gap);
      for (std::size_t k = 1; k < hits.size(); ++k) {
        const double width = hits[k].distance - hits[k - 1].distance;
        if (!hits[k - 1].entering && hits[k].entering && width > accuracy && width < gap &&
            glm::dot(hits[k - 1].normal, hits[k].normal) < -0.8 &&
            solids_.signed_distance(ray.at(hits[k].distance - width / 2)) > 0)
          return true;
      }
    }
    return false;
  }

  /// Each of two distances may be off by a gap there. A ray may meet a gap's mouth or pass into it.
  [[nodiscard]] bool is_beside_gap(const Violation& violation) const {
    if (violation.other)
      return violation.excess <= 2 * gap &&
             (has_gap_near(violation.point) || has_gap_near(*violation.other));
    if (!violation.ray) return false;
    const Ray& ray = *violation.ray;
    const std::vector<Hit> plain = crossings(ray);
    const std::vector<Hit> fused = fused_.crossings({&ray.origin.x, 1}, {&ray.direction.x, 1})[0];
    const auto is_at_mouth = [&](const Hit& hit) {
      const glm::dvec3 p = ray.at(hit.distance);
      return std::abs(fused_.signed_distance(p)) <= 4 * gap && has_gap_near(p);
    };
    return has_gap_near(ray.origin) || std::ranges::any_of(plain, is_at_mouth) ||
           std::ranges::any_of(fused, is_at_mouth);
  }

  [[nodiscard]] bool involves_inexact(const Violation& violation) const {
    const auto is_inexact = [&](std::int32_t element) {
      return solids_.elements()[element].status != Status::exact;
    };
    if (violation.ray && crosses(*violation.ray, is_inexact)) return true;
    const double reach = 3 * std::abs(fused_.signed_distance(violation.point)) + gap;
    for (std::int32_t i = 0; i < std::ssize(solids_.elements()); ++i) {
      if (is_inexact(i) && solids_.bounds(i).padded(reach).contains(violation.point)) return true;
    }
    return false;
  }

  Scene solids_;
  Scene fused_;
  std::vector<bool> has_sheets_;
};

/// What breaks a law about any element, a line each. Empty if nothing does.
[[nodiscard]] inline std::string broken_union_laws(const Scene& solids, std::size_t count,
                                                   std::uint64_t seed = 0) {
  const UnionLaws laws{solids};
  std::string lines;
  for (std::int32_t i = 0; i < std::ssize(solids.elements()); ++i) {
    for (const Violation& each : laws.check(i, count, seed + i).of_exact)
      lines += each.text() + '\n';
  }
  return lines;
}

}  // namespace ifcsdf::test

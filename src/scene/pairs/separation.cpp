// The penetration depth of the convex hulls always parts two solids, and for convex ones nothing
// shorter does. For others, two searches look for a nearer free place, such as in an opening. Each
// place that they give has been tested, so they may miss the shortest move, but never give a wrong
// one.
#include "scene/pairs/separation.h"

#include <algorithm>

#include "geometry/convex/penetration.h"
#include "scene/pairs/field_sample.h"
#include "scene/pairs/interpenetration.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

/// A move must be shorter than the best by this factor to be worth the search for it.
constexpr double worthwhile_factor = 1.05;

/// In metres. What may be left of an overlap: half of the accuracy of a depth, and with the
/// search's own error all of it.
constexpr double residual_depth = tolerance::depth_search;

glm::dvec3 support_point(std::span<const Instance> parts, glm::dvec3 direction) {
  double height = -infinity;
  glm::dvec3 farthest{0};
  for (const Instance& part : parts) {
    double local_height = height - glm::dot(part.origin, direction);
    std::optional<glm::dvec3> point;
    raise_support(part.part->boundary(), part.to_local * direction, local_height, point);
    if (!point) continue;
    farthest = part.placement().to_world(*point);
    height = glm::dot(farthest, direction);
  }
  return farthest;
}

/// A point of one part that lies within another.
struct Intrusion {
  const Instance* host;
  glm::dvec3 point;    ///< In the host's frame.
  glm::dvec3 way_out;  ///< The move of `a` that brings it to the host's surface.
  bool host_is_a;
};

class SeparationSearch {
 public:
  SeparationSearch(std::span<const Instance> a, std::span<const Instance> b,
                   const Proximity& overlap, FacetTrees& trees)
      : a_{a}, b_{b}, moved_{a.begin(), a.end()}, overlap_{overlap}, trees_{trees} {}

  glm::dvec3 run() {
    const double depth = std::max(-overlap_.distance, 0.0);
    std::vector<glm::dvec3> guesses{{0, 0, 1}};
    if (depth > 0) guesses.push_back(glm::normalize(overlap_.point_b - overlap_.point_a));
    const SupportPlane hulls = nearest_support_plane(
        [&](glm::dvec3 along) { return support_point(b_, along) - support_point(a_, -along); },
        std::max(depth, residual_depth), guesses);
    // Sheets that coincide must end up far enough apart to be no duplicates.
    best_ = hulls.normal * std::max(hulls.offset, depth > 0 ? 0 : 2 * tolerance::same_solid);
    if (limit() <= std::max(depth, 2 * tolerance::same_solid)) return best_;
    if (overlap_.lower_bound < overlap_.distance) return best_;  // No nearer place could be proved.
    gather_pairs();
    if (depth > 0) follow_deepest_points();
    if (limit() > depth) sweep_along(directions(guesses));
    return best_;
  }

 private:
  [[nodiscard]] double limit() const { return glm::length(best_) / worthwhile_factor; }

  /// The pairs of parts that a shorter move than the best may bring together.
  void gather_pairs() {
    std::vector<Box> boxes;
    boxes.reserve(b_.size());
    for (const Instance& part : b_) boxes.push_back(part.box());
    for (const Instance& part : moved_) {
      const Box reach = part.box().padded(limit());
      for (std::size_t j = 0; j < b_.size(); ++j) {
        if (!reach.overlaps(boxes[j])) continue;
        if (const PartPair pair{part, b_[j]}; pair.box_gap < limit()) pairs_.push_back(pair);
      }
    }
    std::ranges::stable_sort(pairs_, std::greater{}, &PartPair::box_overlap);
  }

  void move_to(glm::dvec3 move) {
    for (std::size_t i = 0; i < a_.size(); ++i) moved_[i].origin = a_[i].origin + move;
  }

  /// The longest way that some crossing facets need. The pair that has them is tried first next.
  std::optional<double> way_past_crossings(glm::dvec3 direction) {
    for (auto pair = pairs_.begin(); pair != pairs_.end(); ++pair) {
      if (PartPair{*pair->a, *pair->b}.box_overlap <= residual_depth) continue;
      const std::optional<double> way =
          way_past_crossing({*pair->a, *pair->b, trees_}, residual_depth, direction);
      if (!way) continue;
      std::rotate(pairs_.begin(), pair, pair + 1);
      return way;
    }
    return std::nullopt;
  }

  /// The deepest point, to a share of its depth. `is_settled` is false past a work limit.
  std::optional<Intrusion> deepest(double relative_error, bool& is_settled) {
    constexpr int max_cells = 1000;
    SearchResult result{
        .distance = -residual_depth, .relative_error = relative_error, .max_cells = max_cells};
    std::optional<Intrusion> found;
    for (const PartPair& pair : pairs_) {
      const double before = result.distance;
      search_overlaps({*pair.a, *pair.b}, trees_, result);
      if (result.distance < before && result.points) found = intrusion_at(pair, *result.points);
    }
    is_settled = std::isinf(result.unresolved);
    return found;
  }

  [[nodiscard]] static Intrusion intrusion_at(const PartPair& pair, const PointPair& points) {
    const auto field = [](const Instance& of, glm::dvec3 p) {
      return sample_field(of.part->boundary(), of.local(p)).distance;
    };
    const bool in_a = field(*pair.a, points.b) < field(*pair.b, points.a);
    const Instance* host = in_a ? pair.a : pair.b;
    return {host, host->local(in_a ? points.b : points.a), points.b - points.a, in_a};
  }

  /// Alternating projections: moves the deepest point out, and then the next deepest. That finds a
  /// free place with no room to spare, as for a pipe in a hole of its own size.
  void follow_deepest_points() {
    constexpr int max_steps = 8;
    constexpr double relative_error = 0.01;
    glm::dvec3 step = overlap_.point_b - overlap_.point_a;
    if (is_on_medial_axis()) return;
    glm::dvec3 move = step;
    for (int count = 0; count < max_steps && glm::length(move) < limit(); ++count) {
      move_to(move);
      bool is_settled = false;
      const std::optional<Intrusion> next = deepest(relative_error, is_settled);
      if (!next) {
        if (is_settled && !way_past_crossings(glm::normalize(move))) best_ = move;
        return;
      }
      if (!is_settled) return;
      // It is wedged if the next point is deeper, or asks for the way back.
      const double length = glm::length(step);
      if (glm::length(next->way_out) > worthwhile_factor * length ||
          glm::length(step + next->way_out) < length / 4)
        return;
      step = next->way_out;
      move += step;
    }
  }

  /// Whether the deepest point is as near to another face of its host. Then its depth is only the
  /// host's thickness, and its way out means nothing.
  [[nodiscard]] bool is_on_medial_axis() const {
    const double depth = -overlap_.distance;
    const auto deepens = [&](std::span<const Instance> host, glm::dvec3 point, glm::dvec3 foot) {
      const glm::dvec3 further = point + (point - foot) / 8.0;
      return std::ranges::any_of(host, [&](const Instance& part) {
        const glm::dvec3 p = part.local(further);
        return part.part->bounds().box.contains(p) &&
               -sample_field(part.part->boundary(), p).distance > depth * (1 + 1.0 / 16);
      });
    };
    return !deepens(b_, overlap_.point_a, overlap_.point_b) &&
           !deepens(a_, overlap_.point_b, overlap_.point_a);
  }

  /// Both ways along the guesses, the axes of the parts that overlap most, and across those that
  /// are longest.
  [[nodiscard]] std::vector<glm::dvec3> directions(std::vector<glm::dvec3> axes) const {
    constexpr double same_axis_cosine = 0.9999;
    constexpr double least_sine = 0.1;
    if (pairs_.empty()) return {};
    std::array<glm::dvec3, 2> longest{};
    for (int side = 0; side < 2; ++side) {
      const Instance& part = *(side == 0 ? pairs_[0].a : pairs_[0].b);
      const glm::dvec3 size = part.part->boundary().box.size();
      for (int i = 0; i < 3; ++i) {
        axes.insert(axes.begin() + 1, part.placement().axes[i]);
        if (size[i] == max_component(size)) longest[side] = part.placement().axes[i];
      }
    }
    if (const glm::dvec3 across = glm::cross(longest[0], longest[1]);
        glm::length(across) > least_sine)
      axes.push_back(glm::normalize(across));
    std::vector<glm::dvec3> all;
    for (const glm::dvec3& axis : axes) {
      const auto is_same = [&](glm::dvec3 other) {
        return glm::dot(other, axis) > same_axis_cosine;
      };
      if (std::ranges::none_of(all, is_same)) all.insert(all.end(), {axis, -axis});
    }
    return all;
  }

  /// Moves along each direction, past one obstacle after another, and always along that which has
  /// come least far. So the first free place is the nearest on any of them.
  void sweep_along(const std::vector<glm::dvec3>& directions) {
    constexpr int max_steps = 400;
    struct Sweep {
      glm::dvec3 direction;
      double length;
      int searches_left = 6;  ///< For a deepest point, which costs far more than a crossing.
    };
    std::vector<Sweep> sweeps;
    sweeps.reserve(directions.size());
    for (const glm::dvec3& direction : directions)
      sweeps.push_back({direction, std::max(-overlap_.distance, 2 * tolerance::same_solid)});
    for (int step = 0; step < max_steps && !sweeps.empty(); ++step) {
      Sweep& sweep = *std::ranges::min_element(sweeps, {}, &Sweep::length);
      if (sweep.length >= limit()) return;
      move_to(sweep.length * sweep.direction);
      std::optional<double> way = way_past_crossings(sweep.direction);
      if (!way && sweep.searches_left-- == 0) way = infinity;
      if (!way) {
        bool is_settled = false;
        const std::optional<Intrusion> intrusion = deepest(1, is_settled);
        if (!intrusion && is_settled) {
          best_ = sweep.length * sweep.direction;
          return;
        }
        way = intrusion ? way_out_along(*intrusion, sweep.direction) : infinity;
      }
      // Round faces are left in ever shorter steps, which need not be followed to the end.
      sweep.length += std::max({*way, sweep.length / 64, residual_depth});
    }
  }

  /// How far `a` must go at least before the point is out of its host, by sphere tracing.
  [[nodiscard]] double way_out_along(const Intrusion& intrusion, glm::dvec3 direction) const {
    constexpr int max_samples = 128;
    const Ray ray{intrusion.point,
                  intrusion.host->to_local * (intrusion.host_is_a ? -direction : direction)};
    double way = 0;
    for (int sample = 0; sample < max_samples && way < limit(); ++sample) {
      const double depth = -sample_field(intrusion.host->part->boundary(), ray.at(way)).distance;
      if (depth < tolerance::flat_facet) break;
      way += depth;
    }
    return way;
  }

  std::span<const Instance> a_;
  std::span<const Instance> b_;
  std::vector<Instance> moved_;  ///< The parts of `a`, at the place that is being tested.
  std::vector<PartPair> pairs_;
  const Proximity& overlap_;
  FacetTrees& trees_;
  glm::dvec3 best_{0};
};

}  // namespace

glm::dvec3 separating_translation(std::span<const Instance> a, std::span<const Instance> b,
                                  const Proximity& overlap, FacetTrees& trees) {
  return SeparationSearch{a, b, overlap, trees}.run();
}

}  // namespace ifcsdf

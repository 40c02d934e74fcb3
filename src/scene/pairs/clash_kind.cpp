// Two solids overlap if each has a convex piece, and no nudge of the tolerance parts those. Three
// kinds of pieces are tried: a point and a ball, two balls with one centre, and two facets.
#include "scene/pairs/clash_kind.h"

#include <algorithm>

#include "base/tolerances.h"
#include "scene/pairs/duplicates.h"
#include "scene/pairs/field_sample.h"
#include "scene/pairs/interpenetration.h"
#include "scene/pairs/separation.h"

namespace ifcsdf {
namespace {

/// Whether the boxes of two parts have so much in common that the parts may be the same. They are
/// not tight, so they need not be equal.
bool may_be_same(const PartPair& pair) {
  const Box a = pair.a->box();
  const Box b = pair.b->box();
  const glm::dvec3 common = intersection(a, b).size() + tolerance::same_solid;
  return min_component(common - glm::max(a.size(), b.size()) / 4.0) >= 0;
}

/// The greatest sum of the depths in both parts near a point, by gradient ascent. Two plates that
/// lie in each other are half their thickness deep, and need a nudge of all of it.
double sum_of_depths(const PartPair& pair, glm::dvec3 p, double step) {
  constexpr int max_steps = 24;
  double greatest = 0;
  for (int count = 0; count < max_steps; ++count, step *= 0.85) {
    double sum = 0;
    glm::dvec3 ascent{0};
    for (const Instance* part : {pair.a, pair.b}) {
      const FieldSample sample = sample_field(part->part->boundary(), part->local(p));
      sum -= sample.distance;
      ascent -= sample.gradient * part->to_local;
    }
    greatest = std::max(greatest, sum);
    p += ascent * step / 2.0;
  }
  return greatest;
}

class PairClassifier {
 public:
  PairClassifier(const SceneIndex& index, std::span<const PartPair> pairs,
                 const ClashOptions& options)
      : a_{index.instances_of(pairs[0].a->element)},
        b_{index.instances_of(pairs[0].b->element)},
        pairs_{pairs},
        options_{options},
        nudge_{options.tolerance + tolerance::depth_search} {}

  std::optional<Clash> run() {
    const double touch = options_.tolerance;
    Wanted wanted{touch / 2, options_.clearance, touch, touch};
    if (options_.touching) {
      // The search for a gap stops short of its limit, and a touch includes the tolerance itself.
      wanted = {0, std::max(options_.clearance, touch + 2 * tolerance::gap_search), 0};
    }
    found_ = measure_pair(pairs_, wanted, trees_);
    if (((found_ && found_->distance < 0) || std::ranges::any_of(pairs_, may_be_same)) &&
        are_duplicates(a_, b_))
      return with_move(ClashKind::duplicate);
    if (found_ && kind_at(found_->distance) == ClashKind::gap) return by_distance();
    if ((!found_ || kind_at(found_->distance) == ClashKind::touch) && !resists_nudge())
      return by_distance();
    measure_exactly();
    const bool is_listed = options_.clearance >= -touch ||
                           (found_ && found_->lower_bound < options_.clearance) ||
                           any_pair(passes_through);
    return is_listed ? with_move(ClashKind::overlap) : std::nullopt;
  }

 private:
  [[nodiscard]] ClashKind kind_at(double distance) const {
    if (std::abs(distance) <= options_.tolerance + tolerance::zero_length) return ClashKind::touch;
    return distance > 0 ? ClashKind::gap : ClashKind::overlap;
  }

  /// The first search gives no exact distance for what it takes for a touch, unless those are
  /// listed.
  void measure_exactly() {
    if (!options_.touching && !(found_ && kind_at(found_->distance) == ClashKind::overlap))
      found_ = measure_pair(pairs_, {}, trees_);
  }

  /// It is true of a pair that reaches the work limit.
  [[nodiscard]] bool any_pair(std::optional<bool> (*test)(const FacetPairs&, double)) {
    return std::ranges::any_of(pairs_, [&](const PartPair& pair) {
      if (pair.box_overlap <= nudge_) return false;
      const std::optional<bool> holds = test({*pair.a, *pair.b, trees_}, nudge_);
      is_settled_ = is_settled_ && holds.has_value();
      return holds.value_or(true);
    });
  }

  /// For a pair in which no point is deeper than the tolerance.
  [[nodiscard]] bool resists_nudge() {
    const auto lie_in_each_other = [&](const PartPair& pair) {
      const auto is_deep_near = [&](glm::dvec3 p) {
        return sum_of_depths(pair, p, nudge_) > nudge_;
      };
      return pair.box_overlap > nudge_ &&
             (is_deep_near(found_->point_a) || is_deep_near(found_->point_b));
    };
    return (found_ && -2 * found_->distance > nudge_ &&
            std::ranges::any_of(pairs_, lie_in_each_other)) ||
           any_pair(surfaces_cross);
  }

  /// A touch or a gap, or of a pair that is not settled, the worst that it may be.
  [[nodiscard]] std::optional<Clash> by_distance() {
    if (!found_) return std::nullopt;
    const Proximity& found = *found_;
    const auto is_listed = [&](double distance) {
      return kind_at(distance) == ClashKind::touch ? options_.touching
                                                   : distance < options_.clearance;
    };
    const bool may_be_gap = found.lower_bound < found.distance &&
                            std::min(found.distance, options_.clearance) > options_.tolerance &&
                            found.lower_bound < options_.clearance;
    if (!is_listed(found.lower_bound) && !is_listed(found.distance) && !may_be_gap)
      return std::nullopt;
    const ClashKind kind = kind_at(is_listed(found.distance) ? found.distance : found.lower_bound);
    return kind == ClashKind::overlap ? with_move(kind) : Clash{found, kind};
  }

  [[nodiscard]] std::optional<Clash> with_move(ClashKind kind) {
    if (kind == ClashKind::duplicate) measure_exactly();
    if (!found_) return std::nullopt;
    if (!is_settled_)
      found_->lower_bound = std::min(found_->lower_bound, found_->distance - nudge_);
    return Clash{*found_, kind, separating_translation(a_, b_, *found_, trees_)};
  }

  std::span<const Instance> a_;
  std::span<const Instance> b_;
  std::span<const PartPair> pairs_;
  const ClashOptions& options_;
  double nudge_;  ///< The tolerance, with the error that a depth may have too.
  FacetTrees trees_;
  std::optional<Proximity> found_;
  bool is_settled_ = true;  ///< Whether each search for a crossing came to its end.
};

}  // namespace

std::string_view to_string(ClashKind kind) {
  return std::array{"touch", "gap", "overlap", "duplicate"}.at(static_cast<std::size_t>(kind));
}

std::optional<Clash> classify_pair(const SceneIndex& index, std::span<const PartPair> pairs,
                                   const ClashOptions& options) {
  return PairClassifier{index, pairs, options}.run();
}

}  // namespace ifcsdf

#include "geometry/curves/centre_line.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/curves/quadrature.h"
#include "ifcsdf/error.h"
#include "ifcsdf/ray.h"

namespace ifcsdf {
namespace {

/// The lengths along a curve, in space or in plan.
class CurveMeasure {
 public:
  CurveMeasure(Curve curve, bool in_plan) : curve_{std::move(curve)}, in_plan_{in_plan} {
    for (std::size_t i = 0; i < curve_.size(); ++i) knots_.push_back(length_at(i, 1));
  }

  [[nodiscard]] const Segment& segment(std::size_t i) const { return curve_[i]; }
  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }

  /// From the curve's start to the parameter `t` of segment `i`.
  [[nodiscard]] double length_at(std::size_t i, double t) const {
    if (is_uniform(i)) return knots_[i] + t * speed(i, 0);
    return knots_[i] + integral([&](double u) { return speed(i, u); }, 0, t);
  }

  /// The inverse of `length_at`.
  [[nodiscard]] double parameter_at(std::size_t i, double length) const {
    const double span = knots_[i + 1] - knots_[i];
    const double share = span > 0 ? (length - knots_[i]) / span : 0;
    if (is_uniform(i)) return share;
    return solve_for_length(
        [&](double t) {
          return std::pair{length_at(i, t), speed(i, t)};
        },
        length, share);
  }

 private:
  [[nodiscard]] bool is_uniform(std::size_t i) const {
    const Segment& s = curve_[i];
    return s.is_line() ||
           (s.is_circular() && (!in_plan_ || (s.x_axis().z == 0 && s.y_axis().z == 0)));
  }

  [[nodiscard]] double speed(std::size_t i, double t) const {
    const glm::dvec3 velocity = curve_[i].derivative(t);
    return in_plan_ ? glm::length(glm::dvec2{velocity}) : glm::length(velocity);
  }

  Curve curve_;
  bool in_plan_;
  std::vector<double> knots_{0};
};

/// `v`, which is square to the unit vector `from`, after the least rotation that takes that to
/// `to`.
glm::dvec3 transported(glm::dvec3 v, glm::dvec3 from, glm::dvec3 to) {
  const glm::dvec3 sum = from + to;
  if (!(glm::length(sum) > tolerance::directrix_reversal)) throw Error{"its curve doubles back"};
  return v - 2 * glm::dot(v, to) / glm::dot(sum, sum) * sum;
}

/// A smooth piece of a curve in the plane of chainage and height.
struct GradientPiece {
  std::function<Placement(double, double)> frame_on;
  Interval lengths;  ///< Along its part.
  double chainage;   ///< Of its start.

  [[nodiscard]] Placement at(double length) const { return frame_on(length, lengths.middle()); }

  [[nodiscard]] double length_over(double wanted) const {
    const auto chainage_and_slope = [&](double length) {
      const Placement frame = at(length);
      return std::pair{frame.origin.x, frame.axes[0].x};
    };
    return solve_for_length(chainage_and_slope, wanted, lengths.min + wanted - chainage);
  }
};

}  // namespace

std::size_t interval_at(std::span<const double> bounds, double x) {
  IFCSDF_EXPECT(bounds.size() >= 2);
  return std::upper_bound(bounds.begin() + 1, bounds.end() - 1, x) - bounds.begin() - 1;
}

Placement level_frame(glm::dvec3 point, glm::dvec3 tangent) {
  const glm::dvec3 x = glm::normalize(tangent);
  const glm::dvec3 y = std::hypot(x.x, x.y) > tolerance::parallel_sine
                           ? glm::normalize(glm::dvec3{left_of(x), 0})
                           : glm::dvec3{0, 1, 0};
  return {point, {x, y, glm::cross(x, y)}};
}

Placement upright(const Placement& frame) {
  const glm::dvec3 left = level_frame(frame.origin, frame.axes[0]).axes[1];
  return {frame.origin, {{left.y, -left.x, 0}, left, {0, 0, 1}}};
}

void add_breakpoints(CentreLine& centre_line, std::span<const double> chainages) {
  std::vector<double>& all = centre_line.breakpoints;
  const double first = all.front();
  const double last = all.back();
  std::ranges::copy_if(chainages, std::back_inserter(all),
                       [&](double x) { return x > first && x < last; });
  std::ranges::sort(all);
}

void clip_to(CentreLine& centre_line, double first, double last) {
  std::vector<double>& all = centre_line.breakpoints;
  // Ends that differ only by rounding stay as they are.
  if (first < all.front() + tolerance::chainage_gap) first = all.front();
  if (last > all.back() - tolerance::chainage_gap) last = all.back();
  if (!(first < last)) throw Error{"none of its segments lies over its base curve"};
  std::erase_if(all, [&](double x) { return x <= first || x >= last; });
  all.insert(all.begin(), first);
  all.push_back(last);
}

CentreLine centre_line_along(const PlaneCurve& curve) {
  return {[curve](double chainage, double) {
    const CurvePoint at = curve(chainage);
    return level_frame(at.point, at.tangent);
  }};
}

CentreLine centre_line_along(const Path& path) {
  // Newton's method is safe on short arcs of an ellipse.
  Curve curve;
  std::vector<double> starts;
  std::vector<double> spans;
  for (std::size_t i = 0; i < path.segments().size(); ++i) {
    const Segment& segment = path.segments()[i];
    if (!(segment.length() > tolerance::empty_segment)) continue;
    const Curve pieces =
        segment.is_circular() ? Curve{segment} : with_short_arcs({segment}, pi / 8);
    const double span =
        (path.knots()[i + 1] - path.knots()[i]) / static_cast<double>(pieces.size());
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      curve.push_back(pieces[k]);
      starts.push_back(path.knots()[i] + static_cast<double>(k) * span);
      spans.push_back(span);
    }
  }
  if (curve.empty()) throw Error{"it has no length"};
  starts.push_back(path.last());
  const auto measure = std::make_shared<const CurveMeasure>(std::move(curve), false);

  CentreLine result{.breakpoints = measure->knots()};
  result.frame_on = [measure](double chainage, double piece) {
    const std::size_t i = interval_at(measure->knots(), piece);
    const double t = measure->parameter_at(i, chainage);
    return level_frame(measure->segment(i).point(t), tangent(measure->segment(i), t));
  };
  result.chainage_at_parameter = shared_function([=](double u) {
    const std::size_t i = interval_at(starts, u);
    const double t = spans[i] > 0 ? (u - starts[i]) / spans[i] : 0;
    return measure->length_at(i, u < starts.back() ? std::min(t, 1.0) : t);
  });
  // Lengths in plan are seldom asked for, and an arc that stands upright has no smooth ones.
  result.chainage_at_plan_length = [measure](double length) {
    for (std::size_t i = 0;; ++i) {
      const CurveMeasure plan{{measure->segment(i)}, true};
      if (length <= plan.knots()[1] || i + 2 == measure->knots().size()) {
        return measure->length_at(i, plan.parameter_at(0, length));
      }
      length -= plan.knots()[1];
    }
  };
  return result;
}

CentreLine rotation_minimising(const Curve& curve) {
  // Along a plane arc of less than a half turn, the least rotation is that about its normal.
  CentreLine result = centre_line_along(Path::by_length(with_short_arcs(curve, pi / 2)));
  const auto carried = [](const Placement& frame, const Placement& to) {
    const glm::dvec3 y = glm::normalize(transported(frame.axes[1], frame.axes[0], to.axes[0]));
    return Placement{to.origin, {to.axes[0], y, glm::cross(to.axes[0], y)}};
  };
  const std::vector<double> knots = result.breakpoints;
  std::vector<Placement> starts;
  Placement frame = result.frame(0);
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    starts.push_back(carried(frame, result.frame_on(knots[i], knots[i])));
    frame = carried(starts.back(), result.frame_on(knots[i + 1], knots[i]));
  }
  result.frame_on = shared_function([=, level = result.frame_on](double chainage, double piece) {
    return carried(starts[interval_at(knots, piece)], level(chainage, piece));
  });
  return result;
}

CentreLine placed_part(const CentreLine& parent, double start, double signed_length,
                       const Placement& placement) {
  const double sense = signed_length < 0 ? -1 : 1;
  const double length = std::abs(signed_length);
  CentreLine result{.breakpoints = {0, length},
                    .depth = parent.depth + 1,
                    .offset_depth = parent.offset_depth,
                    .is_faceted = parent.is_faceted};
  std::vector<double> corners;
  corners.reserve(parent.breakpoints.size());
  for (const double chainage : parent.breakpoints) corners.push_back(sense * (chainage - start));
  add_breakpoints(result, corners);
  // A corner of the parent at either end is no part of this.
  const double inset = std::min(tolerance::max_precision, length / 2);
  const auto on_parent = [=, frame_on = parent.frame_on](double chainage, double piece) {
    return frame_on(start + sense * chainage,
                    start + sense * std::clamp(piece, inset, length - inset));
  };
  const Placement leaving = on_parent(0, 0);
  const Placement first = level_frame(leaving.origin, sense * leaving.axes[0]);
  result.frame_on = shared_function([=](double chainage, double piece) {
    const Placement frame = on_parent(chainage, piece);
    return level_frame(placement.to_world(first.to_local(frame.origin)),
                       placement.axes * (sense * frame.axes[0] * first.axes));
  });
  return result;
}

CentreLine circular_part(double radius, double start, double signed_length,
                         const Placement& placement) {
  constexpr double max_turns = 1024;
  const double length = std::abs(signed_length);
  const double turns = std::ceil(length / (full_turn * radius) - tolerance::relative_rounding);
  if (!(turns <= max_turns)) throw Error{"it is past the limit of 1024 turns round its circle"};
  CentreLine result =
      placed_part(centre_line_along(circle_by_length(radius)), start, signed_length, placement);
  std::vector<double> joints;
  for (int turn = 1; turn < turns; ++turn) joints.push_back(length * turn / turns);
  add_breakpoints(result, joints);
  return result;
}

CentreLine chained(const std::vector<CentreLine>& parts, double start) {
  IFCSDF_EXPECT(!parts.empty());
  CentreLine result{.breakpoints = {start}};
  std::vector<double> starts{start};
  for (const CentreLine& part : parts) {
    for (const double chainage : std::span{part.breakpoints}.subspan(1)) {
      result.breakpoints.push_back(starts.back() + chainage);
    }
    starts.push_back(result.breakpoints.back());
    result.depth = std::max(result.depth, part.depth);
    result.offset_depth = std::max(result.offset_depth, part.offset_depth);
    result.is_faceted = result.is_faceted || part.is_faceted;
  }
  result.frame_on = shared_function([=](double chainage, double piece) {
    const std::size_t i = interval_at(starts, piece);
    return parts[i].frame_on(chainage - starts[i], piece - starts[i]);
  });
  return result;
}

CentreLine with_gradient(const CentreLine& base, const std::vector<CentreLine>& parts, double end) {
  IFCSDF_EXPECT(!parts.empty());
  CentreLine result{.breakpoints = base.breakpoints,
                    .depth = base.depth + 1,
                    .offset_depth = base.offset_depth,
                    .is_faceted = base.is_faceted};
  const auto pieces = std::make_shared<std::vector<GradientPiece>>();
  std::vector<double> starts;
  for (const CentreLine& part : parts) {
    // Each frame takes several of a part, so the work would multiply with each level.
    if (part.depth > 2) throw Error{"its segments are past the limit of 2 on their nesting"};
    for (std::size_t i = 0; i + 1 < part.breakpoints.size(); ++i) {
      GradientPiece piece{part.frame_on, {part.breakpoints[i], part.breakpoints[i + 1]}, 0};
      starts.push_back(piece.chainage = piece.at(piece.lengths.min).origin.x);
      pieces->push_back(std::move(piece));
    }
    result.depth = std::max(result.depth, part.depth);
    result.offset_depth = std::max(result.offset_depth, part.offset_depth);
    result.is_faceted = result.is_faceted || part.is_faceted;
  }
  if (!std::ranges::is_sorted(starts)) throw Error{"its segments are out of order"};
  clip_to(result, starts.front(), end);
  add_breakpoints(result, starts);
  starts.push_back(infinity);
  result.frame_on = shared_function([=, plan_on = base.frame_on](double chainage, double piece) {
    const GradientPiece& gradient = (*pieces)[interval_at(starts, piece)];
    const Placement side = gradient.at(gradient.length_over(chainage));
    const Placement plan = upright(plan_on(chainage, piece));
    return level_frame({glm::dvec2{plan.origin}, side.origin.y},
                       {glm::dvec2{plan.axes[0]} * side.axes[0].x, side.axes[0].y});
  });
  // Winding the plane of chainage and height along the plan keeps lengths.
  result.chainage_at_length = shared_function([=, first = base.breakpoints.front()](double length) {
    std::size_t i = interval_at(starts, first);
    double along = (*pieces)[i].length_over(first) + length - first;
    for (; i + 1 < pieces->size(); ++i) {
      const double piece_end = (*pieces)[i].length_over(starts[i + 1]);
      if (along <= piece_end) break;
      along += (*pieces)[i + 1].lengths.min - piece_end;
    }
    return (*pieces)[i].at(along).origin.x;
  });
  return result;
}

CentreLine with_offsets(const CentreLine& base, std::vector<ChainageOffset> offsets,
                        bool are_upright) {
  if (offsets.empty() || !std::ranges::is_sorted(offsets, {}, &ChainageOffset::chainage)) {
    throw Error{"its offsets are out of order"};
  }
  offsets.push_back(offsets.back());
  std::vector<double> chainages;
  chainages.reserve(offsets.size());
  for (const ChainageOffset& offset : offsets) chainages.push_back(offset.chainage);
  // Each frame takes three of the base's, and differences magnify their rounding.
  if (base.offset_depth >= 4) throw Error{"it is past the limit of 4 on nested offset curves"};
  CentreLine result = base;
  ++result.depth;
  ++result.offset_depth;
  add_breakpoints(result, chainages);
  result.frame_on = shared_function([=, base_on = base.frame_on](double chainage, double piece) {
    const std::size_t i = interval_at(chainages, piece);
    const double span = chainages[i + 1] - chainages[i];
    const auto base_and_offset = [&](double at) {
      const double t = span > 0 && piece >= chainages[0] ? (at - chainages[i]) / span : 0;
      const Placement frame = base_on(at, piece);
      return std::pair{frame, (are_upright ? upright(frame) : frame).axes *
                                  glm::mix(offsets[i].offset, offsets[i + 1].offset, t)};
    };
    // The base's own tangent is known exactly, so only its speed and the offset are differenced.
    const auto [frame, offset] = base_and_offset(chainage);
    const auto [before, offset_before] = base_and_offset(chainage - tolerance::chainage_step);
    const auto [after, offset_after] = base_and_offset(chainage + tolerance::chainage_step);
    const glm::dvec3 step =
        glm::distance(before.origin, after.origin) * frame.axes[0] + offset_after - offset_before;
    if (!(glm::length(step) > tolerance::zero_length))  // At the base's centre of curvature.
      return Placement{frame.origin + offset, frame.axes};
    const glm::dmat3 roll = glm::transpose(level_frame(offset, frame.axes[0]).axes) * frame.axes;
    return level_frame(frame.origin + offset, step) * Placement{{0, 0, 0}, roll};
  });
  return result;
}

CentreLine with_upright_frames(const CentreLine& base) {
  CentreLine result = base;
  result.frame_on = [base_on = base.frame_on](double chainage, double piece) {
    return upright(base_on(chainage, piece));
  };
  return result;
}

}  // namespace ifcsdf

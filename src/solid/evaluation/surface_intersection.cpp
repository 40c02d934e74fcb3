#include "solid/evaluation/surface_intersection.h"

#include <algorithm>
#include <optional>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/roots.h"

namespace ifcsdf {
namespace {

/// In metres. Surface intersection halves no smaller window, since arcs are fitted no finer.
constexpr double smallest_window = 3e-7;

/// In metres. The first windows stand this far inside a face, where no neighbour's border runs.
constexpr double window_inset = 1e-7;

/// In metres. The rounding error in a difference of two sampled distances.
constexpr double sample_noise = 1e-14;

/// In metres, and as a share of the height on the other side. A surface that dips through another
/// by less than either only touches it.
constexpr double touching_depth = 1e-13;
constexpr double touching_share = 1e-3;

/// In metres. Pieces of an intersection curve this near to one line or circle are joined into it.
constexpr double same_curve_tolerance = 1e-8;

constexpr std::size_t max_windows = 200'000;

using Window = std::array<Interval, 2>;

template <class Value>
using Stencil = std::array<std::array<Value, 3>, 3>;

/// The sample that is `along` steps down `axis`, in row `row`.
template <class Value>
const Value& at(const Stencil<Value>& stencil, int axis, int along, int row) {
  return axis == 0 ? stencil[along][row] : stencil[row][along];
}

/// What nine samples say of a window. Lengths are in the other surface's local frame.
struct WindowSamples {
  Stencil<double> value{};
  Interval range;         ///< Of the samples.
  glm::dvec3 centre{};    ///< In space.
  Box box;                ///< In space.
  double radius = 0;      ///< About the middle sample.
  glm::dvec2 extent{0};   ///< Along each axis, as are the next two.
  glm::dvec2 turning{0};  ///< Of the other surface's normal.
  glm::dvec2 bending{0};  ///< The greatest second difference.
  double twist = 0;       ///< The greatest mixed difference.

  WindowSamples(const Face& over, const Surface& other, const Window& window) {
    Stencil<glm::dvec3> space{};
    Stencil<glm::dvec3> local{};
    Stencil<glm::dvec3> normal{};
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        space[i][j] = over.surface.point({glm::mix(window[0].min, window[0].max, i / 2.0),
                                          glm::mix(window[1].min, window[1].max, j / 2.0)});
        local[i][j] = other.local(space[i][j]);
        const Surface::Projection offset = other.project_local(local[i][j]);
        value[i][j] = offset.distance;
        // However flat a cone is, its distance has a crease on the axis.
        normal[i][j] = other.kind == Surface::Kind::ruled
                           ? glm::normalize(offset.normal * glm::dvec3{1, 1, 0})
                           : offset.normal;
        range = {std::min(range.min, offset.distance), std::max(range.max, offset.distance)};
        box.add(space[i][j]);
      }
    }
    centre = space[1][1];
    double sag = 0;
    for (int axis = 0; axis < 2; ++axis) {
      for (int row = 0; row < 3; ++row) {
        const auto travel = [&](const Stencil<glm::dvec3>& of) {
          return glm::distance(at(of, axis, 0, row), at(of, axis, 1, row)) +
                 glm::distance(at(of, axis, 1, row), at(of, axis, 2, row));
        };
        const auto second = [&](const auto& of) {
          return at(of, axis, 0, row) - 2.0 * at(of, axis, 1, row) + at(of, axis, 2, row);
        };
        extent[axis] = std::max(extent[axis], travel(local));
        turning[axis] = std::max(turning[axis], travel(normal));
        bending[axis] = std::max(bending[axis], std::abs(second(value)));
        sag = std::max(sag, glm::length(second(space)));
        radius = std::max(radius, 1.1 * glm::distance(local[2 * axis][row], local[1][1]));
      }
    }
    for (int i = 0; i < 4; ++i) {
      twist = std::max(twist, std::abs(value[1][1] - value[i & 2][1] - value[1][(i & 1) * 2] +
                                       value[i & 2][(i & 1) * 2]));
    }
    box = box.padded(sag / 2);
  }

  /// Whether the other surface turns so little here that the samples model the function.
  [[nodiscard]] bool resolved() const { return turning.x + turning.y < 0.9; }

  /// Holds every value in the window.
  [[nodiscard]] Interval bounds() const {
    const double margin = (bending.x + bending.y) / 4;
    return resolved() ? Interval{range.min - margin, range.max + margin}
                      : Interval{value[1][1] - radius, value[1][1] + radius};
  }

  /// Positive if the function is monotone along the axis, and greater the more surely so.
  [[nodiscard]] double steepness(int axis) const {
    Interval rise;
    double third_difference = 0;
    for (int step = 0; step < 2; ++step) {
      const auto difference = [&](int row) {
        return at(value, axis, step + 1, row) - at(value, axis, step, row);
      };
      for (int row = 0; row < 3; ++row) {
        rise = {std::min(rise.min, difference(row)), std::max(rise.max, difference(row))};
      }
      third_difference =
          std::max(third_difference, std::abs(difference(0) - 2 * difference(1) + difference(2)));
    }
    return (std::max(rise.min, -rise.max) - bending[axis] - third_difference / 2 - sample_noise) /
           extent[axis];
  }

  [[nodiscard]] int axis_to_halve() const {
    const int longer = extent.x >= extent.y ? 0 : 1;
    const glm::dvec2 need = resolved() ? bending : turning;
    const int axis = need.x >= need.y ? 0 : 1;
    const bool futile = resolved() ? twist > need[axis] : extent[axis] < std::abs(value[1][1]) / 2;
    return futile || extent[axis] < smallest_window ? longer : axis;
  }
};

/// Calls `examine` on windows near `box`, and halves each one for which it returns true.
template <class Examine>
void subdivide(const Face& over, const Surface& other, const Box& box, double precision,
               LimitsReached& reached, const Examine& examine) {
  IFCSDF_EXPECT(!over.surface.is_plane());
  // Uneven insets keep the windows' sides off the face's border and its lines of symmetry.
  const auto steps = [](Interval range, double scale, double widest) {
    const double inset = std::min(window_inset / scale, (range.max - range.min) / 8);
    const int count = static_cast<int>(std::ceil((range.max - range.min) / widest));
    std::vector<double> stops{range.min + 0.83 * inset};
    for (int i = 1; i < count; ++i) {
      stops.push_back(glm::mix(range.min, range.max, (i + 0.0731) / count));
    }
    stops.push_back(range.max - 0.59 * inset);
    return stops;
  };
  const std::vector<double> us = steps(over.u(), over.scale().x, 0.6);
  const std::vector<double> vs =
      steps(over.v(), over.scale().y, over.surface.kind == Surface::Kind::ruled ? 1e30 : 0.6);
  std::vector<Window> queue;
  for (std::size_t i = 1; i < us.size(); ++i) {
    for (std::size_t j = 1; j < vs.size(); ++j) {
      queue.push_back({{{us[i - 1], us[i]}, {vs[j - 1], vs[j]}}});
    }
  }
  const Box near = box.padded(3 * precision);
  for (std::size_t next = 0; next < queue.size() && next < max_windows; ++next) {
    Window window = queue[next];
    const WindowSamples samples{over, other, window};
    if (!samples.box.overlaps(near) || !examine(window, samples) ||
        samples.radius < smallest_window) {
      continue;
    }
    Interval& range = window[samples.axis_to_halve()];
    const Interval whole = range;
    range.max = glm::mix(whole.min, whole.max, 0.4871);
    queue.push_back(window);
    range = {range.max, whole.max};
    queue.push_back(window);
  }
  reached.tracing = reached.tracing || queue.size() > max_windows;
}

/// Adds where a nearly quadratic function is zero.
template <class Function>
void add_roots(const Function& f, Interval range, std::vector<double>& roots) {
  std::vector<glm::dvec2> samples;
  for (const double x : {range.min, range.middle(), range.max}) samples.emplace_back(x, f(x));
  const double vertex =
      (samples[0].y - samples[2].y) / (2 * (samples[0].y - 2 * samples[1].y + samples[2].y));
  if (std::abs(vertex) < 1) {
    const double x = range.middle() + vertex * (range.max - range.min) / 2;
    samples.insert(samples.begin() + (vertex < 0 ? 1 : 2), {x, f(x)});
  }
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if ((samples[i - 1].y < 0) != (samples[i].y < 0)) {
      roots.push_back(find_root(f, samples[i - 1].x, samples[i].x, samples[i - 1].y, samples[i].y));
    }
  }
}

/// Fits the zeros of a window in which the function is monotone along `axis`.
void fit_zero_set(const Surface& over, const Surface& other, const Window& window, int axis,
                  double within, Curve& into, LimitsReached& reached) {
  const auto point = [&](double along, double row) {
    return over.point(axis == 0 ? glm::dvec2{along, row} : glm::dvec2{row, along});
  };
  const auto value = [&](double along, double row) {
    return other.project_local(other.local(point(along, row))).distance;
  };
  const Interval across = window[axis];
  const Interval rows = window[1 - axis];
  const auto zero_in = [&](double row) {
    const double first = value(across.min, row);
    const double last = value(across.max, row);
    if ((first < 0) == (last < 0)) {
      return point(std::abs(first) < std::abs(last) ? across.min : across.max, row);
    }
    return point(find_root([&](double along) { return value(along, row); }, across.min, across.max,
                           first, last),
                 row);
  };
  std::vector<double> stops{rows.min, rows.max};
  for (const double side : {across.min, across.max}) {
    add_roots([&](double row) { return value(side, row); }, rows, stops);
  }
  std::ranges::sort(stops);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const double middle = (stops[i - 1] + stops[i]) / 2;
    if (stops[i - 1] < stops[i] &&
        (value(across.min, middle) < 0) != (value(across.max, middle) < 0)) {
      if (!fit_arcs(zero_in, stops[i - 1], stops[i], into, within)) reached.fitting = true;
    }
  }
}

/// The one segment that the two make, if they follow each other on one line or circle.
std::optional<Segment> merged(const Segment& first, const Segment& second) {
  if (glm::distance(first.end(), second.start()) > same_curve_tolerance ||
      first.is_line() != second.is_line() || first.sweep() + second.sweep() > 2) {
    return std::nullopt;
  }
  const Segment both = first.is_line() ? Segment::line(first.start(), second.end())
                                       : Segment::arc(first.start(), first.end(), second.end());
  if (std::max({both.distance(first.point(0.5)), both.distance(first.end()),
                both.distance(second.point(0.5))}) > same_curve_tolerance) {
    return std::nullopt;
  }
  return both;
}

/// Joins the pieces that the windows made of true lines and circles, which are few.
void merge_pieces(Curve& curve) {
  for (std::size_t i = 0; i < curve.size() && curve.size() <= 64; ++i) {
    for (std::size_t j = i + 1; j < curve.size(); ++j) {
      const Segment& a = curve[i];
      const Segment& b = curve[j];
      const auto meets = [&](glm::dvec3 p) {
        return std::min(glm::distance(p, a.start()), glm::distance(p, a.end())) <=
               same_curve_tolerance;
      };
      if (!meets(b.start()) && !meets(b.end())) continue;
      for (const auto& both :
           {merged(a, b), merged(b, a), merged(a, b.part(1, 0)), merged(b.part(1, 0), a)}) {
        if (!both) continue;
        curve[i] = *both;
        curve.erase(curve.begin() + static_cast<std::ptrdiff_t>(j));
        j = i;
        break;
      }
    }
  }
}

}  // namespace

Curve intersection_curves(const Face& over, const Face& other, const Box& box, double precision,
                          LimitsReached& reached, double fitted_within) {
  const Surface& surface = other.surface;
  const auto gap = [&](glm::dvec3 p) {
    return glm::length(surface.to_local * (p - surface.point(other.local_closest_uv(p))));
  };
  Curve curve;
  subdivide(over, surface, box, precision, reached,
            [&](const Window& window, const WindowSamples& samples) {
              if (samples.bounds().min > 0 || samples.bounds().max < 0 ||
                  gap(samples.centre) > samples.radius + 3 * precision) {
                return false;
              }
              if (!samples.resolved()) return true;
              const int axis = samples.steepness(0) > samples.steepness(1) ? 0 : 1;
              if (samples.steepness(axis) > 0) {
                fit_zero_set(over.surface, surface, window, axis, fitted_within, curve, reached);
                return false;
              }
              // Where the surfaces only touch there is nothing to find, however close we look.
              const auto [lesser, greater] = std::minmax({-samples.range.min, samples.range.max});
              return greater > precision / 10 ||
                     lesser > std::max(touching_depth, touching_share * greater);
            });
  const double max_scale = Affine{surface.to_local}.max_scale();
  std::erase_if(curve, [&](const Segment& piece) {
    return piece.length() < tolerance::zero_length ||
           gap(piece.point(0.5)) > max_scale * (piece.length() / 2 + 3 * precision);
  });
  merge_pieces(curve);
  return curve;
}

bool protrudes(const Face& over, const Face& other, const Box& box, int side, double precision,
               LimitsReached& reached) {
  const auto farthest = [&](Interval range) { return side > 0 ? range.max : -range.min; };
  bool found = false;
  LimitsReached search;
  subdivide(over, other.surface, box, precision, search,
            [&](const Window&, const WindowSamples& samples) {
              found = found || farthest(samples.range) > precision;
              return !found && farthest(samples.bounds()) > precision;
            });
  reached.tracing = reached.tracing || (search.tracing && !found);
  return found;
}

}  // namespace ifcsdf

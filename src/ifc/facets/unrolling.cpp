#include "ifc/facets/unrolling.h"

#include <algorithm>
#include <cmath>

#include "base/maths.h"
#include "ifc/curves/chords.h"

namespace ifcsdf::ifc {
namespace {

constexpr int no_axis = -1;

/// A loop whose parameters run on without jumps. It ends `gain` from where it started.
struct Unwrapped {
  PinLoop pins;
  glm::dvec2 gain{0};
};

glm::dvec2 centre_of(const PinLoop& loop) {
  glm::dvec2 min{infinity};
  glm::dvec2 max{-infinity};
  for (const Pin& pin : loop) {
    std::tie(min, max) = std::pair{glm::min(min, pin.uv), glm::max(max, pin.uv)};
  }
  return (min + max) / 2.0;
}

void shift(PinLoop& loop, glm::dvec2 by) {
  for (Pin& pin : loop) pin.uv += by;
}

class Unroller {
 public:
  Unroller(Entity face, const Surface& surface, std::vector<glm::dvec3>& vertices, Context& context)
      : face_{face},
        surface_{surface},
        vertices_{vertices},
        context_{context},
        range_{surface.max - surface.min} {}

  std::vector<PinLoop> unroll(std::span<const VertexLoop> loops) {
    std::vector<PinLoop> polygons;
    std::vector<Unwrapped> rims;
    for (const VertexLoop& loop : loops) {
      Unwrapped unwrapped = unwrap(loop);
      if (unwrapped.gain != glm::dvec2{0}) {
        rims.push_back(std::move(unwrapped));
      } else if (unwrapped.pins.size() >= 3) {
        polygons.push_back(std::move(unwrapped.pins));
      }
    }
    if (rims.size() > 2) face_.fail("more than two of its loops go round its surface");
    if (!rims.empty()) {
      polygons.insert(polygons.begin(), band(rims, polygons));
    } else if (polygons.empty()) {
      polygons.push_back(whole_surface());
    } else {
      std::ranges::stable_sort(polygons, {},
                               [](const PinLoop& loop) { return -std::abs(area_of(loop)); });
    }
    for (PinLoop& hole : std::span{polygons}.subspan(1)) {
      shift(hole, whole_periods(centre_of(polygons[0]) - centre_of(hole)));
    }
    return polygons;
  }

 private:
  /// The multiple of the periods that is nearest to `offset`.
  [[nodiscard]] glm::dvec2 whole_periods(glm::dvec2 offset) const {
    return glm::mix(glm::dvec2{0}, glm::round(offset / range_) * range_, surface_.closed);
  }

  /// The parameter that makes no difference at a pole.
  [[nodiscard]] int free_axis(glm::dvec2 uv) const {
    for (const int k : {0, 1}) {
      const auto stays = [&, p = surface_.point(uv)](double t) {
        glm::dvec2 other = uv;
        other[k] = surface_.min[k] + t * range_[k];
        return glm::distance(surface_.point(other), p) < 2 * context_.precision();
      };
      if (std::isfinite(range_[k]) && stays(0.1) && stays(0.55)) return k;
    }
    return no_axis;
  }

  /// Which way along `axis` a boundary runs that has the face towards rising or falling others.
  static double heading(int axis, bool face_is_above) {
    return (axis == 0) == face_is_above ? 1 : -1;
  }

  [[nodiscard]] Unwrapped unwrap(const VertexLoop& loop) const {
    PinLoop pins;
    std::vector<int> free;
    for (const std::uint32_t vertex : loop) {
      pins.push_back({surface_.parameters(vertices_[vertex]), vertex});
      if (!std::isfinite(pins.back().uv.x + pins.back().uv.y)) {
        face_.fail("its surface is degenerate");
      }
      free.push_back(free_axis(pins.back().uv));
    }
    if (std::ranges::count(free, no_axis) < 2) return {};
    // Ending at a pole, if there is one, lets the pole take up whatever the loop gains.
    const auto start = (std::ranges::max_element(free) - free.begin() + 1) % std::ssize(free);
    std::rotate(pins.begin(), pins.begin() + start, pins.end());
    std::rotate(free.begin(), free.begin() + start, free.end());

    for (std::size_t i = 1; i < pins.size(); ++i) {
      glm::dvec2& uv = pins[i].uv;
      const glm::dvec2 before = pins[i - 1].uv;
      uv += whole_periods(before - uv);
      if (free[i] != no_axis) uv[free[i]] = before[free[i]];
      if (const int k = free[i - 1]; k != no_axis && free[i] == no_axis && surface_.closed[k]) {
        const double way = heading(k, uv[1 - k] > before[1 - k]);
        if ((uv[k] - before[k]) * way < 1e-6 * range_[k]) uv[k] += way * range_[k];
      }
    }
    glm::dvec2 gain = whole_periods(pins.back().uv - pins[0].uv);
    if (free.back() != no_axis) gain[free.back()] = 0;

    PinLoop spread;
    for (std::size_t i = 0; i < pins.size(); ++i) {
      spread.push_back(pins[i]);
      if (free[i] == no_axis) continue;
      append_pole(spread, free[i], pins[(i + 1) % pins.size()].uv[free[i]], pins);
    }
    return {std::move(spread), gain};
  }

  /// Draws out the pole at the end of `loop` to `end`, with a pin opposite each of `others`.
  static void append_pole(PinLoop& loop, int axis, double end, const PinLoop& others) {
    Pin pin = loop.back();
    const double start = pin.uv[axis];
    const double least = 1e-4 * std::abs(end - start);
    std::vector<double> stops;
    for (const Pin& other : others) stops.push_back(other.uv[axis]);
    std::erase_if(stops, [&](double x) { return (x - start) * (end - x) <= 0; });
    std::ranges::sort(stops, {}, [&](double x) { return std::abs(x - start); });
    for (const double stop : stops) {
      if (std::abs(stop - pin.uv[axis]) < least || std::abs(stop - end) < least) continue;
      pin.uv[axis] = stop;
      loop.push_back(pin);
    }
    pin.uv[axis] = end;
    loop.push_back(pin);
  }

  Pin new_pin(glm::dvec2 uv) {
    vertices_.push_back(surface_.point(uv));
    return {uv, static_cast<std::uint32_t>(vertices_.size() - 1)};
  }

  /// New pins on the straight way between two places, but not at them.
  PinLoop pins_between(glm::dvec2 from, glm::dvec2 to) {
    const std::array<double, 3> stations{0, 0.5, 1};
    const auto point = [&](double t) { return surface_.point(glm::mix(from, to, t)); };
    const Path path = chords(face_, point, stations, context_);
    PinLoop pins;
    for (const double t : path.knots().subspan(1, path.segments().size() - 1)) {
      pins.push_back(new_pin(glm::mix(from, to, t)));
    }
    return pins;
  }

  PinLoop whole_surface() {
    if (!std::isfinite(range_.x + range_.y)) face_.fail("it has no boundary");
    const glm::dvec2 min = surface_.min;
    const glm::dvec2 max = surface_.max;
    const std::array<glm::dvec2, 4> corners{min, {max.x, min.y}, max, {min.x, max.y}};
    PinLoop loop;
    for (int i = 0; i < 4; ++i) {
      loop.push_back(new_pin(corners[i]));
      for (const Pin& pin : pins_between(corners[i], corners[(i + 1) % 4])) loop.push_back(pin);
    }
    return loop;
  }

  /// The pole that closes a face with one rim, as a rim that runs the other way.
  Unwrapped pole_for(const Unwrapped& rim, int axis) {
    const int across = 1 - axis;
    const bool above = heading(axis, true) * rim.gain[axis] > 0;
    for (const bool at_max : {above, !above}) {
      glm::dvec2 uv = rim.pins[0].uv;
      uv[across] = at_max ? surface_.max[across] : surface_.min[across];
      if (!std::isfinite(uv[across]) || free_axis(uv) != axis) continue;
      Unwrapped pole{{rim.pins.rbegin(), rim.pins.rend()}, -rim.gain};
      const std::uint32_t vertex = new_pin(uv).vertex;
      for (Pin& pin : pole.pins) {
        std::tie(pin.uv[across], pin.vertex) = std::pair{uv[across], vertex};
      }
      return pole;
    }
    face_.fail("its loop goes round its surface and bounds nothing");
  }

  /// Makes the pin with the least cost the rim's first, and repeats it one period on as its last.
  template <class Cost>
  static void open_at(Unwrapped& rim, const Cost& cost) {
    const auto first = std::ranges::min_element(rim.pins, {}, cost);
    for (auto pin = rim.pins.begin(); pin != first; ++pin) pin->uv += rim.gain;
    std::rotate(rim.pins.begin(), first, rim.pins.end());
    rim.pins.push_back({rim.pins[0].uv + rim.gain, rim.pins[0].vertex});
  }

  /// The face between two rims, or a rim and a pole, cut open where there is no hole.
  PinLoop band(std::vector<Unwrapped>& rims, std::span<const PinLoop> holes) {
    const int axis = rims[0].gain.x != 0 ? 0 : 1;
    const int across = 1 - axis;
    if (rims.size() == 1) rims.push_back(pole_for(rims[0], axis));
    Unwrapped& a = rims[0];
    Unwrapped& b = rims[1];
    if (b.gain == a.gain) {
      std::ranges::reverse(b.pins);
      b.gain = -b.gain;
    }
    if (b.gain != -a.gain) face_.fail("its loops go round its surface in different ways");

    double rise = centre_of(b.pins)[across] - centre_of(a.pins)[across];
    if (surface_.closed[across]) {
      const double way = heading(axis, true) * a.gain[axis] > 0 ? 1 : -1;
      glm::dvec2 by{0};
      by[across] = -way * range_[across] * std::ceil(way * rise / range_[across] - 1 - 1e-9);
      shift(b.pins, by);
      rise += by[across];
    }
    const auto apart = [&](const Pin& p, const Pin& q) {
      return std::abs(std::remainder(p.uv[axis] - q.uv[axis], range_[axis]));
    };
    open_at(a, [&](const Pin& pin) {
      double clearance = infinity;
      for (const PinLoop& hole : holes) {
        for (const Pin& other : hole) clearance = std::min(clearance, apart(pin, other));
      }
      return std::pair{-clearance, -rise * pin.uv[across]};
    });
    open_at(b, [&](const Pin& pin) {
      return std::pair{std::round(1e6 * apart(pin, a.pins[0]) / range_[axis]),
                       rise * pin.uv[across]};
    });
    glm::dvec2 by = whole_periods(a.pins.back().uv - b.pins[0].uv);
    by[across] = 0;
    shift(b.pins, by);

    PinLoop seam = pins_between(a.pins.back().uv, b.pins[0].uv);
    PinLoop loop = std::move(a.pins);
    loop.insert(loop.end(), seam.begin(), seam.end());
    loop.insert(loop.end(), b.pins.begin(), b.pins.end());
    shift(seam, b.gain);
    loop.insert(loop.end(), seam.rbegin(), seam.rend());
    return loop;
  }

  Entity face_;
  const Surface& surface_;
  std::vector<glm::dvec3>& vertices_;
  Context& context_;
  glm::dvec2 range_;
};

}  // namespace

double area_of(const PinLoop& loop) {
  double sum = 0;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const glm::dvec2 a = loop[i].uv - loop[0].uv;
    const glm::dvec2 b = loop[(i + 1) % loop.size()].uv - loop[0].uv;
    sum += wedge(a, b);
  }
  return sum / 2;
}

std::vector<PinLoop> unroll(Entity face, const Surface& surface, std::span<const VertexLoop> loops,
                            std::vector<glm::dvec3>& vertices, Context& context) {
  return Unroller{face, surface, vertices, context}.unroll(loops);
}

}  // namespace ifcsdf::ifc

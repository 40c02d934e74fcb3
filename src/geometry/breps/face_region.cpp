#include "geometry/breps/face_region.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// A share of a range that no symmetry of a model singles out.
constexpr double uneven_share = 0.3719;

/// Each turn is a copy of the region that every query has to try.
constexpr int max_turns = 64;

/// A region that repeats with these periods, each copy cancelling the others where they overlap.
struct PeriodicRegion {
  Region region;
  glm::dvec2 periods;
  bool complemented = false;

  [[nodiscard]] bool contains(glm::dvec2 p) const {
    glm::ivec2 copies{1};
    for (const int k : {0, 1}) {
      if (periods[k] == 0 || region.bounds().empty()) continue;
      p[k] -= periods[k] * std::floor((p[k] - region.bounds().min[k]) / periods[k]);
      copies[k] += static_cast<int>((region.bounds().max[k] - p[k]) / periods[k]);
    }
    bool inside = complemented;
    for (int i = 0; i < copies.x; ++i) {
      for (int j = 0; j < copies.y; ++j) inside ^= region.contains(p + glm::dvec2{i, j} * periods);
    }
    return inside;
  }
};

/// A piece of an edge, and its image in the parameters.
struct MappedEdge {
  Segment edge;
  Curve image;
  Box box;  ///< Of the image.
};

class FaceRegion {
 public:
  FaceRegion(const SweptSurface& surface, const FaceLoops& given, const Faceting& faceting)
      : surface_{std::make_shared<SweptSurface>(surface)},
        faceting_{faceting},
        periods_{surface.periods()},
        within_{tolerance::edge_on_surface(faceting.precision())} {
    for (const Curve& loop : given.loops) add_loop(loop);
    const bool has_pole = surface.is_pole(0) || surface.is_pole(1);
    if (winding_.y % 2 != 0 || (winding_.x % 2 != 0 && !has_pole)) {
      throw Error{"its loop goes round its surface and bounds nothing"};
    }
    if (edges_.empty() && !surface.is_revolved()) throw Error{"it has no boundary"};
    region_ = std::make_shared<PeriodicRegion>(PeriodicRegion{Region{border_}, periods_});
    for (const int k : {0, 1}) {
      if (periods_[k] > 0 && !edges_.empty() &&
          !(region_->region.bounds().size()[k] < max_turns * periods_[k])) {
        throw Error{"its edges are past the limit of 64 turns round its surface"};
      }
    }
    region_->complemented = needs_complement(given);
  }

  [[nodiscard]] std::vector<Face> faces() const {
    const std::span<const double> knots = surface_->knots();
    const Interval s = extent(1, 0);
    const Interval a = extent(0, glm::mix(s.min, s.max, uneven_share));
    std::vector<Face> result;
    for (int turn = 0; turn < (periods_.y > 0 ? 2 : 1) && a.max - a.min > within_; ++turn) {
      for (std::size_t band = 0; band + 1 < knots.size(); ++band) {
        const Interval part{std::max(s.min - turn * periods_.y, knots[band]),
                            std::min(s.max - turn * periods_.y, knots[band + 1])};
        if (part.max - part.min > within_ / 2) add_face(band, a, part, result);
      }
    }
    return result;
  }

 private:
  /// The copy of `p` that is nearest to `to`.
  [[nodiscard]] glm::dvec2 copy_near(glm::dvec2 p, glm::dvec2 to) const {
    for (const int k : {0, 1}) {
      if (periods_[k] > 0) p[k] += periods_[k] * std::round((to[k] - p[k]) / periods_[k]);
    }
    return p;
  }

  void line_to(glm::dvec2 p) {
    if (p != pen_) border_.push_back(Segment::line({pen_, 0}, {p, 0}));
    pen_ = p;
  }

  void add_loop(const Curve& loop) {
    const glm::dvec2 start = pen_ = surface_->parameters(loop[0].start());
    for (const Segment& edge : with_short_arcs(loop, pi / 2)) add_edge(edge);
    const glm::dvec2 end = copy_near(start, pen_);
    line_to(end);
    if (end == start) return;
    const glm::dvec2 turns = glm::round((end - start) / glm::max(periods_, tolerance::zero_length));
    winding_ += glm::ivec2{turns};
    winds_ = true;
    const double length = surface_->knots().back();
    const glm::dvec2 base{uneven_share * (periods_.x > 0 ? periods_.x : length),
                          (surface_->is_pole(0) ? -uneven_share : 1 + uneven_share) * length};
    line_to(base + turns * periods_);
    line_to(base + glm::dvec2{turns.x * periods_.x, 0});
    line_to(base);
    line_to(start);
  }

  /// Halves the edge until it can be followed across the periods, which is slow only beside a pole.
  void add_edge(const Segment& edge) {
    faceting_.spend(1);
    constexpr int count = 5;
    std::array<glm::dvec2, count> at{};
    std::array<double, count> scale{};
    for (int i = 0; i < count; ++i) {
      const glm::dvec3 p = edge.point(i / (count - 1.0));
      at[i] = copy_near(surface_->parameters(p), i == 0 ? pen_ : at[i - 1]);
      scale[i] = surface_->sweep_scale(p);
    }
    const glm::dvec2 widest = at[std::ranges::max_element(scale) - scale.begin()];
    glm::dvec2 drift{0};
    glm::dvec2 stride{0};
    for (int i = 0; i < count; ++i) {
      drift =
          glm::max(drift, glm::abs(copy_near(at[i], widest) - widest) * glm::dvec2{scale[i], 1});
      if (i > 0) stride = glm::max(stride, glm::abs(at[i] - at[i - 1]));
    }
    const bool is_short = glm::distance(edge.start(), edge.end()) < within_;
    const bool runs_along_s = drift.x <= within_;
    const auto swings = [&](int k) { return periods_[k] > 0 && stride[k] > periods_[k] / 6; };
    if (!is_short && (swings(1) || (swings(0) && !runs_along_s))) {
      add_edge(edge.part(0, 0.5));
      add_edge(edge.part(0.5, 1));
      return;
    }
    Curve image;
    if (runs_along_s) {
      image = {Segment::line({widest.x, at[0].y, 0}, {widest.x, at.back().y, 0})};
    } else if (is_short || drift.y <= within_) {
      image = {Segment::line({at[0].x, widest.y, 0}, {at.back().x, widest.y, 0})};
    } else {
      const bool fits = fit_arcs(
          [&](double t) {
            return glm::dvec3{copy_near(surface_->parameters(edge.point(t)), at[count / 2]), 0};
          },
          0, 1, image);
      // Beside a pole the parameters swing, though the edge hardly moves.
      if (!fits && glm::distance(edge.start(), edge.end()) > 1024 * within_) {
        add_edge(edge.part(0, 0.5));
        add_edge(edge.part(0.5, 1));
        return;
      }
      if (!fits) faceting_.note_shortfall("an edge is past the limit of 1024 arcs");
    }
    faceting_.spend(static_cast<double>(image.size()));
    for (const Segment& piece : image) {
      line_to(piece.start());
      border_.push_back(piece);
      pen_ = piece.end();
    }
    if (!is_short) edges_.push_back({edge, image, curve_bounds(image)});
  }

  /// On a closed surface, the loops bound the rest of it as well.
  [[nodiscard]] bool needs_complement(const FaceLoops& given) const {
    const bool is_torus = periods_.x > 0 && periods_.y > 0;
    if (edges_.empty()) return true;
    if (!is_torus && !surface_->is_sphere()) return false;
    if (given.inner_point) return !region_->contains(surface_->parameters(*given.inner_point));
    if (is_torus && !winds_ && given.has_outer_loop) return false;
    double votes = 0;
    for (const MappedEdge& mapped : edges_) {
      const Segment& piece = mapped.image[mapped.image.size() / 2];
      const glm::dvec2 left = glm::dvec2{piece.point(uneven_share)} +
                              4 * within_ * left_of(tangent(piece, uneven_share));
      if (is_finite({left, 0})) votes += (region_->contains(left) ? 1 : -1) * mapped.edge.length();
    }
    return votes < 0;
  }

  /// The range of parameter `k` that the face covers. A strip that no edge enters lies in the face
  /// or out of it as a whole, so one point decides, at `other` in the other parameter.
  [[nodiscard]] Interval extent(int k, double other) const {
    const auto is_void = [&](double from, double to) {
      glm::dvec2 p{other};
      p[k] = glm::mix(from, to, uneven_share);
      return !(to - from > 2 * within_) || !region_->contains(p);
    };
    const double period = periods_[k];
    std::vector<Interval> spans;
    Interval all;
    for (const MappedEdge& mapped : edges_) {
      // A cell's side counts as part of the face if points just within it do, so it keeps clear of
      // an edge that it would only touch.
      const bool is_upright = mapped.box.size().x == 0 || mapped.box.size().y == 0;
      const Box box =
          mapped.box.padded(is_upright ? 0 : 8 * tolerance::probe_distance(faceting_.precision()));
      const double shift = period > 0 ? period * std::floor(box.min[k] / period) : 0;
      spans.push_back({box.min[k] - shift, box.max[k] - shift});
      all = {std::min(all.min, spans.back().min), std::max(all.max, spans.back().max)};
    }
    const double length = surface_->knots().back();
    if (spans.empty()) return {0, k == 0 ? period : length};
    if (period == 0 && k == 0) return all;
    if (period == 0) {
      return {is_void(0, all.min) ? all.min : 0, is_void(all.max, length) ? all.max : length};
    }
    std::ranges::sort(spans, {}, &Interval::min);
    Interval least{0, period};
    double reach = all.max - period;
    for (const Interval& span : spans) {
      const double width = reach + period - span.min;
      if (width < std::min(least.max - least.min, period - 2 * within_) &&
          is_void(reach, span.min)) {
        least = {span.min, reach + period};
      }
      reach = std::max(reach, span.max);
    }
    return least;
  }

  void add_face(std::size_t band, Interval a, Interval s, std::vector<Face>& into) const {
    const glm::dvec2 centre{a.middle(), s.middle()};
    const glm::dvec2 size{a.max - a.min, s.max - s.min};
    faceting_.spend(1 + static_cast<double>(edges_.size()) / 64);
    Curve crossing;
    for (const MappedEdge& mapped : edges_) {
      const glm::dvec2 overlap = (size + glm::dvec2{mapped.box.size()}) / 2.0 -
                                 glm::abs(copy_near(mapped.box.centre(), centre) - centre);
      // An edge along the side of the cell does not count, unless that side is only a seam.
      const auto enters = [&](int k) {
        return overlap[k] > 2 * within_ || (periods_[k] > 0 && size[k] > periods_[k] - within_);
      };
      if (enters(0) && enters(1)) crossing.push_back(mapped.edge);
    }
    if (crossing.empty() && !region_->contains(centre + (uneven_share - 0.5) * size)) return;
    Face face = surface_->face(band, a, s);
    if (face.cell.empty()) return;
    if (!crossing.empty()) {
      face.trimming = std::make_shared<TrimmingCurves>(TrimmingCurves{
          std::move(crossing), [surface = surface_, region = region_, band](glm::dvec3 p) {
            return region->contains(surface->parameters(p, band));
          }});
    }
    into.push_back(std::move(face));
  }

  std::shared_ptr<const SweptSurface> surface_;
  const Faceting& faceting_;
  glm::dvec2 periods_;
  double within_;
  std::vector<MappedEdge> edges_;
  Curve border_;
  glm::dvec2 pen_{0};      ///< Where `border_` has got to.
  glm::ivec2 winding_{0};  ///< Of all loops together.
  bool winds_ = false;     ///< Whether any loop does.
  std::shared_ptr<PeriodicRegion> region_;
};

std::vector<Face> flat_face(const Placement& plane, std::span<const Curve> loops) {
  Curve border;
  for (const Curve& loop : loops) {
    const Curve flat = joined(projected_to_xy(transformed(loop, inverse(plane).matrix())), true);
    border.insert(border.end(), flat.begin(), flat.end());
  }
  if (border.empty()) throw Error{"it has no boundary"};
  const auto region = std::make_shared<const Region>(std::move(border));
  if (!(min_component(region->bounds().size() + glm::dvec3{0, 0, 1}) > tolerance::zero_length))
    return {};
  return {Face::flat(region, true).transformed(Affine::of(plane))};
}

}  // namespace

std::vector<Face> enclosed_faces(const SweptSurface& surface, const FaceLoops& loops,
                                 const Faceting& faceting) {
  return surface.is_plane() ? flat_face(surface.frame(), loops.loops)
                            : FaceRegion{surface, loops, faceting}.faces();
}

}  // namespace ifcsdf

#include "scene/union/cover.h"

#include <algorithm>

#include "base/interruption.h"
#include "base/with_key.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/surfaces/partition.h"
#include "scene/union/alongside.h"
#include "solid/evaluation/surface_intersection.h"

namespace ifcsdf {
namespace {

constexpr double nudge = tolerance::general_position;
constexpr double gap = tolerance::filled_gap;
constexpr double flush = tolerance::flush_distance;

/// The surface at a height along the normal, with the same (u, v).
Surface offset_by(Surface surface, double height) {
  if (surface.is_plane()) {
    surface.to_parent.origin += height * surface.to_parent.linear[2];
  } else if (surface.kind == Surface::Kind::ruled) {
    surface.base -= height * surface.facing * left_of(surface.direction);
  } else {
    surface.radius += height * surface.facing;
  }
  return surface;
}

/// The heights of the probes for one neighbour.
struct Heights {
  double above = nudge;
  std::optional<double> below;   ///< If it owns the area in which a face of it coincides.
  std::optional<double> across;  ///< If a face of it looks at this one.

  void add(Interval heights, bool opposed, bool owns) {
    if (opposed) {
      if (heights.min < gap && heights.max > nudge / 2)
        across = std::max(across.value_or(0), std::min(heights.max + nudge, gap));
    } else if (heights.min <= flush && heights.max >= -flush) {
      // The two rules are complements, so however the faces tilt, just one of them is exposed.
      if (owns) {
        below = std::min(below.value_or(0), std::clamp(heights.min, -flush, 0.0) - nudge);
      } else {
        above = std::max(above, std::min(heights.max, flush) + nudge);
      }
    }
  }
};

/// A line made longer by a gap at both ends, so that it also cuts the strip of face that lies under
/// a gap between two neighbours.
Segment prolonged(const Segment& curve) {
  if (!curve.is_line()) return curve;
  const glm::dvec3 step = gap * glm::normalize(curve.end() - curve.start());
  return Segment::line(curve.start() - step, curve.end() + step);
}

/// The range of a line's parameter within a cell.
Interval range_within(const Cell& cell, glm::dvec2 start, glm::dvec2 along) {
  Interval range{0, 1};
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    const double inset = wedge(cell[i] - cell[last], start - cell[last]);
    const double rate = wedge(cell[i] - cell[last], along);
    if (rate > 0) range.min = std::max(range.min, -inset / rate);
    if (rate < 0) range.max = std::min(range.max, -inset / rate);
    if (rate == 0 && inset < 0) return {};
  }
  return range;
}

/// Whether a neighbour comes before the own instance. Within one, the way that a face looks
/// decides.
bool comes_first(std::uint32_t neighbour, std::uint32_t own, const Face& face) {
  if (neighbour != own) return neighbour < own;
  return glm::dot(face.surface.to_parent.linear[2], glm::dvec3{0.5377, 0.3188, 0.7254}) < 0;
}

/// One face against one neighbour. It works in the face's frame if that is flat, and otherwise in
/// the own instance's.
class Joint {
 public:
  Joint(CoverFinder& finder, const Face& face, FaceRole role, std::uint32_t id, Cover& cover)
      : finder_{finder},
        face_{face},
        role_{role},
        id_{id},
        cover_{cover},
        other_{finder.neighbours.part(id).boundary()},
        is_flat_{face.surface.is_plane()},
        is_narrow_{width_of(face, face.cell) <= gap + nudge},
        is_earlier_{comes_first(id, finder.neighbours.own(), face)},
        from_frame_{is_flat_ ? face.surface.to_parent : Affine{}},
        window_{(is_flat_ ? bounds_of(face.cell) : face.bounds()).padded(gap + flush)} {}

  [[nodiscard]] bool has_gap() {
    gather_patches();
    return heights_.across.has_value();
  }

  void add_to_cover() {
    gather_patches();
    // A solid's own booleans have left only its gaps to be filled.
    const bool is_own = id_ == finder_.neighbours.own() && role_ != FaceRole::infill;
    if (!is_own) add_probe(heights_.above);
    if (!is_own && heights_.below) add_probe(*heights_.below);
    const std::optional<double> across = heights_.across;
    if (across) add_probe(*across);
    // The ball decides on a narrow face, whose cells must end where a neighbour over it does.
    if (is_narrow_) add_curves(gap / 2);
    if (meets_sheet_) cover_.probes.each.push_back({id_, true, 0});
    // Seams close a narrower gap.
    if (is_flat_ && role_ == FaceRole::boundary && across && *across > 3 * nudge)
      add_infills(*across);
  }

 private:
  [[nodiscard]] std::span<const PlaneSection> placed() const {
    return std::span{finder_.scratch}.first(count_);
  }

  void gather_patches() {
    const Affine to_other = finder_.neighbours.into(id_) * from_frame_;
    to_frame_ = Affine::into({to_other.origin, to_other.linear});
    other_.index.for_each_overlap(to_other(window_), [&](std::uint32_t number) {
      const Patch& patch = other_.patches[number];
      if (patch.has(Patch::edge)) return;
      ++finder_.pairs_compared;
      if (finder_.scratch.size() == count_) finder_.scratch.emplace_back();
      PlaneSection& section = finder_.scratch[count_];
      section.place(other_, patch, to_frame_);
      if (!section.box().overlaps(window_)) return;
      if (patch.has(Patch::sheet)) return add_sheet(section);
      ++count_;
      const std::optional<Alongside> along =
          is_flat_ ? alongside(face_.cell, section) : alongside(face_, face_of(section));
      if (!along) return;
      // A cracked shell's faces may point either way. A probe too many does no harm.
      const bool owns = role_ == FaceRole::infill || (role_ == FaceRole::boundary && is_earlier_);
      heights_.add(along->heights, along->opposed, owns);
      if (!other_.normals_give_sign) heights_.add(along->heights, !along->opposed, owns);
    });
    if (face_.surface.non_rigid) heights_.across.reset();  // Its offset is not such a surface.
  }

  void add_sheet(const PlaneSection& section) {
    const std::span<const glm::dvec3> corners = section.corners();
    if (role_ != FaceRole::sheet || id_ >= finder_.neighbours.own() || !is_flat_ ||
        corners.empty() || section.box().min.z < -flush || section.box().max.z > flush)
      return;
    meets_sheet_ = true;
    for (std::size_t i = 0, last = corners.size() - 1; i < corners.size(); last = i++)
      add_flat_curve(Segment::line(corners[last], corners[i]), corners[i].z);
  }

  void add_probe(double height) {
    cover_.probes.each.push_back({id_, false, height});
    add_curves(height);
  }

  void add_curves(double height) {
    for (const PlaneSection& section : placed()) {
      poll_interrupt();
      if (!is_flat_) {
        add_curved_crossing(face_of(section), height);
        continue;
      }
      for (const Segment& curve : section.curves(height, window_, finder_.reached)) {
        add_flat_curve(curve, height);
        if (section.corners().empty()) note_wedge({0, 0, 1}, section.normal(curve.point(0.5)));
      }
    }
    if (other_.normals_give_sign) return;
    // The inside of a cracked shell ends at no face where it has a hole, but never leaves its box.
    const Affine corner = to_frame_ * Affine{.origin = other_.box.min};
    for (const Face& side : faces_of(Block{other_.box.size()}, corner, {})) add_limit(side, height);
  }

  /// Where curved faces cross at a slight angle, the wedge between them is a gap.
  void note_wedge(glm::dvec3 normal, glm::dvec3 other) {
    if (are_opposed(normal, other) && !face_.surface.non_rigid) heights_.across = gap;
  }

  void add_limit(const Face& side, double height) {
    if (!is_flat_) return add_curved_crossing(side, height);
    std::vector<glm::dvec3> corners;
    for (const glm::dvec2& uv : side.cell) corners.push_back(side.surface.point(uv));
    if (const std::optional<Segment> line = level_line(corners, height))
      add_flat_curve(*line, height);
  }

  void add_flat_curve(const Segment& curve, double height) {
    const Affine down = from_frame_ * Affine{.origin = {0, 0, -height}};
    // The ball needs whole cells, so a narrow face is cut along chords.
    const double radius = curve.is_line() || !is_narrow_ ? 0 : glm::length(curve.x_axis());
    const Curve pieces =
        radius > 0 ? with_short_arcs({curve}, std::sqrt(8 * tolerance::joint_fit / radius))
                   : Curve{curve};
    for (const Segment& piece : pieces) {
      if (!piece.bounds().overlaps(window_)) continue;
      const Segment cut = radius > 0 ? Segment::line(piece.start(), piece.end()) : piece;
      cover_.curves.push_back(prolonged(cut).transformed(down.matrix()));
    }
  }

  void add_curved_crossing(const Face& other, double height) {
    if (other.cell.empty()) return;
    const Face offset{offset_by(face_.surface, height), face_.cell, {}};
    if (other.surface.is_plane()) {
      const glm::dvec3 up = other.surface.to_parent.linear[2];
      if (other.surface.local(offset.support_point(up)).z <= 0 ||
          other.surface.local(offset.support_point(-up)).z >= 0)
        return;
    }
    for (const Segment& curve :
         intersection_curves(offset, other, other.bounds(), tolerance::min_precision,
                             finder_.reached, tolerance::joint_fit)) {
      const glm::dvec3 middle = curve.point(0.5);
      note_wedge(offset.surface.project(middle).normal, other.surface.project(middle).normal);
      if (std::abs(height) <= 2 * nudge) {
        cover_.curves.push_back(prolonged(curve));
        continue;
      }
      const auto on_face = [&](double t) {
        return face_.surface.point(offset.surface.parameters(curve.point(t), face_.centre()));
      };
      if (!fit_arcs(on_face, 0, 1, cover_.curves, tolerance::joint_fit / 4))
        finder_.reached.fitting = true;
    }
  }

  /// The neighbour's sides, drawn down to the face. Where the mouth of the gap is flush, both
  /// instances would do that. So the earlier looks for its face just inside the neighbour's
  /// outline, and the later just outside.
  void add_infills(double height) {
    for (const PlaneSection& section : placed()) {
      for (const Segment& whole : section.curves(height, window_, finder_.reached)) {
        if (!whole.is_line()) continue;
        for (const Segment& line : section.surviving(whole, height)) add_infill(line, height);
      }
    }
  }

  void add_infill(const Segment& line, double height) {
    const glm::dvec2 along = line.end() - line.start();
    const glm::dvec2 inward = left_of(glm::normalize(along));
    const Interval range = range_within(
        face_.cell, glm::dvec2{line.start()} + (is_earlier_ ? -flush : flush) * inward, along);
    if (!(range.length() * glm::length(along) > flush)) return;
    const glm::dvec2 start = line.point(range.min);
    const glm::dvec2 end = line.point(range.max);
    const std::array<glm::dvec3, 4> corners{{{start, 0}, {end, 0}, {end, height}, {start, height}}};
    const Face strip = Face::polygon(corners);
    if (!strip.cell.empty()) cover_.infills.push_back(strip.transformed(from_frame_));
  }

  CoverFinder& finder_;
  const Face& face_;
  FaceRole role_;
  std::uint32_t id_;
  Cover& cover_;
  const Boundary& other_;
  bool is_flat_;
  bool is_narrow_;
  bool is_earlier_;  ///< Whether the neighbour comes before the own instance.
  Affine from_frame_;
  Affine to_frame_;  ///< From the neighbour's.
  Box window_;       ///< Around the face.
  std::size_t count_ = 0;
  Heights heights_;
  bool meets_sheet_ = false;
};

}  // namespace

double width_of(const Face& face, const Cell& cell) {
  const glm::dvec2 scale = face.scale();
  double least = infinity;
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    const glm::dvec2 side = scale * (cell[i] - cell[last]);
    if (glm::length(side) <= tolerance::zero_length) continue;
    double twice_area = 0;
    for (const glm::dvec2& uv : cell)
      twice_area = std::max(twice_area, std::abs(wedge(side, scale * (uv - cell[last]))));
    least = std::min(least, twice_area / glm::length(side));
  }
  return least;
}

bool Probes::cover(glm::dvec3 p, glm::dvec3 normal) const {
  const auto finds = [&](const Probe& probe) {
    return probe.finds_sheet ? neighbours.has_sheet_at(probe.instance, p, flush)
                             : neighbours.contains(probe.instance, p + probe.height * normal);
  };
  constexpr std::size_t few = 12;  // Trying them all is quicker than a search.
  if (each.size() <= few) return std::ranges::any_of(each, finds);
  bool covered = false;
  const auto ask = [&](std::uint32_t id) {
    covered = covered || std::ranges::any_of(with_key<Probe>(each, &Probe::instance, id), finds);
  };
  neighbours.for_each_near({p, p}, ask, covered);
  return covered;
}

bool CoverFinder::has_own_gap(const Face& face) {
  Cover unused{Probes{neighbours}};
  return Joint{*this, face, FaceRole::boundary, neighbours.own(), unused}.has_gap();
}

Cover CoverFinder::find(const Face& face, FaceRole role, std::span<const std::uint32_t> near) {
  IFCSDF_EXPECT(std::ranges::is_sorted(near));
  Cover cover{Probes{neighbours}};
  for (const std::uint32_t id : near) Joint{*this, face, role, id, cover}.add_to_cover();
  return cover;
}

}  // namespace ifcsdf

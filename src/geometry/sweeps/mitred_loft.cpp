#include "geometry/sweeps/mitred_loft.h"

#include <algorithm>
#include <array>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/centre_line_path.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In radians. Chords that stand for a smooth curve turn by less, so a larger turn is a corner.
constexpr double max_chord_turn = 0.3;

/// How far apart two cross-sections are at most, once the second is moved by `offset`.
double farthest(const CrossSection& a, const CrossSection& b, glm::dvec3 offset = {0, 0, 0}) {
  double most = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    most = std::max(most, glm::distance(a[i], b[i] + offset));
  return most;
}

class MitredLoft {
 public:
  MitredLoft(const CentreLine& centre_line, const std::vector<SectionPlace>& places,
             const CrossSections& sections, const Faceting& faceting)
      : centre_line_{centre_line}, places_{places}, sections_{sections}, faceting_{faceting} {
    for (std::size_t span = 0; span + 1 < places.size(); ++span) add_legs(span);
    for (const Leg& leg : legs_) bounds_.push_back(leg.ends[0].chainage);
    bounds_.push_back(places.back().chainage);
    for (std::size_t i = 1; i < legs_.size(); ++i) join(legs_[i - 1], legs_[i]);
    if (glm::distance(frame(legs_.front(), bounds_.front()).origin,
                      frame(legs_.back(), bounds_.back()).origin) < faceting.precision()) {
      join(legs_.back(), legs_.front());
    }
  }

  [[nodiscard]] std::vector<CutMesh> pieces() const {
    std::vector<CutMesh> result;
    for (std::size_t first = 0, last = 0; last < legs_.size(); ++last) {
      if (last + 1 < legs_.size() && !legs_[last].ends[1].cut) continue;
      add_run(first, last, result);
      first = last + 1;
    }
    return result;
  }

 private:
  /// What a joint does to the end of a leg: it bends it to a shared polygon, or cuts it.
  struct End {
    double chainage;
    CrossSection moves{};  ///< Of each corner. They fade out over `reach`.
    std::optional<CutMesh::Cut> cut{};
    double reach = 0;  ///< How far the moves reach into the leg, or how far it runs past its cut.
  };

  /// A stretch in which both the centre line and the change of cross-section are smooth.
  struct Leg {
    std::size_t span;  ///< It lies between this place and the next.
    std::array<End, 2> ends;

    [[nodiscard]] double length() const { return ends[1].chainage - ends[0].chainage; }
    [[nodiscard]] double middle() const { return (ends[0].chainage + ends[1].chainage) / 2; }
  };

  /// The end of a leg, as it comes to a joint.
  struct Approach {
    Placement frame;
    glm::dvec3 tangent;
    CrossSection points;
    CrossSection mitred{};
    double shift = 0;  ///< From `points` to `mitred`.
  };

  void add_legs(std::size_t span) {
    const std::vector<double> chainages =
        breakpoints_between(centre_line_, places_[span].chainage, places_[span + 1].chainage);
    faceting_.spend(static_cast<double>(chainages.size() * sections_.points[span].size()));
    for (std::size_t i = 1; i < chainages.size(); ++i) {
      legs_.push_back({span, {End{chainages[i - 1]}, End{chainages[i]}}});
    }
  }

  [[nodiscard]] Placement frame(const Leg& leg, double chainage) const {
    return centre_line_.frame_on(chainage, leg.middle());
  }

  /// It need not be the frame's x, which may be kept level.
  [[nodiscard]] glm::dvec3 tangent_at(const Leg& leg, double chainage) const {
    const double step = tolerance::chainage_step;
    return glm::normalize(frame(leg, chainage + step).origin - frame(leg, chainage - step).origin);
  }

  /// The cross-section as it would be with no joints.
  [[nodiscard]] CrossSection plain_section(const Leg& leg, double chainage) const {
    const SectionPlace& from = places_[leg.span];
    const SectionPlace& to = places_[leg.span + 1];
    const double t = (chainage - from.chainage) / (to.chainage - from.chainage);
    const Placement here = frame(leg, chainage);
    CrossSection points = sections_.points[leg.span];
    for (std::size_t i = 0; i < points.size(); ++i) {
      const glm::dvec3 next = sections_.points[leg.span + 1][i];
      points[i] = here.to_world(glm::mix(from.after.to_world({0, points[i].x, points[i].y}),
                                         to.before.to_world({0, next.x, next.y}), t));
    }
    return points;
  }

  /// Beyond the leg's ends it moves straight on.
  [[nodiscard]] CrossSection section(const Leg& leg, double chainage) const {
    const double within = std::clamp(chainage, leg.ends[0].chainage, leg.ends[1].chainage);
    CrossSection points = plain_section(leg, within);
    if (chainage != within) {
      const glm::dvec3 beyond = (chainage - within) * tangent_at(leg, within);
      for (glm::dvec3& point : points) point += beyond;
    }
    for (const End& end : leg.ends) {
      for (std::size_t i = 0; i < end.moves.size(); ++i) {
        points[i] += std::max(0.0, 1 - std::abs(within - end.chainage) / end.reach) * end.moves[i];
      }
    }
    return points;
  }

  [[nodiscard]] Approach approach(const Leg& leg, int end) const {
    const double chainage = leg.ends[end].chainage;
    const CrossSection points = plain_section(leg, chainage);
    return {frame(leg, chainage), tangent_at(leg, chainage), points, points};
  }

  static void carry_to_plane(Approach& side, glm::dvec3 normal) {
    const double rate = glm::dot(side.tangent, normal);
    if (!(rate > tolerance::directrix_reversal / 2)) throw Error{"its directrix doubles back"};
    for (glm::dvec3& p : side.mitred)
      p -= glm::dot(p - side.frame.origin, normal) / rate * side.tangent;
    side.shift = farthest(side.points, side.mitred);
  }

  /// How far into a leg to spread moves of this size.
  [[nodiscard]] static double reach_of(const Leg& leg, double move) {
    const double reach = std::max(4 * move, tolerance::chainage_step);
    return reach < leg.length() / 2 ? reach : leg.length();
  }

  /// How far from its true sides a leg strays if its end is moved to the mitre plane. That is the
  /// shift times the angle by which the leg bends meanwhile, unless it has no room.
  [[nodiscard]] double error_of_moving(const Leg& leg, int end, const Approach& side) const {
    if (side.shift >= leg.length() / 2) return side.shift;
    const double inward = (end == 0 ? 1 : -1) * reach_of(leg, side.shift);
    return side.shift *
           glm::distance(side.tangent, tangent_at(leg, leg.ends[end].chainage + inward));
  }

  void join(Leg& before, Leg& after) const {
    Approach in = approach(before, 1);
    Approach out = approach(after, 0);
    const glm::dvec3 gap = in.frame.origin - out.frame.origin;
    const glm::dvec3 normal = glm::normalize(in.frame.axes[0] + out.frame.axes[0]);
    if (farthest(in.points, out.points, gap) > faceting_.precision()) {
      carry_to_plane(in, normal);
      carry_to_plane(out, normal);
    }
    const double error = std::max({farthest(in.mitred, out.mitred, gap),
                                   error_of_moving(before, 1, in), error_of_moving(after, 0, out)});
    const bool is_between_chords =
        centre_line_.is_faceted && glm::distance(in.tangent, out.tangent) < max_chord_turn;
    if (error > std::max(faceting_.tolerance() / 2, faceting_.precision()) && !is_between_chords) {
      // One plane cuts both, so that a gap in the centre line leaves none in the solid.
      const glm::dvec3 point = out.frame.origin + gap / 2.0;
      const double spare =
          glm::length(gap) / glm::dot(in.tangent, normal) + tolerance::mitre_overrun;
      before.ends[1] = {before.ends[1].chainage, {}, {{point, normal}}, 1.5 * in.shift + spare};
      after.ends[0] = {after.ends[0].chainage, {}, {{point, -normal}}, 1.5 * out.shift + spare};
      return;
    }
    if (error + glm::length(gap) > faceting_.precision()) faceting_.note_approximation();
    const CrossSection shared = interpolate(in.mitred, out.mitred, 0.5);
    const auto move = [&](Leg& leg, int end, const CrossSection& points) {
      const double most = farthest(shared, points);
      if (most < tolerance::zero_length) return;
      const bool is_slight = is_between_chords || most < faceting_.tolerance() / 4;
      leg.ends[end].reach = is_slight ? leg.length() : reach_of(leg, most);
      for (std::size_t i = 0; i < points.size(); ++i)
        leg.ends[end].moves.push_back(shared[i] - points[i]);
    };
    move(before, 1, in.points);
    move(after, 0, out.points);
  }

  /// Legs with no cut between them. A cut end is a piece of its own if there is room, since the
  /// rest may bend round and cross that plane again.
  void add_run(std::size_t first, std::size_t last, std::vector<CutMesh>& into) const {
    const End& start = legs_[first].ends[0];
    const End& end = legs_[last].ends[1];
    const double lead = start.cut ? start.reach : 0;
    const double trail = end.cut ? end.reach : 0;
    std::vector<double> splits{start.chainage - lead};
    if (last > first || !is_straight(legs_[first])) {
      const double head = start.chainage + 2 * lead + tolerance::chainage_step;
      const double tail = end.chainage - 2 * trail - tolerance::chainage_step;
      if (head + tolerance::chainage_step < tail && start.cut) splits.push_back(head);
      if (head + tolerance::chainage_step < tail && end.cut) splits.push_back(tail);
    }
    splits.push_back(end.chainage + trail);
    for (std::size_t i = 1; i < splits.size(); ++i) {
      CutMesh piece{mesh(first, last, splits[i - 1], splits[i]), {}};
      if (i == 1 && start.cut) piece.cuts.push_back(*start.cut);
      if (i + 1 == splits.size() && end.cut) piece.cuts.push_back(*end.cut);
      into.push_back(std::move(piece));
    }
  }

  [[nodiscard]] bool is_straight(const Leg& leg) const {
    return glm::distance(tangent_at(leg, leg.ends[0].chainage), tangent_at(leg, leg.middle())) <
           tolerance::same_direction;
  }

  [[nodiscard]] Mesh mesh(std::size_t first, std::size_t last, double from, double to) const {
    std::vector<double> breakpoints{from, to};
    const auto add = [&](double chainage) {
      if (chainage > from + tolerance::max_precision && chainage < to - tolerance::max_precision)
        breakpoints.push_back(chainage);
    };
    for (const Leg& leg : std::span{legs_}.subspan(first, last - first + 1)) {
      for (const End& end : leg.ends) {
        add(end.chainage);
        if (end.moves.empty() || end.reach == leg.length()) continue;
        add(end.chainage + std::copysign(end.reach, leg.middle() - end.chainage));
      }
    }
    std::ranges::sort(breakpoints);
    breakpoints.erase(std::unique(breakpoints.begin(), breakpoints.end()), breakpoints.end());
    const auto section_at = [&](double chainage) {
      return section(legs_[std::clamp(interval_at(bounds_, chainage), first, last)], chainage);
    };
    return loft(sections_.layout, section_at, breakpoints, faceting_);
  }

  const CentreLine& centre_line_;
  const std::vector<SectionPlace>& places_;
  const CrossSections& sections_;
  const Faceting& faceting_;
  std::vector<Leg> legs_;
  std::vector<double> bounds_;  ///< The chainages between the legs, and at both ends.
};

}  // namespace

std::vector<CutMesh> mitred_loft(const CentreLine& centre_line,
                                 const std::vector<SectionPlace>& places,
                                 const CrossSections& sections, const Faceting& faceting) {
  IFCSDF_EXPECT(places.size() >= 2 && places.size() == sections.points.size());
  return MitredLoft{centre_line, places, sections, faceting}.pieces();
}

}  // namespace ifcsdf

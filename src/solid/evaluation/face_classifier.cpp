#include "solid/evaluation/face_classifier.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "base/with_key.h"

namespace ifcsdf {
namespace {

/// In multiples of the precision: how far past a surface its leaf is probed. The first clears
/// any fault in the surface. The second stays inside a leaf that is hardly thicker than that.
constexpr double wide_margin = 1.05;
constexpr double narrow_margin = 0.05;

/// Whether a leaf holds the space on each side of the face.
struct Neighbourhood {
  bool in_front;
  bool behind;
};

/// Asks a leaf at `p` itself, which keeps cusps sharp, unless some of its surfaces run along the
/// face there. All that coincide with the face count as one, so it is asked beyond the outermost.
Neighbourhood classify(const Csg::Leaf& leaf, std::span<const Contact> contacts, glm::dvec3 p,
                       glm::dvec3 normal, double precision) {
  const double step = wide_margin * precision;
  glm::dvec3 probe = p;
  Interval heights;  // Of the coincident surfaces over the face.
  Ray front{};
  Ray back{};
  for (const Contact& contact : contacts) {
    if (!contact.box.contains(p)) continue;
    const auto [distance, across] = contact.surface.project(p);
    const glm::dvec3 foot = p - distance * across;
    const double agreement = glm::dot(across, normal);
    if (contact.side == 0 && std::abs(distance) <= 3 * precision) {
      const double forward = std::copysign(1.0, agreement);
      const double height = -distance * forward;
      if (height > heights.max) front = {foot, forward * across};
      if (height < heights.min) back = {foot, -forward * across};
      heights = {std::min(heights.min, height), std::max(heights.max, height)};
    } else if (std::abs(distance) < step && std::abs(agreement) > tolerance::tangent_cosine) {
      probe = foot + contact.side * step * across;
    }
  }
  if (heights.min > heights.max) {
    const bool inside = leaf.contains(probe);
    return {inside, inside};
  }
  const auto at = [&](double margin) {
    return Neighbourhood{leaf.contains(front.origin + margin * front.direction),
                         leaf.contains(back.origin + margin * back.direction)};
  };
  const Neighbourhood wide = at(step);
  return wide.in_front != wide.behind ? wide : at(narrow_margin * precision);
}

}  // namespace

bool FaceClassifier::survives(const Csg& csg, glm::dvec3 p, glm::dvec3 normal) const {
  IFCSDF_EXPECT(leaf < csg.leaves().size());
  if (csg.leaves().size() == 1) return true;
  const Csg::Leaf& owner = csg.leaves()[leaf];
  const auto neighbourhood_in = [&](std::uint32_t index) {
    return classify(csg.leaves()[index], with_key<Contact>(contacts, &Contact::leaf, index), p,
                    normal, csg.precision());
  };
  bool is_sheet = sheet;
  if (!with_key<Contact>(contacts, &Contact::leaf, leaf).empty()) {
    const auto [in_front, behind] = neighbourhood_in(leaf);
    if (in_front && behind) return false;
    is_sheet = !in_front && !behind;
  }
  // Leaves that contain the point in front, behind, and between: there the earlier of the
  // coinciding faces have been passed, and the later ones have not.
  thread_local std::vector<std::uint32_t> front;
  thread_local std::vector<std::uint32_t> back;
  thread_local std::vector<std::uint32_t> between;
  thread_local std::vector<std::uint32_t> passed;  // Those earlier ones.
  front.clear();
  back.clear();
  between.clear();
  passed.clear();
  bool removed = false;
  const auto ask = [&](std::uint32_t index) {
    if (index == leaf || removed) return;
    const Csg::Leaf& other = csg.leaves()[index];
    const auto [in_front, behind] = neighbourhood_in(index);
    if (in_front) front.push_back(index);
    if (behind) back.push_back(index);
    // Passed from the void into the material, whichever way this face points.
    if ((index < leaf) != owner.negated ? behind : in_front) between.push_back(index);
    if (index < leaf && in_front != behind) passed.push_back(index);
    removed = removed || (other.gate == 0 && in_front == other.negated && behind == other.negated);
  };
  csg.for_each_leaf_near({p, p}, ask, removed);
  if (removed) return false;
  if (is_sheet) {
    if (owner.negated || csg.evaluate(front) || csg.evaluate(back)) return false;
    front.push_back(leaf);
    back.push_back(leaf);
    return csg.evaluate(front) || csg.evaluate(back);
  }
  const auto is_boundary = [&](const std::vector<std::uint32_t>& before,
                               std::vector<std::uint32_t>& after) {
    if (csg.evaluate(before) != owner.negated) return false;
    after.push_back(leaf);
    return csg.evaluate(after) != owner.negated;
  };
  if ((front != back && !is_boundary(front, back)) || !is_boundary(between, between)) return false;
  // Material may begin, end and begin again within one plane, where a cut is filled. Only the first
  // such face stays, or the area there would count twice.
  if (!owner.negated) between.pop_back();
  std::ranges::sort(passed, std::greater{});
  for (std::size_t i = 0; i + 1 < passed.size(); ++i) {
    if (std::erase(between, passed[i]) == 0) between.push_back(passed[i]);
    if (csg.evaluate(between)) return false;
  }
  return true;
}

}  // namespace ifcsdf

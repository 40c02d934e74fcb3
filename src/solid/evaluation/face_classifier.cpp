#include "solid/evaluation/face_classifier.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "base/with_key.h"

namespace ifcsdf {
namespace {

struct Probes {
  glm::dvec3 front;
  glm::dvec3 back;
};

/// Where to ask a leaf about the two sides of the face: at `p` itself, which keeps cusps sharp,
/// unless one of the leaf's surfaces runs along the face there.
Probes probes_for(std::span<const Contact> contacts, glm::dvec3 p, glm::dvec3 normal,
                  double precision) {
  // Just past the precision, so that a probe has left any face that coincides with this one.
  const double step = 1.05 * precision;
  glm::dvec3 probe = p;
  for (const Contact& contact : contacts) {
    if (!contact.box.contains(p)) continue;
    const auto [distance, across] = contact.surface.project(p);
    const glm::dvec3 foot = p - distance * across;
    const double agreement = glm::dot(across, normal);
    if (contact.side == 0 && std::abs(distance) <= 3 * precision) {
      return {foot + std::copysign(step, agreement) * across,
              foot - std::copysign(step, agreement) * across};
    }
    if (std::abs(distance) < step && std::abs(agreement) > tolerance::tangent_cosine) {
      probe = foot + contact.side * step * across;
    }
  }
  return {probe, probe};
}

}  // namespace

bool FaceClassifier::survives(const Csg& csg, glm::dvec3 p, glm::dvec3 normal) const {
  IFCSDF_EXPECT(leaf < csg.leaves().size());
  if (csg.leaves().size() == 1) return true;
  const Csg::Leaf& owner = csg.leaves()[leaf];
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
    const Probes probes =
        probes_for(with_key<Contact>(contacts, &Contact::leaf, index), p, normal, csg.precision());
    const bool in_front = other.contains(probes.front);
    const bool behind = probes.back == probes.front ? in_front : other.contains(probes.back);
    if (in_front) front.push_back(index);
    if (behind) back.push_back(index);
    // Passed from the void into the material, whichever way this face points.
    if ((index < leaf) != owner.negated ? behind : in_front) between.push_back(index);
    if (index < leaf && in_front != behind) passed.push_back(index);
    removed = removed || (other.gate == 0 && in_front == other.negated && behind == other.negated);
  };
  csg.for_each_leaf_near({p, p}, ask, removed);
  if (removed) return false;
  if (sheet) {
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

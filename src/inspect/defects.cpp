#include "inspect/defects.h"

#include <algorithm>
#include <map>

#include "geometry/disjoint_sets.h"
#include "scene/provenance.h"

namespace ifcsdf {
namespace {

bool needs_attention(Condition condition) {
  return condition != Condition::in_place && condition != Condition::not_seen;
}

/// Whether a motion puts all of an element's surfels within its tolerance of where its own does.
bool moves_with(const Analysis& analysis, std::int32_t element, const Motion& motion) {
  const AsBuilt& built = analysis.inspection.elements[element];
  const Fit& fit = analysis.surfaces[element];
  return std::ranges::all_of(fit.matches, [&](const Match& match) {
    const glm::dvec3 centre = analysis.surfels[match.surfel].centre;
    const glm::dvec3 gap = motion.to_design(centre) - fit.motion.to_design(centre);
    return std::abs(glm::dot(gap, glm::dvec3{match.normal})) <= built.tolerance + built.uncertainty;
  });
}

/// Whether two displaced elements touch, and one's shift is the other's along all that both fix.
bool move_together(const Scene& scene, const Inspection& inspection, std::int32_t a,
                   std::int32_t b) {
  const AsBuilt& one = inspection.elements[a];
  const AsBuilt& other = inspection.elements[b];
  const auto differs = [](const AsBuilt& built, glm::dvec3 shift) {
    for (const glm::dvec3& way : built.loose) shift -= glm::dot(shift, way) * way;
    return glm::distance(shift, built.shift) > built.tolerance / 2 + built.uncertainty;
  };
  if (std::min(glm::length(one.shift) - one.tolerance,
               glm::length(other.shift) - other.tolerance) <= 0 ||
      (differs(one, other.shift) && differs(other, one.shift)))
    return false;
  return scene.distance(a, b).distance <= one.tolerance;
}

/// In cubic metres: how far an element is surely out of tolerance, times the area that shows it. A
/// missing one counts as off by the size of an observation.
double gravity(const Scene& scene, const Analysis& analysis, std::int32_t element) {
  const AsBuilt& built = analysis.inspection.elements[element];
  if (built.condition == Condition::missing)
    return scene.area(element) / 2 * std::sqrt(observation_area);
  double volume = 0;
  for (const Match& match : analysis.surfaces[element].matches) {
    const double excess = std::abs(analysis.deviation(match)) - built.tolerance - built.uncertainty;
    volume += std::max(excess, 0.0) * analysis.surfels[match.surfel].area;
  }
  return volume;
}

}  // namespace

void find_defects(const Scene& scene, const std::optional<Motion>& shared, Analysis& analysis) {
  const std::vector<AsBuilt>& elements = analysis.inspection.elements;
  DisjointSets sets{elements.size()};
  std::vector<std::int32_t> amiss;
  std::optional<std::int32_t> with_scan;
  std::map<std::pair<std::string, std::string>, std::int32_t> missing;
  std::vector<Box> moved(elements.size());
  const glm::dvec3 origin = scene.bounds().centre();
  for (std::int32_t e = 0; e < std::ssize(elements); ++e) {
    const Condition condition = elements[e].condition;
    if (!needs_attention(condition)) continue;
    amiss.push_back(e);
    const Element& element = scene.elements()[e];
    if (condition == Condition::missing) {
      sets.join(e,
                missing.try_emplace({element.ifc_class, storey_label(element)}, e).first->second);
    } else if (condition == Condition::displaced && shared && moves_with(analysis, e, *shared)) {
      with_scan = with_scan.value_or(e);
      sets.join(e, *with_scan);
    } else if (condition == Condition::displaced) {
      moved[e] = Box{scene.bounds(e).min - origin, scene.bounds(e).max - origin};
    }
  }
  const Bvh index{moved};
  for (const std::int32_t a : amiss) {
    index.for_each_overlap(moved[a].padded(elements[a].tolerance), [&](std::uint32_t item) {
      const auto b = static_cast<std::int32_t>(item);
      if (sets.find(a) != sets.find(b) && move_together(scene, analysis.inspection, a, b))
        sets.join(a, b);
    });
  }

  std::vector<double> gravities(elements.size());
  std::vector<double> totals(elements.size());
  for (const std::int32_t e : amiss)
    totals[sets.find(e)] += gravities[e] = gravity(scene, analysis, e);
  std::ranges::stable_sort(amiss, std::greater{}, [&](std::int32_t e) {
    return std::tuple{totals[sets.find(e)], -std::int64_t{sets.find(e)}, gravities[e]};
  });
  std::vector<Defect>& defects = analysis.summary.defects = {};
  for (const std::int32_t e : amiss) {
    if (defects.empty() || sets.find(defects.back().elements[0]) != sets.find(e))
      defects.push_back({.moves_with_scan = with_scan && sets.find(*with_scan) == sets.find(e)});
    defects.back().elements.push_back(e);
  }
}

void compare_defects(const Scene& scene, const EarlierReport& earlier, Analysis& analysis) {
  std::vector<bool> is_new(scene.elements().size(), true);
  std::map<std::string_view, std::ptrdiff_t> repeats;
  std::size_t known = 0;
  for (std::int32_t e = 0; e < std::ssize(is_new); ++e) {
    const auto [first, last] = earlier.equal_range(scene.elements()[e].id);
    const std::ptrdiff_t repeat = repeats[scene.elements()[e].id]++;
    if (repeat >= std::distance(first, last)) continue;
    ++known;
    const EarlierElement& then = std::next(first, repeat)->second;
    const AsBuilt& now = analysis.inspection.elements[e];
    is_new[e] = then.condition != now.condition ||
                glm::distance(then.shift, now.shift) > now.tolerance + now.uncertainty;
    if (now.condition == Condition::in_place && needs_attention(then.condition))
      analysis.summary.resolved.push_back(e);
  }
  for (Defect& defect : analysis.summary.defects)
    defect.is_new = std::ranges::any_of(defect.elements, [&](std::int32_t e) { return is_new[e]; });
  if (known == 0) {
    analysis.inspection.warnings.emplace_back(
        "the earlier report has none of this model's elements, so every finding is new");
  }
}

void sum_up_progress(const Scene& scene, Analysis& analysis) {
  Summary& summary = analysis.summary;
  for (std::size_t e = 0; e < scene.elements().size(); ++e) {
    const Element& element = scene.elements()[e];
    const Condition condition = analysis.inspection.elements[e].condition;
    for (BuiltCounts* progress : {&summary.progress, &summary.by_class[element.ifc_class],
                                  &summary.by_storey[storey_label(element)]}) {
      ++(condition == Condition::missing    ? progress->missing
         : condition == Condition::not_seen ? progress->not_seen
                                            : progress->built);
    }
  }
}

}  // namespace ifcsdf

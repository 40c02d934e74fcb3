#include "inspect/verdict.h"

#include "base/rounds.h"
#include "inspect/measurement.h"
#include "inspect/report_state.h"
#include "scan/exposure.h"

namespace ifcsdf {
namespace {

struct Ruling {
  Condition condition;
  const char* reason;
};

constexpr Ruling too_little{Condition::not_seen, "too little of it is in the scan"};

/// Whether an element's surfels cover a fair share of its exposed surface. That alone shows an
/// element whose faces are all flush with others'.
bool is_covered(const Scene& scene, std::int32_t element, const Fit& fit) {
  constexpr std::size_t count = 256;
  double seen = 0;
  for (const Match& match : fit.matches) seen += match.cover == no_element ? match.weight : 0;
  const auto exposed = static_cast<double>(exposed_samples(scene, element, count).size());
  return seen > clear_lead &&
         seen * observation_area > min_fault_share * scene.area(element) * exposed / count;
}

/// Nothing if the element is clearly there.
std::optional<Ruling> ruling_on_presence(const ScanContext& context, std::int32_t element,
                                         const Outcome& outcome, const Measures& measures) {
  const auto& [support, seen_through, within, score] = outcome.evidence;
  if (score < -clear_lead - model_error_share * support) {
    if (!outcome.returns_rays) return {{Condition::not_seen, "the scan has no points on glass"}};
    if (within > seen_through)
      return {{Condition::missing, "the scan shows surface that it would hide"}};
    return {{Condition::missing, context.visibility.has_stations()
                                     ? "the scanner saw through its place"
                                     : "its place is in scanned free space"}};
  }
  if (measures.observations == 0) return {{Condition::not_seen, "none of it is in the scan"}};
  // With the surfels that it shares.
  const double all_support = measures.observations * std::log1p(surface_odds) + score;
  if (all_support <= clear_lead) return too_little;
  if (score > clear_lead + model_error_share * std::max(all_support / 2, support)) return {};
  if (score > -clear_lead && outcome.account.freedom <= Freedom::shift && outcome.is_near &&
      is_covered(context.scene, element, outcome.account.fit))
    return {};
  return {{Condition::not_seen, "its points may as well be of something else"}};
}

/// `lacking` is the observations that show a part of it to be absent.
Ruling ruling_on_place(const Outcome& outcome, const Measures& measures, const AsBuilt& built,
                       double lacking) {
  if (outcome.lead < clear_lead) return {Condition::not_seen, "two places fit it alike"};
  if (built.loose.size() == 3) return too_little;
  const double limit = built.tolerance + built.uncertainty;
  if (measures.bent > limit) return {Condition::deformed, "no rigid move fits it"};
  if (lacking > std::max(clear_lead, min_built_share * (lacking + measures.observations)))
    return {Condition::deformed, "part of it is absent or set back"};
  if (glm::length(built.shift) > limit) return {Condition::displaced, "it fits when it is moved"};
  if (measures.moved > limit) return {Condition::displaced, "it fits when it is turned"};
  if (measures.random_error > std::max(built.tolerance, min_scan_noise))
    return {Condition::not_seen, "the scan is too noisy for its tolerance"};
  const bool is_near_limit = std::max(measures.moved, glm::length(built.shift)) > built.tolerance;
  return {Condition::in_place, is_near_limit ? "it is off by no more than tolerance and uncertainty"
                                             : "its surface is where it was designed"};
}

}  // namespace

void judge(const ScanContext& context, const ReportOptions& options, std::vector<Outcome> outcomes,
           Analysis& analysis) {
  in_rounds(outcomes.size(), 256, options.progress, [&](std::size_t e) {
    Outcome& outcome = outcomes[e];
    AsBuilt& built = analysis.inspection.elements[e];
    const Measures measures =
        measure(outcome.account.fit, outcome.freedom, context.surfels, outcome.sensor, built);
    // Free space that is only inferred is too coarse to show a part of an element.
    const bool shows_gaps = context.visibility.has_stations() && outcome.returns_rays;
    const double lacking =
        outcome.evidence.within + (shows_gaps ? outcome.evidence.seen_through : 0);
    const Ruling ruling =
        ruling_on_presence(context, static_cast<std::int32_t>(e), outcome, measures)
            .value_or(built.points < options.min_points
                          ? too_little
                          : ruling_on_place(outcome, measures, built, lacking));
    if (ruling.condition == Condition::missing || ruling.condition == Condition::not_seen) {
      built = {.tolerance = built.tolerance};
    } else {
      analysis.surfaces[e] = std::move(outcome.account.fit);
    }
    built.condition = ruling.condition;
    built.reason = ruling.reason;
    // On a round surface, what was seen may all face across the shift.
    built.deviation = std::max(built.deviation, glm::length(built.shift));
  });
}

void judge_unplaced(const Scene& scene, const ReportOptions& options, const ReportState& state,
                    Analysis& analysis) {
  for (std::int32_t e = 0; e < std::ssize(state.elements); ++e) {
    const ReportState::ElementState& element = state.elements[e];
    if (element.interior_points < options.min_points || element.distances.points == 0) continue;
    AsBuilt& built = analysis.inspection.elements[e];
    built = {.tolerance = built.tolerance,
             .points = element.distances.points,
             .centre = scene.bounds(e).centre(),
             .deviation = element.distances.deviations(0).p95,
             .reason = "judged by the distances of its nearest points"};
    const bool is_within = built.tolerance == options.tolerance
                               ? 20 * element.distances.within_tolerance >= 19 * built.points
                               : built.deviation <= built.tolerance;
    built.condition = is_within ? Condition::in_place : Condition::deformed;
  }
}

}  // namespace ifcsdf

#include "inspect/inspector.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <map>

#include "base/maths.h"
#include "base/rounds.h"
#include "base/tolerances.h"
#include "geometry/least_squares.h"
#include "ifcsdf/model.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

/// In metres, beyond the tolerance. A ray that went on for this far past a surface passed through
/// it.
constexpr double seen_through_margin = 0.03;

/// A shift must explain this many times what speaks against it.
constexpr double odds_for_shift = 2;

/// A fault of shape must show on this share of what was seen of an element.
constexpr double min_fault_share = 0.05;

/// In voxels. A bend has thirty unknowns, and would follow anything on a smaller surface.
constexpr double min_voxels_for_bend = 300;

/// An element that would have had fewer points is not called missing.
constexpr double min_rays_through = 50;

constexpr std::size_t surface_samples = 512;

/// A shift of an element, and what speaks for it.
struct Hypothesis {
  Fit fit;
  double gain = 0;  ///< The voxels that it explains and nothing else does.
  double rank = 0;
};

struct ElementCase {
  std::optional<ElementFitter> fitter;
  Fit fit;
  std::vector<std::uint8_t> is_exposed;  ///< For each match in the design.
  std::vector<double> bend;              ///< For each match, what no rigid move removes.
  std::vector<Match> out_of_plane;
  std::optional<Hypothesis> best;
  bool is_settled = false;  ///< No further shift is looked for.
  double own_points = 0;    ///< Those that are evidence of it, and not as much of another.
  double rays_through = 0;
};

bool is_all_glass(const Scene& scene, std::int32_t element) {
  const PartCounts parts = count_parts(scene, element);
  return is_a(scene.elements()[element].ifc_class, "IfcPlate") || parts.transparent == parts.all;
}

/// A scanner sees through glass, and through a door that stands open.
bool may_let_rays_through(const Scene& scene, std::int32_t element) {
  const std::string& type = scene.elements()[element].ifc_class;
  return is_a(type, "IfcWindow") || is_a(type, "IfcDoor") || is_a(type, "IfcCurtainWall") ||
         is_all_glass(scene, element) || count_parts(scene, element).transparent > 0;
}

/// Whether it is thinner than a voxel both ways, so that its surfels show no direction.
bool is_thin_rod(const Scene& scene, std::int32_t element) {
  return scene.area(element) < pi * Voxel::size * glm::length(scene.bounds(element).size());
}

class Inspector {
 public:
  Inspector(const Scene& scene, const ReportOptions& options, const Visibility& visibility,
            Analysis& analysis)
      : scene_{scene},
        options_{options},
        visibility_{visibility},
        analysis_{analysis},
        surfels_{analysis.surfels},
        cases_(scene.elements().size()),
        exposed_matches_(surfels_.size()),
        is_taken_(surfels_.size()) {}

  void run() {
    for_each_element([&](std::int32_t e) { match_design(e); });
    explain_by_design();
    for_each_element([&](std::int32_t e) { grow(cases_[e], pool_of(cases_[e])); });
    claim_grown();
    for (int round = 0; round < 3; ++round) {
      for_each_element([&](std::int32_t e) { propose_shift(e); });
      if (!accept_shifts()) break;
    }
    for_each_element([&](std::int32_t e) { weigh(e); });
    const bool glass_returns = does_glass_return();
    for_each_element([&](std::int32_t e) { conclude(e, glass_returns); });
  }

 private:
  template <class Work>
  void for_each_element(const Work& work) {
    in_rounds(cases_.size(), 256, options_.progress,
              [&](std::size_t e) { work(static_cast<std::int32_t>(e)); });
  }

  [[nodiscard]] double tolerance_of(std::int32_t e) const {
    return analysis_.inspection.elements[e].tolerance;
  }

  /// Whether the design's surface at each match is open to the air, and not against another
  /// element.
  [[nodiscard]] std::vector<std::uint8_t> exposure(const Fit& fit) const {
    std::vector<glm::dvec3> lifted;
    lifted.reserve(fit.matches.size());
    for (const Match& match : fit.matches) {
      lifted.push_back(fit.motion.to_design(surfels_[match.surfel].centre) +
                       (tolerance::hidden_surface_gap - match.distance) * glm::dvec3{match.normal});
    }
    std::vector<std::uint8_t> flags = scene_.contains(lifted);
    for (std::uint8_t& flag : flags) flag ^= 1;
    return flags;
  }

  void match_design(std::int32_t e) {
    ElementCase& element = cases_[e];
    const ElementFitter& fitter =
        element.fitter.emplace(scene_, e, surfels_, visibility_, tolerance_of(e), options_.search);
    std::vector<std::uint32_t> close;
    for (std::size_t i = 0; i < fitter.near().size(); ++i) {
      if (std::abs(fitter.near_distances()[i]) <= fitter.gate(surfels_[fitter.near()[i]]))
        close.push_back(fitter.near()[i]);
    }
    element.fit.matches = fitter.match({}, close);
    element.is_exposed = exposure(element.fit);
  }

  /// A surfel where two elements meet in the design shows that one of them is gone. It is of the
  /// one that faces the scanner, or else of the one with more surfels elsewhere.
  void explain_by_design() {
    std::vector<double> support(cases_.size());
    for (std::size_t e = 0; e < cases_.size(); ++e) {
      for (std::size_t i = 0; i < cases_[e].fit.matches.size(); ++i) {
        const std::uint32_t surfel = cases_[e].fit.matches[i].surfel;
        is_taken_[surfel] = true;
        if (cases_[e].is_exposed[i] == 0) continue;
        exposed_matches_[surfel] =
            static_cast<std::uint8_t>(std::min(exposed_matches_[surfel] + 1, 2));
        support[e] += surfels_[surfel].voxels;
      }
    }
    std::map<std::uint32_t, double> best_support;
    for (std::size_t e = 0; e < cases_.size(); ++e) {
      for (const Match& match : cases_[e].fit.matches) {
        if (exposed_matches_[match.surfel] == 0)
          best_support[match.surfel] = std::max(best_support[match.surfel], support[e]);
      }
    }
    for (std::size_t e = 0; e < cases_.size(); ++e) {
      ElementCase& element = cases_[e];
      std::vector<Match> kept;
      for (std::size_t i = 0; i < element.fit.matches.size(); ++i) {
        const Match& match = element.fit.matches[i];
        const bool is_uncovered =
            exposed_matches_[match.surfel] == 0 && surfels_[match.surfel].is_flat() &&
            (visibility_.side(match.surfel) != 0 ||
             (support[e] >= min_evidence && support[e] == best_support[match.surfel]));
        if (element.is_exposed[i] == 0 && !is_uncovered) continue;
        kept.push_back(match);
      }
      element.fit.matches = std::move(kept);
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> free_near(const ElementCase& element) const {
    std::vector<std::uint32_t> free;
    std::ranges::copy_if(element.fitter->near(), std::back_inserter(free),
                         [&](std::uint32_t surfel) { return !is_taken_[surfel]; });
    return free;
  }

  /// The surfels that an element may be fitted to: its own, and those that are nobody's.
  [[nodiscard]] std::vector<std::uint32_t> pool_of(const ElementCase& element) const {
    std::vector<std::uint32_t> own;
    for (const Match& match : element.fit.matches) own.push_back(match.surfel);
    std::vector<std::uint32_t> pool;
    std::ranges::set_union(free_near(element), own, std::back_inserter(pool));
    return pool;
  }

  /// Gives the fit each further freedom in turn, and leaves it rigid.
  static void grow(ElementCase& element, std::span<const std::uint32_t> pool) {
    const ElementFitter& fitter = *element.fitter;
    fitter.refine(element.fit, pool, Freedom::shift);
    fitter.refine(element.fit, pool, Freedom::rigid);
    if (fitter.voxels(element.fit.matches) >= min_voxels_for_bend)
      fitter.refine(element.fit, pool, Freedom::bend);
    fitter.allow_for_curvature(element.fit);
    element.bend = fitter.straighten(element.fit);
  }

  void claim_grown() {
    for (const ElementCase& element : cases_) {
      for (const Match& match : element.fit.matches) is_taken_[match.surfel] = true;
    }
  }

  /// Where faces are flush, a surfel is on both, and tells for neither.
  [[nodiscard]] bool is_shared(std::uint32_t surfel) const { return exposed_matches_[surfel] > 1; }

  /// How many points the moved surface would have had, but for the rays that passed through it.
  [[nodiscard]] double rays_through(std::int32_t e, const Motion& motion) const {
    if (!visibility_.has_stations() || scene_.bounds(e).empty()) return 0;
    const double margin = tolerance_of(e) + seen_through_margin;
    double rays = 0;
    for (const SurfacePoint& sample : scene_.sample(e, surface_samples))
      rays += visibility_.rays_through(motion.to_built(sample.point),
                                       motion.rotation * sample.normal, margin);
    return rays > 0 ? rays * scene_.area(e) / surface_samples : 0;
  }

  [[nodiscard]] double points_of(std::span<const Match> matches) const {
    double points = 0;
    for (const Match& match : matches) points += surfels_[match.surfel].points;
    return points;
  }

  /// Whether the flat surface of these matches runs on past the element's edges, and is nobody's
  /// there. Then they are a piece of something larger, as of the deck above a conduit.
  [[nodiscard]] bool runs_on(const ElementCase& element, const Motion& motion,
                             std::span<const Match> matches) const {
    constexpr double margin = 4 * Voxel::size;
    std::vector<const Surfel*> flat;
    Box box;
    for (const Match& match : matches) {
      if (!surfels_[match.surfel].is_flat()) continue;
      flat.push_back(&surfels_[match.surfel]);
      box.add(flat.back()->centre);
    }
    if (flat.empty()) return false;
    const std::size_t stride = 1 + flat.size() / 200;
    const auto continues = [&](const Surfel& surfel) {
      for (std::size_t i = 0; i < flat.size(); i += stride) {
        const glm::dvec3 offset = surfel.centre - flat[i]->centre;
        if (glm::length(offset) < margin &&
            std::abs(glm::dot(flat[i]->normal, surfel.normal)) >
                tolerance::parallel_surfel_cosine &&
            std::abs(glm::dot(offset, glm::dvec3{surfel.normal})) < tolerance::vote_radius)
          return true;
      }
      return false;
    };
    std::vector<std::uint32_t> beside;
    for (const Surfels::Block& block : surfels_.blocks_in(box.padded(margin))) {
      for (std::uint32_t k = block.first; k < block.last; ++k) {
        if (!is_taken_[k] && surfels_[k].is_flat() &&
            !std::ranges::binary_search(matches, k, {}, &Match::surfel) && continues(surfels_[k]))
          beside.push_back(k);
      }
    }
    double beyond = 0;
    const std::vector<double> distances = element.fitter->distances(motion, beside);
    for (std::size_t i = 0; i < beside.size(); ++i) {
      const Surfel& surfel = surfels_[beside[i]];
      beyond += distances[i] > element.fitter->gate(surfel) ? surfel.voxels : 0;
    }
    return beyond > std::max(min_evidence / 2, element.fitter->voxels(matches) / 6);
  }

  /// Nothing unless the fit stands.
  [[nodiscard]] std::optional<Hypothesis> judge(std::int32_t e, Fit fit) const {
    const ElementCase& element = cases_[e];
    const ElementFitter& fitter = *element.fitter;
    if (glm::length(fit.motion.shift) > options_.search + tolerance_of(e)) return {};
    double gain = 0;
    for (const Match& match : fit.matches)
      gain += is_taken_[match.surfel] ? 0 : surfels_[match.surfel].voxels;
    std::vector<Match> lost;
    std::ranges::set_difference(element.fit.matches, fit.matches, std::back_inserter(lost), {},
                                &Match::surfel, &Match::surfel);
    std::erase_if(lost, [&](const Match& match) { return is_shared(match.surfel); });
    double against = fitter.voxels(lost);
    if (gain < std::max(min_evidence, odds_for_shift * against)) return {};

    const std::vector<double> distances = fitter.distances(fit.motion, fitter.near());
    const bool is_rod = is_thin_rod(scene_, e);
    for (std::size_t i = 0; i < distances.size(); ++i) {
      const Surfel& surfel = surfels_[fitter.near()[i]];
      if (surfel.is_flat() && distances[i] < -1.5 * fitter.gate(surfel)) against += surfel.voxels;
      // In a bank of rods, surfels mix neighbours and match none. They still show a place is
      // filled.
      if (is_rod && !surfel.is_flat() && !is_taken_[fitter.near()[i]] &&
          std::abs(fitter.near_distances()[i]) <= fitter.gate(surfel) &&
          distances[i] > fitter.gate(surfel))
        against += surfel.voxels;
    }
    // Rods run beside others just like them, so clear evidence of one in its place counts double.
    if (is_rod && against >= min_evidence) against *= 2;
    if (gain < odds_for_shift * against) return {};
    if (2 * odds_for_shift * rays_through(e, fit.motion) > points_of(fit.matches)) return {};
    if (runs_on(element, fit.motion, fit.matches)) return {};

    // Of rivals, the likelier is the one whose face was open to view, and which moves less.
    const std::vector<std::uint8_t> is_exposed = exposure(fit);
    double rank = -against;
    for (std::size_t i = 0; i < fit.matches.size(); ++i) {
      if (!is_taken_[fit.matches[i].surfel])
        rank += surfels_[fit.matches[i].surfel].voxels * (is_exposed[i] != 0 ? 1 : 0.5);
    }
    rank *= 1 - 0.1 * glm::length(fit.motion.shift) / (options_.search + tolerance_of(e));
    return Hypothesis{std::move(fit), gain, rank};
  }

  void propose_shift(std::int32_t e) {
    ElementCase& element = cases_[e];
    element.best.reset();
    if (std::exchange(element.is_settled, true)) return;
    const ElementFitter& fitter = *element.fitter;
    const std::vector<std::uint32_t> free = free_near(element);
    double free_voxels = 0;
    for (const std::uint32_t surfel : free) free_voxels += surfels_[surfel].voxels;
    if (free_voxels < min_evidence) return;

    const std::vector<std::uint32_t> pool = pool_of(element);
    const auto consider = [&](glm::dvec3 shift, double slack) {
      Fit fit = fitter.fit_from(shift, pool, slack);
      if (fitter.voxels(fit.matches) < min_evidence) return;
      fitter.refine(fit, pool, Freedom::rigid);
      std::optional<Hypothesis> found = judge(e, std::move(fit));
      if (found && (!element.best || found->rank > element.best->rank))
        element.best = std::move(found);
    };
    for (const auto& [shift, voxels] : fitter.vote(free)) {
      double opposed = 0;
      for (const Match& match : element.fit.matches) {
        const Surfel& surfel = surfels_[match.surfel];
        const double moved = glm::dot(shift - element.fit.motion.shift, glm::dvec3{match.normal});
        if (!is_shared(match.surfel) && std::abs(moved) > fitter.gate(surfel))
          opposed += surfel.voxels;
      }
      if (voxels >= std::max(min_evidence / 2, opposed / 2))
        consider(shift, 2 * tolerance::vote_radius);
    }
    // Round and turned elements have no face that stays parallel, so they are drawn in from afar.
    if (fitter.voxels(element.fit.matches) < free_voxels)
      consider(glm::dvec3{0}, options_.search / 2);
  }

  /// Whether any element lost its surfels to a rival, and may find others.
  bool accept_shifts() {
    std::vector<std::size_t> order;
    for (std::size_t e = 0; e < cases_.size(); ++e) {
      if (cases_[e].best) order.push_back(e);
    }
    std::ranges::stable_sort(order, std::greater{},
                             [&](std::size_t e) { return cases_[e].best->rank; });
    bool any_lost = false;
    for (const std::size_t e : order) {
      ElementCase& element = cases_[e];
      Hypothesis& best = *element.best;
      double left = 0;
      for (const Match& match : best.fit.matches)
        left += is_taken_[match.surfel] ? 0 : surfels_[match.surfel].voxels;
      if (left < 0.8 * best.gain) {
        element.is_settled = false;
        any_lost = true;
        continue;
      }
      for (const Match& match : element.fit.matches)
        is_taken_[match.surfel] = is_shared(match.surfel);
      element.fit = std::move(best.fit);
      grow(element, pool_of(element));
      for (const Match& match : element.fit.matches) is_taken_[match.surfel] = true;
    }
    return any_lost;
  }

  /// The free surfels that are parallel to one face, and too many to be anything but that face.
  /// What lies behind a face cannot be clutter. What stands before it must hide most of it.
  [[nodiscard]] std::vector<Match> out_of_plane(std::int32_t e) const {
    const ElementCase& element = cases_[e];
    const ElementFitter& fitter = *element.fitter;
    std::vector<std::uint32_t> free = free_near(element);
    std::erase_if(free, [&](std::uint32_t surfel) { return !surfels_[surfel].is_flat(); });
    struct Face {
      double in_plane = 0;
      std::array<std::vector<Match>, 2> off;  ///< Behind it, and before it.
    };
    std::map<std::array<int, 3>, Face> faces;
    const auto key_of = [](glm::vec3 normal) {
      const glm::ivec3 way{glm::round(1.45F * normal)};
      return std::array{way.x, way.y, way.z};
    };
    for (const Match& match : fitter.match(element.fit.motion, free, options_.search)) {
      const glm::dvec3 normal = element.fit.motion.rotation * glm::dvec3{match.normal};
      const double cosine = glm::dot(normal, glm::dvec3{surfels_[match.surfel].normal});
      if (std::abs(cosine) > tolerance::parallel_surfel_cosine &&
          visibility_.side(match.surfel) * cosine >= 0 &&
          std::abs(match.distance) > fitter.gate(surfels_[match.surfel]))
        faces[key_of(match.normal)].off[match.distance > 0 ? 1 : 0].push_back(match);
    }
    if (faces.empty()) return {};
    for (const Match& match : element.fit.matches)
      faces[key_of(match.normal)].in_plane += surfels_[match.surfel].voxels;
    std::vector<Match> found;
    for (const auto& [key, face] : faces) {
      const double behind = fitter.voxels(face.off[0]);
      const double before = fitter.voxels(face.off[1]);
      if (behind >= std::max(5 * min_evidence, 2 * min_fault_share * face.in_plane))
        found.insert(found.end(), face.off[0].begin(), face.off[0].end());
      if (before < std::max(5 * min_evidence, 1.5 * face.in_plane)) continue;
      const auto samples = static_cast<double>(
          std::ranges::count(scene_.sample(e, surface_samples), key,
                             [&](const SurfacePoint& sample) { return key_of(sample.normal); }));
      if (samples > 0 && !runs_on(element, element.fit.motion, face.off[1]) &&
          before * square(Voxel::size) >= 0.4 * scene_.area(e) * samples / surface_samples)
        found.insert(found.end(), face.off[1].begin(), face.off[1].end());
    }
    return found;
  }

  void weigh(std::int32_t e) {
    ElementCase& element = cases_[e];
    double shared_points = 0;
    for (const Match& match : element.fit.matches) {
      const Surfel& surfel = surfels_[match.surfel];
      if (!is_shared(match.surfel)) element.own_points += surfel.points;
      if (is_shared(match.surfel) && surfel.is_flat()) shared_points += surfel.points;
    }
    // A flush face is as much evidence of one element as of the other, if there is enough of it.
    if (shared_points >= 10 * min_evidence) element.own_points += shared_points;
    element.rays_through = rays_through(e, element.fit.motion);
    if (element.fitter->voxels(element.fit.matches) >= min_evidence)
      element.out_of_plane = out_of_plane(e);
    if (!element.out_of_plane.empty()) try_bend_through_all(element);
  }

  /// A bow that only its ends tied to the design is one surface with what seemed out of plane.
  void try_bend_through_all(ElementCase& element) const {
    const ElementFitter& fitter = *element.fitter;
    Fit fit = element.fit;
    fit.matches.insert(fit.matches.end(), element.out_of_plane.begin(), element.out_of_plane.end());
    std::ranges::sort(fit.matches, {}, &Match::surfel);
    const double all = fitter.voxels(fit.matches);
    if (all < min_voxels_for_bend) return;
    const std::vector<std::uint32_t> pool = pool_of(element);
    fitter.refine(fit, pool, Freedom::bend);
    if (fitter.voxels(fitter.match(fit.motion, pool)) < 0.95 * all) return;
    element.fit = std::move(fit);
    element.bend = fitter.straighten(element.fit);
    element.out_of_plane.clear();
  }

  /// Most scanners get no return from glass. This one does if most of the panes in view have
  /// points.
  [[nodiscard]] bool does_glass_return() const {
    int balance = 0;
    for (std::int32_t e = 0; e < std::ssize(cases_); ++e) {
      const ElementCase& element = cases_[e];
      if (element.own_points + element.rays_through >= min_rays_through && is_all_glass(scene_, e))
        balance += element.own_points > element.rays_through ? 1 : -1;
    }
    return balance > 0;
  }

  /// A thin rod has no surfels of its own where it lies against a surface. So it may be on any that
  /// runs close along most of its place, as a conduit is on a joist.
  [[nodiscard]] bool may_lie_against_surface(std::int32_t e) const {
    if (!is_thin_rod(scene_, e)) return false;
    const auto has_surfel_close = [&](const SurfacePoint& sample) {
      return std::ranges::any_of(cases_[e].fitter->near(), [&](std::uint32_t surfel) {
        return glm::distance(surfels_[surfel].centre, sample.point) < 2 * Voxel::size;
      });
    };
    const std::vector<SurfacePoint> samples = scene_.sample(e, surface_samples / 8);
    return 2 * std::ranges::count_if(samples, has_surfel_close) > std::ssize(samples);
  }

  [[nodiscard]] Condition condition_of(std::int32_t e, bool glass_returns) const {
    const ElementCase& element = cases_[e];
    const bool lets_through = may_let_rays_through(scene_, e);
    if (element.rays_through >=
        std::max(min_rays_through, (lets_through ? 10 : 5) * element.own_points))
      return visibility_.are_estimated() || (is_all_glass(scene_, e) && !glass_returns) ||
                     may_lie_against_surface(e)
                 ? Condition::not_seen
                 : Condition::missing;
    if (element.own_points < static_cast<double>(options_.min_points)) return Condition::not_seen;

    const double tolerance = tolerance_of(e);
    double moved = 0;
    double bent = 0;
    for (std::size_t i = 0; i < element.fit.matches.size(); ++i) {
      const Match& match = element.fit.matches[i];
      const Surfel& surfel = surfels_[match.surfel];
      const double rigid = glm::dot(surfel.centre - element.fit.motion.to_design(surfel.centre),
                                    glm::dvec3{match.normal});
      moved += std::abs(rigid + element.bend[i]) > tolerance && !is_shared(match.surfel)
                   ? surfel.voxels
                   : 0;
      bent += std::abs(element.bend[i]) > tolerance ? surfel.voxels : 0;
    }
    const double enough =
        std::max(min_evidence, min_fault_share * element.fitter->voxels(element.fit.matches));
    const bool has_gap = !lets_through && element.rays_through >= std::max(10 * min_rays_through,
                                                                           element.own_points / 2);
    if (bent >= enough || !element.out_of_plane.empty() || has_gap) return Condition::deformed;
    const bool is_shifted = glm::length(element.fit.motion.shift) > tolerance;
    return moved >= (is_shifted ? min_evidence : enough) ? Condition::displaced
                                                         : Condition::in_place;
  }

  void conclude(std::int32_t e, bool glass_returns) {
    ElementCase& element = cases_[e];
    AsBuilt& built = analysis_.inspection.elements[e];
    built.condition = condition_of(e, glass_returns);
    if (built.condition == Condition::missing || built.condition == Condition::not_seen) return;
    Analysis::Surface& surface = analysis_.surfaces[e];
    surface = {element.fit.motion, element.fit.matches};
    surface.matches.insert(surface.matches.end(), element.out_of_plane.begin(),
                           element.out_of_plane.end());
    describe(surface, surfels_, built);
    // The fitted surface has no noise, but a surfel that is out of its plane has only its own
    // distance.
    std::vector<double> offsets;
    for (std::size_t i = 0; i < surface.matches.size(); ++i) {
      const double deviation = analysis_.deviation(e, surface.matches[i]);
      if (i >= element.bend.size()) {
        offsets.push_back(std::abs(deviation));
      } else if (surfels_[surface.matches[i].surfel].is_flat() ||
                 surface.matches.size() < min_evidence) {
        built.deviation = std::max(
            built.deviation, std::abs(deviation - surface.matches[i].distance + element.bend[i]));
      }
    }
    std::ranges::sort(offsets);
    if (!offsets.empty()) built.deviation = std::max(built.deviation, offsets[offsets.size() / 2]);
    // On a round surface, the surfels that are flat may all face across the shift.
    if (built.condition == Condition::displaced)
      built.deviation = std::max(built.deviation, glm::length(built.shift));
  }

  const Scene& scene_;
  const ReportOptions& options_;
  const Visibility& visibility_;
  Analysis& analysis_;
  const Surfels& surfels_;
  std::vector<ElementCase> cases_;
  std::vector<std::uint8_t>
      exposed_matches_;  ///< For each surfel, in the design: 0, 1, or 2 for more.
  std::vector<bool> is_taken_;
};

}  // namespace

void inspect_elements(const Scene& scene, const ReportOptions& options,
                      const Visibility& visibility, Analysis& analysis) {
  Inspector{scene, options, visibility, analysis}.run();
}

void describe(const Analysis::Surface& surface, const Surfels& surfels, AsBuilt& built) {
  const Motion& motion = surface.motion;
  LeastSquares directions{3};
  double points = 0;
  double squares = 0;
  for (const Match& match : surface.matches) {
    const Surfel& surfel = surfels[match.surfel];
    const glm::dvec3 normal = motion.rotation * glm::dvec3{match.normal};
    directions.add(std::array{normal.x, normal.y, normal.z}, 0, surfel.voxels);
    points += surfel.points;
    squares += surfel.points * (square(double{match.distance}) + square(surfel.spread(normal)));
  }
  built.points = static_cast<std::uint64_t>(points);
  built.residual = points > 0 ? std::sqrt(squares / points) : 0;
  built.centre = motion.centre + motion.shift;
  built.shift = motion.shift;
  for (const std::vector<double>& loose : directions.solve(min_constraint).loose) {
    const glm::dvec3 direction = built.loose.emplace_back(loose[0], loose[1], loose[2]);
    built.shift -= glm::dot(built.shift, direction) * direction;
  }
  // For small angles the vector part of a quaternion keeps digits that its angle would lose.
  const glm::dquat turn = glm::quat_cast(motion.rotation);
  const glm::dvec3 axis = std::copysign(1.0, turn.w) * glm::dvec3{turn.x, turn.y, turn.z};
  const double sine = glm::length(axis);
  if (sine > 0) built.rotation = axis * (2 * std::asin(std::min(sine, 1.0)) / sine);
}

}  // namespace ifcsdf

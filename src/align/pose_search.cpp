#include "align/pose_search.h"

#include <algorithm>
#include <utility>

#include "base/assert.h"
#include "base/parallel.h"
#include "geometry/least_squares.h"

namespace ifcsdf {
namespace {

/// In metres. Poses that put a scan nearer together are one. A thin partition is thicker.
constexpr double same_pose_tolerance = 0.07;

// Each stage looks at fewer poses, with more surfels.
constexpr std::size_t poses_per_heading = 24;
constexpr std::size_t rough_poses = 96;
constexpr std::size_t finalists = 16;
constexpr std::size_t few_surfels = 500;
constexpr std::size_t some_surfels = 3000;

/// A settled pose is a finalist if it has this share of the best one's score.
constexpr double finalist_share = 0.8;

/// A pose fits if this share does of what faces any one way. In a plant room, about half is not in
/// the model.
constexpr double min_fit = 0.3;

/// In metres. A start may be off by this much.
constexpr double start_reach = 2;

/// The direction near z that most normals are parallel or at right angles to.
glm::dvec3 plumb_line(SurfelSpan surfels) {
  glm::dvec3 up{0, 0, 1};
  for (const double gate : {2 * max_level_tilt, max_level_tilt, max_level_tilt / 2}) {
    LeastSquares equations{2};
    for (const Surfel& surfel : surfels) {
      const glm::dvec3 n = surfel.normal;
      const double cosine = glm::dot(n, up);
      if (std::abs(cosine) < gate) equations.add(std::array{n.x, n.y}, -cosine, 1);
      if (1 - square(cosine) > square(gate)) continue;
      equations.add(std::array{1.0, 0.0}, n.x / cosine - up.x, 1);
      equations.add(std::array{0.0, 1.0}, n.y / cosine - up.y, 1);
    }
    const std::vector<double> step = equations.solve(min_surfels).x;
    up = glm::normalize(up + glm::dvec3{step[0], step[1], 0});
  }
  return up;
}

/// Rotations that may make the scan level. With six degrees of freedom, any of its dominant normals
/// may be the floor's.
std::vector<glm::dmat3> levellings(SurfelSpan surfels, int dof) {
  std::vector<glm::dvec3> ups{plumb_line(surfels)};
  if (dof == 6) {
    ups = dominant_normals(surfels);
    if (ups.size() == 2) ups.push_back(glm::cross(ups[0], ups[1]));
    for (std::size_t i = ups.size(); i-- > 0;) ups.push_back(-ups[i]);
  }
  std::vector<glm::dmat3> rotations;
  rotations.reserve(ups.size());
  for (const glm::dvec3& up : ups)
    rotations.push_back(glm::transpose(Placement::from_axis({}, up).axes));
  return rotations;
}

class PoseSearch {
 public:
  PoseSearch(const Scene& scene, const FaceGrid& grid, const SurfelSample& scan,
             const PoseSearchOptions& options)
      : grid_{grid},
        scan_{scan},
        options_{options},
        few_{scene, scan, few_surfels},
        some_{scene, scan, some_surfels},
        all_{scene, scan, surfels_in_verdict},
        start_{Motion::of_pose({scan.centre})},
        reach_{std::max(2 * grid.cell(), 0.5)} {}

  [[nodiscard]] FoundPoses run() const {
    FoundPoses found{judged(settled(rough()))};
    std::vector<PoseFit>& fits = found.fits;
    if (fits.empty()) return found;
    const auto others =
        std::stable_partition(fits.begin() + 1, fits.end(),
                              [&](const PoseFit& fit) { return !fits[0].clearly_beats(fit); });
    found.alike = others - fits.begin();
    if (options_.has_start && choose_by_start(std::span{fits}.first(found.alike))) found.alike = 1;
    fits[0] = PoseFit{all_, finished(fits[0])};
    return found;
  }

 private:
  [[nodiscard]] std::vector<Motion> rough() const {
    std::vector<FaceGrid::Candidate> candidates;
    for (const glm::dmat3& levelling : levellings(scan_.all, options_.dof)) {
      for (const double heading : grid_.headings(scan_.all, levelling)) {
        const glm::dmat3 turn = Placement::in_plane({}, at_angle(heading)).axes * levelling;
        const std::vector found = grid_.vote(scan_.first(few_surfels), turn, poses_per_heading);
        candidates.insert(candidates.end(), found.begin(), found.end());
      }
    }
    std::ranges::stable_sort(candidates, std::greater{}, &FaceGrid::Candidate::votes);
    std::vector<Motion> motions{start_};
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Motion motion = Motion::of_pose(candidates[i].pose);
      if (i < rough_poses || is_near_start(motion, 2 * start_reach)) motions.push_back(motion);
    }
    return motions;
  }

  [[nodiscard]] bool is_near_start(const Motion& motion, double reach,
                                   std::span<const glm::dvec3> loose = {}) const {
    return options_.has_start && few_.distance(motion, start_, loose) < reach;
  }

  /// The finalists, best first.
  [[nodiscard]] std::vector<Motion> settled(std::span<const Motion> motions) const {
    std::vector<PoseFitter::Rated> rated(motions.size());
    for_each_index(0, motions.size(), [&](std::size_t i) {
      rated[i] =
          few_.settle(motions[i], reach_, options_.dof == 4 ? Freedom::level : Freedom::rigid);
    });
    std::ranges::stable_sort(rated, std::greater{}, &PoseFitter::Rated::score);
    std::vector<Motion> best;
    for (const PoseFitter::Rated& one : rated) {
      const auto is_same = [&](const Motion& other) {
        return few_.distance(one.motion, other) < same_pose_tolerance;
      };
      const bool is_wanted = one.score > finalist_share * rated[0].score &&
                             (best.size() < finalists || is_near_start(one.motion, start_reach));
      if (one.score > 0 && (is_wanted || best.size() < 2) && std::ranges::none_of(best, is_same))
        best.push_back(one.motion);
    }
    return best;
  }

  /// Those that differ, best first.
  [[nodiscard]] std::vector<PoseFit> judged(std::vector<Motion> motions) const {
    std::vector<PoseFit> fits;
    const auto is_known = [&](const Motion& motion) {
      return std::ranges::any_of(fits, [&](const PoseFit& fit) {
        return few_.distance(motion, fit.motion, fit.loose) < same_pose_tolerance;
      });
    };
    // Hill climbing, since votes do not tell a face from one that is a cell away.
    for (double score = -1; !motions.empty();) {
      std::erase_if(motions, is_known);
      std::vector<std::optional<PoseFit>> polished(motions.size());
      for_each_index(0, motions.size(), [&](std::size_t i) {
        polished[i].emplace(all_, some_.polish(motions[i], aligned_surface, Freedom::rigid));
      });
      std::vector<PoseFit> both = std::exchange(fits, {});
      for (std::optional<PoseFit>& fit : polished) {
        if (fit) both.push_back(std::move(*fit));
      }
      std::ranges::stable_sort(both, std::greater{}, &PoseFit::score);
      for (PoseFit& fit : both) {
        if (!is_known(fit.motion)) fits.push_back(std::move(fit));
      }
      if (std::exchange(score, fits[0].score) == fits[0].score) break;
      motions = some_.neighbours(fits[0].motion, reach_);
    }
    for (std::size_t i = 1; i < fits.size(); ++i) {
      if (fits[i].clearly_beats(fits[0])) std::rotate(&fits[0], &fits[i], &fits[i] + 1);
    }
    return fits;
  }

  /// Puts first the pose that is much the nearest to the start, if there is one.
  [[nodiscard]] bool choose_by_start(std::span<PoseFit> alike) const {
    const auto gap = [&](const PoseFit& fit) {
      return few_.distance(fit.motion, start_, fit.loose);
    };
    const auto nearest = std::ranges::min_element(alike, {}, gap);
    const auto is_near = [&](const PoseFit& fit) { return gap(fit) <= 2 * gap(*nearest); };
    if (gap(*nearest) > start_reach || std::ranges::count_if(alike, is_near) > 1) return false;
    std::rotate(alike.begin(), nearest, nearest + 1);
    return true;
  }

  /// With all surfels, level unless the tilt shows above the noise, and at the start along loose
  /// directions.
  [[nodiscard]] Motion finished(const PoseFit& fit) const {
    Motion motion = all_.polish(fit.motion, aligned_surface / 2, Freedom::rigid);
    if (options_.dof == 4) {
      Placement pose = motion.pose();
      pose.axes = Placement::in_plane({}, glm::dvec2{pose.axes[0]}).axes;
      if (few_.distance(motion, Motion::of_pose(pose)) < std::max(scan_.noise / 2, fit.rms / 2))
        motion = all_.polish(Motion::of_pose(pose), aligned_surface / 2, Freedom::level);
    }
    if (!is_near_start(motion, start_reach, fit.loose)) return motion;
    Placement pose = motion.pose();
    for (const glm::dvec3& way : fit.loose)
      pose.origin += glm::dot(scan_.centre - pose.origin, way) * way;
    return Motion::of_pose(pose);
  }

  const FaceGrid& grid_;
  const SurfelSample& scan_;
  const PoseSearchOptions& options_;
  PoseFitter few_;
  PoseFitter some_;
  PoseFitter all_;
  Motion start_;
  double reach_;  ///< In metres. A rough pose may be off by this much.
};

}  // namespace

bool FoundPoses::any_fits() const {
  return !fits.empty() && fits[0].weakest_share >= min_fit && fits[0].loose.size() < 2 &&
         (alike == 1 || is_good());
}

FoundPoses find_poses(const Scene& scene, const FaceGrid& grid, const SurfelSample& scan,
                      const PoseSearchOptions& options) {
  IFCSDF_EXPECT(options.dof == 4 || options.dof == 6);
  if (scan.all.size() < min_surfels) return {};
  return PoseSearch{scene, grid, scan, options}.run();
}

}  // namespace ifcsdf

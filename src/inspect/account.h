// An account of an element is a way that it may have been built: in place, moved, or bent. Its
// score is its log-likelihood ratio against the element being absent, in nats:
//
//   score = support - conflict - cost
//
// Support is the sensor model's score for the surfels that lie on the element and on no other.
// Conflict is surface that was seen through, and scanned surface within the element or under it.
// The cost is that of the account's parameters.
#pragma once

#include "align/solver.h"
#include "scan/visibility.h"

namespace ifcsdf {

/// An account wins clearly if it leads by this many nats, which are odds of about 150 to 1. No
/// model is exact, so it must also lead by this share of the evidence that is in dispute.
inline constexpr double clear_lead = 5;
inline constexpr double model_error_share = 0.2;

/// An element is partly built, and not absent, if more than this share of what shows of it is
/// there.
inline constexpr double min_built_share = 0.25;

/// A direction is minor if it has less than this share of the surface that faces the main one, as
/// the reveals of a wall have. A detail that is drawn wrongly would move an element along it, so
/// only a vote does, and must beat what clutter gets by chance.
inline constexpr double minor_share = 0.1;

/// Two surfaces in one place give no more points than one. So a surfel is no gain if a rival
/// explains it even half as well.
[[nodiscard]] inline double gain_over(double score, double rival) {
  return std::max(score - 2 * rival, 0.0);
}

/// For each surfel, the two elements that explain it best.
class Claims {
 public:
  struct Claim {
    std::int32_t element = no_element;
    float score = 0;
    bool is_buried = false;
  };

  /// `scores` are those of the elements' accounts so far.
  Claims(const Surfels& surfels, std::vector<double> scores)
      : surfels_{surfels},
        scores_{std::move(scores)},
        claims_(surfels.size()),
        explained_(surfels.segment_areas().size()) {}

  void add(std::uint32_t surfel, Claim claim);

  [[nodiscard]] const Claim& rival(std::uint32_t surfel, std::int32_t element) const {
    return claims_[surfel][claims_[surfel][0].element == element ? 1 : 0];
  }

  /// An absent element lays bare what it would have covered.
  [[nodiscard]] bool is_buried(const Match& match) const {
    return match.cover != no_element && scores_[match.cover] >= -clear_lead;
  }

  [[nodiscard]] bool is_explained(std::uint32_t surfel) const {
    return claims_[surfel][0].score > explained_score;
  }

  /// From 0 to 1: how far a segment is of the model, once so many more square metres of it are
  /// explained. A small piece of one that stays clutter is no gain.
  [[nodiscard]] double share(std::uint32_t segment, double more) const {
    if (segment == Surfel::no_segment) return 1;
    return std::min(
        (explained_[segment] + more) / surfels_.segment_areas()[segment] / min_built_share, 1.0);
  }

  /// A surfel with a higher score is likelier of the element than clutter: log 2.
  static constexpr float explained_score = 0.693F;

 private:
  const Surfels& surfels_;
  std::vector<double> scores_;
  std::vector<std::array<Claim, 2>> claims_;
  std::vector<double> explained_;
};

struct Account {
  Fit fit{};
  std::optional<Freedom> freedom{};  ///< Nothing if it is exactly as designed.

  std::vector<std::uint32_t> inside{};  ///< Surfels.
  std::vector<std::uint32_t> under{};   ///< Those that it would lie against, face to face.
  double seen_through = 0;              ///< In observations.
  double chance = 0;  ///< In nats, the support that clutter alone might have given its shift.
};

struct Evidence {
  double support = 0;
  double seen_through = 0;  ///< In observations, as is the next.
  double within = 0;
  double score = 0;
};

/// What all elements are held against.
struct ScanContext {
  const Scene& scene;
  const Surfels& surfels;
  const Visibility& visibility;
  double search;
};

/// One element, and the surfels near it.
class Subject {
 public:
  /// A surfel, and how many observations it stands for.
  struct Weighted {
    std::uint32_t surfel;
    float weight;
  };

  Subject(const ScanContext& context, std::int32_t element, double tolerance, Sensor sensor);

  /// The share of its surface that returns rays. Only that much of what is seen through counts
  /// against it, and only that much of another surface can be its own.
  void set_return_rate(double rate) { return_rate_ = rate; }

  /// With every surfel near it, and with free space.
  [[nodiscard]] Account account_for(const Motion& motion, std::optional<Freedom> freedom) const;

  [[nodiscard]] Evidence weigh(const Account& account, const Claims& claims) const;

  /// Accounts that may beat this one.
  [[nodiscard]] std::vector<Account> alternatives(const Account& account,
                                                  const Claims& claims) const;

  /// A surfel's centre lies inside a round surface, which would draw the element away from the
  /// scanner. This gives each match the mean distance of its points instead.
  void allow_for_curvature(Fit& fit) const;

  [[nodiscard]] const Sensor& sensor() const { return sensor_; }

  /// In metres. What is farther than this from a surface is surely somewhere else.
  [[nodiscard]] double margin() const {
    return tolerance_ + outlier_deviations * sensor_.deviation;
  }

 private:
  friend class AccountSearch;

  [[nodiscard]] std::vector<Weighted> surfels_near() const;

  /// Without free space. The matches reach as far as `sensor` gives them any odds.
  [[nodiscard]] Account match(const Motion& motion, std::span<const Weighted> pool,
                              const Sensor& sensor) const;

  [[nodiscard]] double cost(const Account& account, double support) const;

  const ScanContext& context_;
  std::int32_t element_;
  double tolerance_;
  Sensor sensor_;
  double return_rate_ = 1;
  std::vector<Surfels::Range> blocks_;  ///< Those within the search distance.
  std::optional<Scene> field_;          ///< The element alone, if there are any.
};

}  // namespace ifcsdf

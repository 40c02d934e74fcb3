#include "inspect/competition.h"

#include <algorithm>
#include <map>

#include "base/assert.h"
#include "base/rounds.h"
#include "ifcsdf/model.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

constexpr int max_rounds = 3;

/// The share of a window, or of anything else with glass in it, that is taken to be opaque.
constexpr double glazed_return_rate = 0.1;

enum class Glazing : std::uint8_t { none, some, all };

Glazing glazing_of(const Scene& scene, std::int32_t element) {
  const std::string& type = scene.elements()[element].ifc_class;
  const PartCounts parts = count_parts(scene, element);
  if (is_a(type, "IfcPlate") || parts.transparent == parts.all) return Glazing::all;
  const bool has_glass =
      parts.transparent > 0 || is_a(type, "IfcWindow") || is_a(type, "IfcCurtainWall");
  return has_glass ? Glazing::some : Glazing::none;
}

struct Competitor {
  std::optional<Subject> subject;
  std::vector<Account> accounts;      ///< The first is the one that it holds.
  Evidence evidence;                  ///< Of that.
  std::optional<double> searched_at;  ///< The score when it last looked for others.
  double gain = 0;
  Glazing glazing = Glazing::none;
  bool returns_rays = true;

  [[nodiscard]] bool is_absent() const { return evidence.score < -clear_lead; }
};

class Competition {
 public:
  Competition(const ScanContext& context, const ReportOptions& options,
              std::span<const double> tolerances)
      : context_{context}, options_{options}, competitors_(tolerances.size()) {
    for_each([&](Competitor& one, std::int32_t e) {
      one.glazing = glazing_of(context.scene, e);
      const Subject& subject = one.subject.emplace(
          context, e, tolerances[e],
          Sensor::of(context.surfels, std::min(tolerances[e], options.tolerance)));
      one.accounts.push_back(subject.account_for({}, {}));
    });
  }

  [[nodiscard]] std::vector<Outcome> run() {
    settle();
    estimate_return_rates();
    for (int round = 0; round < max_rounds; ++round) {
      settle();
      for_each([&](Competitor& one, std::int32_t) { search(one); });
      if (!take_gains()) break;
    }
    settle();
    std::vector<Outcome> outcomes(competitors_.size());
    for_each([&](Competitor& one, std::int32_t e) {
      outcomes[e] = outcome_of(one);
      outcomes[e].returns_rays = one.returns_rays;
    });
    return outcomes;
  }

 private:
  template <class Work>
  void for_each(const Work& work) {
    in_rounds(competitors_.size(), 256, options_.progress,
              [&](std::size_t e) { work(competitors_[e], static_cast<std::int32_t>(e)); });
  }

  void claim(const Competitor& one) {
    for (const Match& match : one.accounts[0].fit.matches) {
      const double score = match.score(context_.surfels.all(), one.subject->sensor());
      claims_->add(match.surfel,
                   {match.element, static_cast<float>(score), claims_->is_buried(match)});
    }
  }

  /// Makes the claims anew, and weighs each element against them.
  void settle() {
    std::vector<double> scores;
    scores.reserve(competitors_.size());
    for (const Competitor& one : competitors_) scores.push_back(one.evidence.score);
    claims_.emplace(context_.surfels, std::move(scores));
    for (const Competitor& one : competitors_) {
      if (!one.is_absent()) claim(one);
    }
    for_each([&](Competitor& one, std::int32_t) {
      one.evidence = one.subject->weigh(one.accounts[0], *claims_);
    });
  }

  /// The index of its best account, and that one's score.
  [[nodiscard]] std::pair<std::size_t, double> best_of(const Competitor& one) const {
    std::pair<std::size_t, double> best{0, -infinity};
    for (std::size_t i = 0; i < one.accounts.size(); ++i) {
      const auto [support, seen_through, within, score] =
          one.subject->weigh(one.accounts[i], *claims_);
      // One that explains nothing would only hide the element.
      if (score > best.second && (score > -model_error_share * support || !one.accounts[i].freedom))
        best = {i, score};
    }
    return best;
  }

  void search(Competitor& one) const {
    if (!one.searched_at || std::abs(*one.searched_at - one.evidence.score) >
                                clear_lead + std::abs(*one.searched_at) / 10) {
      one.searched_at = one.evidence.score;
      for (Account& account : one.subject->alternatives(one.accounts[0], *claims_))
        one.accounts.push_back(std::move(account));
    }
    one.gain = one.accounts.size() > 1 ? std::abs(best_of(one).second - one.evidence.score) : 0;
  }

  /// Whether any element changed its account. One that was absent gains only what is above that.
  bool take_gains() {
    std::vector<Competitor*> order;
    for (Competitor& one : competitors_) {
      if (one.gain > 0) order.push_back(&one);
    }
    std::ranges::stable_sort(order, std::greater{}, [](const Competitor* one) {
      return one->gain + std::min(one->evidence.score, 0.0);
    });
    for (Competitor* one : order) {
      const auto [best, score] = best_of(*one);
      if (best == 0) continue;
      std::swap(one->accounts[0], one->accounts[best]);
      one->searched_at = one->evidence.score = score;
      if (!one->is_absent()) claim(*one);
    }
    return !order.empty();
  }

  /// Most scanners get no return from glass. An element's glass returns rays if most others of its
  /// class that are in view have points.
  void estimate_return_rates() {
    const auto vote = [](const Competitor& one) {
      return one.glazing == Glazing::none      ? 0
             : one.is_absent()                 ? -1
             : one.evidence.score > clear_lead ? 1
                                               : 0;
    };
    const std::span elements = context_.scene.elements();
    std::map<std::string_view, int> balances;
    for (std::size_t e = 0; e < elements.size(); ++e)
      balances[elements[e].ifc_class] += vote(competitors_[e]);
    for (std::size_t e = 0; e < elements.size(); ++e) {
      Competitor& one = competitors_[e];
      if (one.glazing == Glazing::none || balances[elements[e].ifc_class] > vote(one)) continue;
      one.returns_rays = one.glazing == Glazing::some;
      one.subject->set_return_rate(glazed_return_rate);
      one.evidence = one.subject->weigh(one.accounts[0], *claims_);
    }
  }

  /// In nats, from the surfels that one fit explains and neither the other fit nor a rival does.
  [[nodiscard]] double support_beyond(const Fit& fit, const Fit& other,
                                      const Sensor& sensor) const {
    const std::span surfels = context_.surfels.all();
    double support = 0;
    for (const Match& match : fit.matches) {
      double rival = claims_->rival(match.surfel, match.element).score;
      const auto there = std::ranges::lower_bound(other.matches, match.surfel, {}, &Match::surfel);
      if (there != other.matches.end() && there->surfel == match.surfel)
        rival = std::max(rival, there->score(surfels, sensor));
      support += match.weight * gain_over(match.score(surfels, sensor), rival);
    }
    return support;
  }

  [[nodiscard]] Outcome outcome_of(Competitor& one) const {
    IFCSDF_EXPECT(!one.accounts.empty());
    const Subject& subject = *one.subject;
    std::swap(one.accounts[0], one.accounts[best_of(one).first]);
    one.evidence = subject.weigh(one.accounts[0], *claims_);
    Outcome outcome{std::move(one.accounts[0]), one.evidence, subject.sensor()};
    outcome.freedom = outcome.account.freedom.value_or(Freedom::shift);
    Fit& fit = outcome.account.fit;
    outcome.is_near =
        glm::length(fit.motion.shift) <= outlier_deviations * outcome.sensor.deviation;
    const std::span surfels = context_.surfels.all();
    const Sensor& sensor = subject.sensor();
    for (const Account& other : std::span{one.accounts}.subspan(1)) {
      const glm::dvec3 at = (outcome.account.freedom ? fit : other.fit).motion.centre;
      if (glm::distance(other.fit.motion.to_design(at), fit.motion.to_design(at)) <
          outlier_deviations * sensor.deviation)
        continue;
      const double disputed =
          support_beyond(fit, other.fit, sensor) + support_beyond(other.fit, fit, sensor);
      outcome.lead =
          std::min(outcome.lead, one.evidence.score - subject.weigh(other, *claims_).score -
                                     model_error_share * disputed);
    }
    std::erase_if(fit.matches, [&](const Match& match) {
      const Claims::Claim& rival = claims_->rival(match.surfel, match.element);
      const bool is_buried = claims_->is_buried(match);
      const double needed = is_buried == rival.is_buried ? 0.75 : is_buried ? 2 : 0.5;
      return rival.score > Claims::explained_score &&
             match.score(surfels, sensor) < needed * rival.score;
    });
    for (Match& match : fit.matches)
      match.cover = claims_->is_buried(match) ? match.cover : no_element;
    subject.allow_for_curvature(fit);
    one.accounts = {};
    return outcome;
  }

  const ScanContext& context_;
  const ReportOptions& options_;
  std::vector<Competitor> competitors_;
  std::optional<Claims> claims_;
};

}  // namespace

std::vector<Outcome> compete(const ScanContext& context, const ReportOptions& options,
                             std::span<const double> tolerances) {
  IFCSDF_EXPECT(tolerances.size() == context.scene.elements().size());
  return Competition{context, options, tolerances}.run();
}

}  // namespace ifcsdf

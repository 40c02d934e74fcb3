#include "report/clashes/clash_topics.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.h"
#include "report/clashes/clash_picture.h"
#include "report/clashes/clash_wording.h"
#include "report/framing.h"
#include "report/prose.h"

namespace ifcsdf::report {
namespace {

std::string identity_of_topic(const std::string& cause) { return "clash " + cause; }

Topic open_topic(const ClashReview& review, const ClashGroup& group) {
  const Clash& worst = review.clashes[group.clashes[0]];
  const ClashView view{review.scene, worst, group.counterparts[0].moving};
  Topic topic{.identity = identity_of_topic(group.cause.id),
              .type = "Clash",
              .title = describe_group(review, group),
              .text = "",
              .labels = {std::string{to_string(worst.kind)}},
              .elements = {},
              .camera = view.camera(),
              .section = view.section()};
  for (const ClashGroup::Counterpart& counterpart : group.counterparts) {
    const Clash& clash = review.clashes[counterpart.clashes[0]];
    topic.text +=
        fmt::format("{}{}. {}\n", review.count_new(counterpart.clashes) > 0 ? "New: " : "",
                    describe_clash(review, counterpart), clash_details(review.scene, clash));
  }
  topic.text += "North is the model's +y, and east is its +x.";
  std::set<std::int32_t> selected;
  for (const std::size_t index : group.clashes) {
    for (const std::int32_t element : {review.clashes[index].a, review.clashes[index].b}) {
      if (selected.insert(element).second) topic.elements.push_back(element);
    }
  }
  if (review.changes) {
    const std::size_t added = review.count_new(group.clashes);
    topic.labels.emplace_back(added > 0 ? "new" : "open");
    if (added < group.clashes.size()) topic.status = TopicStatus::still_open;
  }
  return topic;
}

/// What has become of an earlier group.
struct EarlierGroup {
  std::vector<const EarlierClash*> resolved;
  std::vector<std::pair<const EarlierClash*, std::size_t>> open;  ///< With their indices now.
  bool is_checked = true;
};

std::map<std::string, EarlierGroup> earlier_groups(const ClashChanges& changes) {
  std::map<std::string, EarlierGroup> groups;
  for (const EarlierClash& pair : changes.resolved) {
    // A report of an earlier release names no causes.
    if (!pair.is_related)
      groups[pair.cause.empty() ? pair.sides[0].id : pair.cause].resolved.push_back(&pair);
  }
  for (std::size_t i = 0; i < changes.earlier.size(); ++i) {
    const std::optional<EarlierClash>& pair = changes.earlier[i];
    if (pair && !pair->cause.empty()) groups[pair->cause].open.emplace_back(&*pair, i);
  }
  for (const EarlierClash& pair : changes.not_checked) {
    if (!pair.cause.empty()) groups[pair.cause].is_checked = false;
  }
  return groups;
}

std::string resolved_lines(const EarlierGroup& group) {
  std::string text;
  for (const EarlierClash* pair : group.resolved)
    text += fmt::format("\nResolved: {}.", describe_earlier(*pair));
  return text;
}

using ElementsById = std::multimap<std::string, std::int32_t>;

Topic closed_topic(const ClashReview& review, const ElementsById& elements,
                   const std::string& cause, const EarlierGroup& group) {
  const bool is_resolved = group.open.empty();
  const EarlierClash& first = *(is_resolved ? group.resolved[0] : group.open[0].first);
  const Box box = Box{first.place, first.place}.padded(1);
  Topic topic{.identity = identity_of_topic(cause),
              .type = "Clash",
              .title = (is_resolved ? "Resolved: " : "Regrouped: ") + describe_earlier(first),
              .text = resolved_lines(group),
              .labels = {is_resolved ? "resolved" : "regrouped"},
              .elements = {},
              .camera = camera_framing(box, glm::normalize(glm::dvec3{0.4, -0.8, 0.5})),
              .status = TopicStatus::closed};
  topic.section = section_before(box, topic.camera);
  for (const auto& [pair, index] : group.open) {
    const std::optional<std::size_t> now = review.group_of[index];
    topic.text += fmt::format(
        "\nStill open: {}. {}", describe_earlier(*pair),
        now ? fmt::format("It is now in topic {}.", *now + 1) : "The two are now related.");
  }
  for (const EarlierClash::Side& side : first.sides) {
    if (const auto found = elements.find(side.id); found != elements.end())
      topic.elements.push_back(found->second);
  }
  return topic;
}

}  // namespace

std::vector<Topic> clash_topics(ClashReview& review) {
  std::map<std::string, EarlierGroup> earlier;
  if (review.changes) earlier = earlier_groups(*review.changes);
  const std::vector<std::vector<std::uint8_t>>& close_ups = review.close_ups();
  std::vector<Topic> topics;
  for (const ClashGroup& group : review.groups) {
    poll_interrupt();
    Topic topic = open_topic(review, group);
    if (const auto then = earlier.extract(group.cause.id)) {
      topic.text += resolved_lines(then.mapped());
      topic.status = TopicStatus::still_open;
    }
    if (topics.size() < close_ups.size()) {
      topic.snapshot = close_ups[topics.size()];
    } else {
      topic.text += fmt::format("\nOnly the worst {} topics have a snapshot.", close_ups.size());
    }
    topics.push_back(std::move(topic));
  }
  ElementsById elements;
  for (std::int32_t i = 0; i < std::ssize(review.scene.elements()); ++i)
    elements.emplace(lasting_id(review.scene, i), i);
  for (const auto& [cause, group] : earlier) {
    if (group.is_checked) topics.push_back(closed_topic(review, elements, cause, group));
  }
  return topics;
}

}  // namespace ifcsdf::report

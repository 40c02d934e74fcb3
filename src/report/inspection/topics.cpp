#include "report/inspection/topics.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.h"
#include "base/words.h"
#include "report/framing.h"
#include "report/inspection/sections.h"
#include "report/inspection/wording.h"
#include "report/prose.h"

namespace ifcsdf::report {
namespace {

constexpr std::size_t max_snapshots = 100;

/// The metres of its surroundings that a viewpoint shows around an element.
constexpr double viewpoint_margin = 0.2;

/// From a little beside and above the face that shows its condition.
Camera viewpoint(const Report& report, std::int32_t element) {
  const glm::dvec3 normal = telling_place(report, element).normal;
  const glm::dvec3 aside = std::abs(normal.z) > 0.5 ? glm::dvec3{0.4, -0.7, 0}
                                                    : 0.4 * glm::dvec3{-normal.y, normal.x, 1};
  return camera_framing(report.scene().bounds(element).padded(viewpoint_margin),
                        glm::normalize(normal + aside));
}

}  // namespace

std::vector<Topic> topics_of(const Report& report) {
  const Analysis& analysis = Analysis::of(report);
  const std::vector<Defect>& defects = analysis.summary.defects;
  const Sections sections{report};
  std::vector<Topic> topics;
  for (const Defect& defect : defects) {
    poll_interrupt();
    const std::int32_t first = defect.elements[0];
    std::vector<std::string> ids(defect.elements.size());
    std::ranges::transform(defect.elements, ids.begin(),
                           [&](std::int32_t index) { return lasting_id(report.scene(), index); });
    std::ranges::sort(ids);
    Topic topic{
        .identity = "deviation " + joined(ids, " "),
        .type = "Issue",
        .title = describe_defect(report, defect),
        .text = defect_details(report, defect) + " North is the model's +y, and east is its +x.",
        .labels = {std::string{to_string(analysis.inspection.elements[first].condition)}},
        .elements = defect.elements,
        .camera = viewpoint(report, first)};
    topic.section = section_before(report.scene().bounds(first), topic.camera);
    for (const std::string& warning : analysis.inspection.warnings)
      topic.text += " Warning: " + warning + '.';
    if (topics.size() < max_snapshots) {
      topic.snapshot = sections.draw(first).png();
    } else {
      topic.text += fmt::format(" Only {} of the worst findings have a snapshot.", max_snapshots);
    }
    topics.push_back(std::move(topic));
    if (report.options().progress)
      report.options().progress(static_cast<double>(topics.size()) /
                                static_cast<double>(defects.size()));
  }
  return topics;
}

}  // namespace ifcsdf::report

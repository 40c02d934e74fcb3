#include "report/inspection/topics.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/interruption.h"
#include "inspect/analysis.h"
#include "report/framing.h"
#include "report/inspection/close_up.h"
#include "report/inspection/wording.h"

namespace ifcsdf::report {
namespace {

constexpr std::size_t max_snapshots = 100;

}  // namespace

std::vector<Topic> topics_of(const Report& report) {
  const Inspection& inspection = current_inspection(report);
  const std::vector<std::int32_t> order = worst_first(inspection);
  const std::vector<std::size_t> pictured = worst_few(inspection, max_snapshots);
  std::vector<Topic> topics;
  for (std::size_t place = 0; place < order.size(); ++place) {
    poll_interrupt();
    const std::int32_t index = order[place];
    const Element& element = report.scene().elements()[index];
    const AsBuilt& built = inspection.elements[index];
    Topic topic{
        .title = describe_finding(element, built),
        .text = finding_details(element, built) + " North is the model's +y, and east is its +x.",
        .label = std::string{to_string(built.condition)},
        .ids = {},
        .camera = close_up_camera(report, index)};
    if (!element.id.empty()) topic.ids.push_back(element.id);
    topic.section = section_before(report.scene().bounds(index), topic.camera);
    for (const std::string& warning : inspection.warnings)
      topic.text += " Warning: " + warning + '.';
    if (std::ranges::binary_search(pictured, place)) {
      topic.snapshot = close_up(report, index, topic.camera).png();
    } else {
      topic.text += fmt::format(" Only {} of the worst findings have a snapshot.", max_snapshots);
      if (report.options().progress)
        report.options().progress(static_cast<double>(place + 1) /
                                  static_cast<double>(order.size()));
    }
    topics.push_back(std::move(topic));
  }
  return topics;
}

}  // namespace ifcsdf::report

#include "report/clashes/clash_format.h"

#include <fmt/format.h>

#include "base/interruption.h"
#include "base/output_file.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "points/element_table.h"
#include "points/text/csv.h"
#include "points/text/numbers.h"
#include "report/bcf.h"
#include "report/clashes/clash_page.h"
#include "report/clashes/clash_picture.h"
#include "report/clashes/clash_wording.h"
#include "report/extensions.h"
#include "report/framing.h"
#include "report/json.h"
#include "scene/element_queries.h"
#include "scene/usable_range.h"

namespace ifcsdf::report {
namespace {

std::string clash_table(const Scene& scene, std::span<const Clash> clashes,
                        std::vector<points::Field> fields) {
  const bool has_files = has_several_files(scene.elements());
  // The elements' own columns are not repeated.
  std::erase_if(fields, [&](const points::Field& field) {
    return field.key == "class" || field.key == "name" || (has_files && field.key == "file");
  });
  std::string table = fmt::format(
      "a,b,distance,kind,ax,ay,az,bx,by,bz,a_class,b_class,a_name,b_name,a_status,b_status,"
      "lower_bound{},move,move_x,move_y,move_z,relation",
      has_files ? ",a_file,b_file" : "");
  for (const points::Field& field : fields) {
    for (const char* side : {"a_", "b_"}) points::append_cell(table += ',', side + field.key);
  }
  table += '\n';
  const auto add_length = [&](double value) {
    points::append_length(table, value);
    table += ',';
  };
  for (const Clash& clash : clashes) {
    const auto add_both = [&](const auto& text_of) {
      for (const std::int32_t element : {clash.a, clash.b}) {
        points::append_cell(table, std::invoke(text_of, scene.elements()[element]));
        table += ',';
      }
    };
    add_both(&Element::id);
    add_length(clash.distance);
    table.append(to_string(clash.kind)) += ',';
    for (const glm::dvec3& point : {clash.point_a, clash.point_b}) {
      for (int axis = 0; axis < 3; ++axis) add_length(point[axis]);
    }
    add_both(&Element::ifc_class);
    add_both(&Element::name);
    add_both([](const Element& element) { return to_string(element.status); });
    add_length(clash.lower_bound);
    if (has_files) add_both(points::file_name);
    add_length(glm::length(clash.move));
    for (int axis = 0; axis < 3; ++axis) add_length(clash.move[axis]);
    table.append(to_string(clash.relation)) += ',';
    for (const points::Field& field : fields) {
      for (const std::int32_t element : {clash.a, clash.b}) {
        points::append_value_cell(table, field.of(element));
        table += ',';
      }
    }
    table.back() = '\n';
  }
  return table;
}

std::vector<Topic> clash_topics(const Scene& scene, std::span<const Clash> clashes,
                                const std::function<void(double)>& progress) {
  constexpr std::size_t most_pictured = 200;
  std::vector<Topic> topics;
  for (const Clash& clash : clashes) {
    poll_interrupt();
    const ClashView view{scene, clash};
    Topic topic{.title = describe_clash(scene, clash),
                .text = clash_details(scene, clash),
                .label = std::string{to_string(clash.kind)},
                .ids = {scene.elements()[clash.a].id, scene.elements()[clash.b].id},
                .camera = view.camera(),
                .section = section_before(view.box(), view.camera())};
    std::erase(topic.ids, "");
    if (topics.size() < most_pictured) {
      topic.snapshot = view.draw().png();
    } else {
      topic.text += fmt::format(" Only the worst {} clashes have a snapshot.", most_pictured);
    }
    topics.push_back(std::move(topic));
    if (progress)
      progress(static_cast<double>(topics.size()) / static_cast<double>(clashes.size()));
  }
  return topics;
}

}  // namespace

std::string format_clashes(const Scene& scene, std::span<const Clash> clashes,
                           const std::filesystem::path& path, const ClashReportOptions& options) {
  for (const Clash& clash : clashes) {
    for (const std::int32_t element : {clash.a, clash.b}) {
      if (count_parts(scene, element).all == 0 || !is_usable(clash.point_a) ||
          !is_usable(clash.point_b)) {
        throw Error{fmt::format("the clash of {} and {} is not of this scene", clash.a, clash.b)};
      }
    }
  }
  const Scene now = scene.updated();
  const std::string extension = extension_of(path);
  const std::vector<points::Field> fields = points::read_fields(now, options.fields, {});
  if (extension.empty() || extension == ".csv") return clash_table(now, clashes, fields);
  if (extension == ".json") return to_json(now, clashes, options.title, fields);
  if (extension == ".html" || extension == ".htm") return clash_page(now, clashes, options);
  if (extension == ".bcf") return bcf_archive(clash_topics(now, clashes, options.progress));
  throw Error{fmt::format("{}: a report must end in one of {}", path.string(), report_extensions)};
}

}  // namespace ifcsdf::report

void ifcsdf::write_clashes(const Scene& scene, std::span<const Clash> clashes,
                           const std::filesystem::path& path, const ClashReportOptions& options) {
  OutputFile file{path};
  file.write(report::format_clashes(scene, clashes, path, options));
  file.commit();
}

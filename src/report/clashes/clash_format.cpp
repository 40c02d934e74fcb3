#include "report/clashes/clash_format.h"

#include <fmt/format.h>

#include "base/output_file.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "points/element_table.h"
#include "points/text/csv.h"
#include "points/text/numbers.h"
#include "report/clashes/clash_page.h"
#include "report/clashes/clash_topics.h"
#include "report/extensions.h"
#include "report/json.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

std::string clash_table(const ClashReview& review) {
  const Scene& scene = review.scene;
  std::vector<points::Field> fields = review.fields;
  const bool has_files = has_several_files(scene.elements());
  // The elements' own columns are not repeated.
  std::erase_if(fields, [&](const points::Field& field) {
    return field.key == "class" || field.key == "name" || (has_files && field.key == "file");
  });
  std::string table = fmt::format(
      "a,b,distance,kind,ax,ay,az,bx,by,bz,a_class,b_class,a_name,b_name,a_status,b_status,"
      "lower_bound{},move,move_x,move_y,move_z,relation{}",
      has_files ? ",a_file,b_file" : "", review.changes ? ",since" : "");
  for (const points::Field& field : fields) {
    for (const char* side : {"a_", "b_"}) points::append_cell(table += ',', side + field.key);
  }
  table += '\n';
  const auto add_length = [&](double value) {
    points::append_length(table, value);
    table += ',';
  };
  for (std::size_t i = 0; i < review.clashes.size(); ++i) {
    const Clash& clash = review.clashes[i];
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
    if (review.changes) table.append(review.since(i)) += ',';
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

}  // namespace

std::string format_clashes(ClashReview& review, const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  if (extension.empty() || extension == ".csv") return clash_table(review);
  if (extension == ".json") return to_json(review);
  if (extension == ".html" || extension == ".htm") return clash_page(review);
  if (extension == ".bcf") return bcf_archive(review.scene, clash_topics(review));
  throw Error{fmt::format("{}: a report must end in one of {}", path.string(), report_extensions)};
}

}  // namespace ifcsdf::report

void ifcsdf::write_clashes(const Scene& scene, std::span<const Clash> clashes,
                           const std::filesystem::path& path, const ClashReportOptions& options) {
  OutputFile file{path};
  report::ClashReview review{scene, clashes, options,
                             options.since.empty()
                                 ? std::nullopt
                                 : std::optional{report::read_earlier_clashes(options.since)}};
  file.write(report::format_clashes(review, path));
  file.commit();
}

std::vector<ifcsdf::Clash> ifcsdf::new_clashes(const Scene& scene, std::span<const Clash> clashes,
                                               const std::filesystem::path& since) {
  report::check_clashes(scene, clashes);
  const auto matches = report::match_clashes(scene, clashes, report::read_earlier_clashes(since));
  std::vector<Clash> added;
  for (std::size_t i = 0; i < clashes.size(); ++i) {
    if (!matches[i]) added.push_back(clashes[i]);
  }
  return added;
}

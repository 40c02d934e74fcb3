#include "report/bcf.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <charconv>
#include <cstdlib>
#include <set>

#include "base/assert.h"
#include "base/fnv_hash.h"
#include "base/words.h"
#include "ifc/facts/source_file.h"
#include "ifcsdf/error.h"
#include "report/framing.h"
#include "report/markup.h"
#include "report/zip_archive.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

constexpr std::string_view xml_declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// The documentation of BCF 2.1 advises against more in one viewpoint.
constexpr std::size_t max_components = 1000;

/// In UTC.
std::tm time_of_writing() {
  constexpr std::time_t end_of_year_9999 = 253'402'300'799;
  std::time_t seconds = std::time(nullptr);
  const char* given = std::getenv("SOURCE_DATE_EPOCH");
  if (const std::string_view text = given == nullptr ? "" : given; !text.empty()) {
    const auto [end, error] = std::from_chars(text.begin(), text.end(), seconds);
    if (error != std::errc{} || end != text.end() || seconds < 0 || seconds > end_of_year_9999) {
      throw Error{fmt::format("SOURCE_DATE_EPOCH is {}, which is no count of seconds since 1970",
                              excerpt(text))};
    }
  }
  return fmt::gmtime(seconds);
}

/// A UUID of version 8, which leaves its bits to the maker. They are two rounds of FNV-1a.
std::string guid_from(std::string_view text) {
  const std::uint64_t high = fnv_1a(text);
  const std::uint64_t low = fnv_1a(text, high);
  return fmt::format("{:08x}-{:04x}-8{:03x}-{:04x}-{:012x}", high >> 32, high >> 16 & 0xffff,
                     high & 0xfff, 0x8000 | (low >> 48 & 0x3fff), low & 0xffffffffffff);
}

std::string xml_vector(std::string_view tag, glm::dvec3 v) {
  return fmt::format("<{0}><X>{1:.6f}</X><Y>{2:.6f}</Y><Z>{3:.6f}</Z></{0}>", tag, v.x, v.y, v.z);
}

/// The schema allows no other as an IfcGuid.
bool is_global_id(std::string_view id) {
  constexpr std::string_view digits =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
  return id.size() == 22 && id.find_first_not_of(digits) == std::string::npos;
}

/// A file's time stamp to the second, or nothing unless it is one of ISO 8601.
std::string date_xml(const std::string& time_stamp) {
  std::tm time{};
  if (::strptime(time_stamp.c_str(), "%Y-%m-%dT%H:%M:%S", &time) == nullptr || time.tm_year < 0)
    return "";
  return fmt::format("<Date>{:%Y-%m-%dT%H:%M:%S}</Date>", fmt::gmtime(::timegm(&time)));
}

std::string header_xml(const Scene& scene, const Topic& topic) {
  std::set<std::string> files;
  for (const std::int32_t index : topic.elements) {
    const Element& element = scene.elements()[index];
    if (!element.provenance || !element.file) continue;
    const SourceFile& file = *element.provenance->file;
    files.insert(fmt::format(
        "<File{} isExternal=\"true\"><Filename>{}</Filename>{}</File>\n",
        is_global_id(file.project_id) ? fmt::format(R"( IfcProject="{}")", file.project_id) : "",
        escaped(element.file->filename().string()), date_xml(file.time_stamp)));
  }
  return files.empty() ? ""
                       : "<Header>\n" + joined({files.begin(), files.end()}, "") + "</Header>\n";
}

std::string selection_xml(const Scene& scene, const Topic& topic) {
  std::set<std::string_view> ids;
  std::string xml;
  for (const std::int32_t index : topic.elements) {
    const std::string& id = scene.elements()[index].id;
    if (id.empty() || ids.size() == max_components || !ids.insert(id).second) continue;
    xml += is_global_id(id)
               ? fmt::format(R"(<Component IfcGuid="{}"/>)", id)
               : fmt::format("<Component><AuthoringToolId>{}</AuthoringToolId></Component>",
                             escaped(id));
  }
  return xml.empty() ? "" : "<Selection>" + xml + "</Selection>";
}

/// All that is within its root.
std::string viewpoint_xml(const Scene& scene, const Topic& topic) {
  const Camera& camera = topic.camera;
  IFCSDF_EXPECT(camera.eye && camera.target && camera.up && camera.fov);
  const glm::dvec3 eye = camera.eye.value_or(glm::dvec3{0});
  const double horizontal_fov =
      2 * std::atan(std::tan(camera.fov.value_or(0) / 2) * close_up_size.x / close_up_size.y);
  std::string xml = fmt::format(
      "<Components>{}<Visibility DefaultVisibility=\"true\"/></Components>\n"
      "<PerspectiveCamera>{}{}{}<FieldOfView>{:g}</FieldOfView></PerspectiveCamera>\n",
      selection_xml(scene, topic), xml_vector("CameraViewPoint", eye),
      xml_vector("CameraDirection", glm::normalize(camera.target.value_or(eye) - eye)),
      xml_vector("CameraUpVector", camera.up.value_or(eye)), horizontal_fov / degree);
  if (topic.section) {
    xml += fmt::format("<ClippingPlanes><ClippingPlane>{}{}</ClippingPlane></ClippingPlanes>\n",
                       xml_vector("Location", topic.section->point),
                       xml_vector("Direction", topic.section->normal));
  }
  return xml;
}

std::string topic_xml(const Topic& topic, std::size_t number, const std::string& guid,
                      const std::tm& time) {
  std::string xml = fmt::format(
      "<Topic Guid=\"{}\" TopicType=\"{}\" TopicStatus=\"{}\">\n<Title>{}</Title>\n"
      "<Index>{}</Index>\n",
      guid, topic.type, topic.status == TopicStatus::closed ? "Closed" : "Open",
      escaped(topic.title), number);
  for (const std::string& label : topic.labels)
    xml += fmt::format("<Labels>{}</Labels>\n", escaped(label));
  for (const std::string_view event : {"Creation", "Modified"}) {
    xml += fmt::format("<{0}Date>{1:%Y-%m-%dT%H:%M:%S}Z</{0}Date>\n<{0}Author>ifcsdf</{0}Author>\n",
                       event, time);
    if (topic.status == TopicStatus::created) break;
  }
  const std::string limit = topic.elements.size() <= max_components
                                ? ""
                                : fmt::format("\nThe viewpoint selects only {} of the elements.",
                                              grouped(max_components));
  std::vector<std::string> lines;
  const std::string text = topic.text + limit;
  for (const std::string_view line : split(text, "\n")) lines.push_back(escaped(line));
  return xml + "<Description>" + joined(lines, "\n") + "</Description>\n</Topic>\n";
}

}  // namespace

std::string bcf_archive(const Scene& scene, std::span<const Topic> topics) {
  const std::tm time = time_of_writing();
  ArchiveFiles files;
  files.emplace_back(
      "bcf.version",
      std::string{xml_declaration} +
          "<Version VersionId=\"2.1\"><DetailedVersion>2.1</DetailedVersion></Version>\n");
  std::set<std::string> guids;
  for (const Topic& topic : topics) {
    std::string guid = guid_from(topic.identity);
    while (!guids.insert(guid).second) guid = guid_from(guid);
    // A viewpoint is immutable, so its GUID is a hash of all that it holds.
    const std::string viewpoint = viewpoint_xml(scene, topic);
    const std::string snapshot{topic.snapshot.begin(), topic.snapshot.end()};
    const std::string viewpoint_guid = guid_from(fmt::format("{}{}{}", guid, viewpoint, snapshot));
    files.emplace_back(guid + '/', "");
    files.emplace_back(
        guid + "/markup.bcf",
        fmt::format("{}<Markup>\n{}{}<Viewpoints Guid=\"{}\"><Viewpoint>viewpoint.bcfv</Viewpoint>"
                    "{}</Viewpoints>\n</Markup>\n",
                    xml_declaration, header_xml(scene, topic),
                    topic_xml(topic, guids.size(), guid, time), viewpoint_guid,
                    snapshot.empty() ? "" : "<Snapshot>snapshot.png</Snapshot>"));
    files.emplace_back(guid + "/viewpoint.bcfv",
                       fmt::format("{}<VisualizationInfo Guid=\"{}\">\n{}</VisualizationInfo>\n",
                                   xml_declaration, viewpoint_guid, viewpoint));
    if (!snapshot.empty()) files.emplace_back(guid + "/snapshot.png", snapshot);
  }
  return zip_archive_of(files, time);
}

}  // namespace ifcsdf::report

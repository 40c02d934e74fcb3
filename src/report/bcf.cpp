#include "report/bcf.h"

#include <fmt/format.h>
#include <zip.h>

#include <memory>
#include <set>

#include "base/assert.h"
#include "base/fnv_hash.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "report/markup.h"

namespace ifcsdf::report {
namespace {

using ArchiveFiles = std::vector<std::pair<std::string, std::string>>;  // Names and contents.

constexpr std::string_view xml_declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

std::string zip_archive_of(const ArchiveFiles& files) {
  const auto require = [](bool holds) {
    if (!holds) throw Error{"the BCF archive could not be made in memory"};
  };
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> buffer{
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free};
  require(buffer != nullptr);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive{
      zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr), zip_discard};
  require(archive != nullptr);
  zip_source_keep(buffer.get());  // The archive frees it once, too.
  for (const auto& [name, content] : files) {
    zip_source_t* source = zip_source_buffer(archive.get(), content.data(), content.size(), 0);
    require(source != nullptr);
    const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    // Noon on 1 January 2000. Nothing is packed, since nearly all of it is PNG.
    constexpr zip_uint16_t time = 12 << 11;
    constexpr zip_uint16_t date = 20 << 9 | 1 << 5 | 1;
    require(index >= 0 && zip_file_set_dostime(archive.get(), index, time, date, 0) == 0 &&
            zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0);
  }
  require(zip_close(archive.get()) == 0);
  [[maybe_unused]] const zip_t* freed_by_close = archive.release();

  zip_stat_t status;
  require(zip_source_stat(buffer.get(), &status) == 0 && zip_source_open(buffer.get()) == 0);
  std::string bytes(status.size, '\0');
  const zip_int64_t read = zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  require(read == std::ssize(bytes));
  return bytes;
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

/// The schema allows only a well-formed GlobalId as an IfcGuid.
std::string component_xml(const std::string& id) {
  constexpr std::string_view digits =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
  return id.size() == 22 && id.find_first_not_of(digits) == std::string::npos
             ? fmt::format(R"(<Component IfcGuid="{}"/>)", id)
             : fmt::format("<Component><AuthoringToolId>{}</AuthoringToolId></Component>",
                           escaped(id));
}

std::string viewpoint_xml(const Topic& topic, const std::string& guid) {
  const Camera& camera = topic.camera;
  IFCSDF_EXPECT(camera.eye && camera.target && camera.up && camera.fov);
  const glm::dvec3 eye = camera.eye.value_or(glm::dvec3{0});
  std::string xml =
      fmt::format("{}<VisualizationInfo Guid=\"{}\">\n<Components>", xml_declaration, guid);
  if (!topic.ids.empty()) {
    xml += "<Selection>";
    for (const std::string& id : topic.ids) xml += component_xml(id);
    xml += "</Selection>";
  }
  xml += fmt::format(
      "<Visibility DefaultVisibility=\"true\"/></Components>\n"
      "<PerspectiveCamera>{}{}{}<FieldOfView>{:g}</FieldOfView></PerspectiveCamera>\n",
      xml_vector("CameraViewPoint", eye),
      xml_vector("CameraDirection", glm::normalize(camera.target.value_or(eye) - eye)),
      xml_vector("CameraUpVector", camera.up.value_or(eye)), camera.fov.value_or(0) / degree);
  if (topic.section) {
    xml += fmt::format("<ClippingPlanes><ClippingPlane>{}{}</ClippingPlane></ClippingPlanes>\n",
                       xml_vector("Location", topic.section->point),
                       xml_vector("Direction", topic.section->normal));
  }
  return xml + "</VisualizationInfo>\n";
}

std::string markup_xml(const Topic& topic, std::size_t number, const std::string& guid,
                       const std::string& viewpoint) {
  return fmt::format(
      "{}<Markup>\n<Topic Guid=\"{}\" TopicType=\"Issue\" TopicStatus=\"Open\">\n"
      "<Title>{}</Title>\n<Index>{}</Index>\n<Labels>{}</Labels>\n"
      "<CreationDate>2000-01-01T12:00:00Z</CreationDate>\n<CreationAuthor>ifcsdf</CreationAuthor>\n"
      "<Description>{}</Description>\n</Topic>\n"
      "<Viewpoints Guid=\"{}\"><Viewpoint>viewpoint.bcfv</Viewpoint>{}</Viewpoints>\n</Markup>\n",
      xml_declaration, guid, escaped(topic.title), number, escaped(topic.label),
      escaped(topic.text), viewpoint,
      topic.snapshot.empty() ? "" : "<Snapshot>snapshot.png</Snapshot>");
}

}  // namespace

std::string bcf_archive(std::span<const Topic> topics) {
  ArchiveFiles files;
  files.emplace_back(
      "bcf.version",
      std::string{xml_declaration} +
          "<Version VersionId=\"2.1\"><DetailedVersion>2.1</DetailedVersion></Version>\n");
  std::set<std::string> guids;
  for (const Topic& topic : topics) {
    std::string guid = guid_from(joined(topic.ids, " ") + '\n' + topic.title);
    while (!guids.insert(guid).second) guid = guid_from(fmt::format("{}{}", guid, guids.size()));
    const std::string viewpoint = guid_from(guid + " viewpoint");
    files.emplace_back(guid + "/markup.bcf", markup_xml(topic, guids.size(), guid, viewpoint));
    files.emplace_back(guid + "/viewpoint.bcfv", viewpoint_xml(topic, viewpoint));
    if (!topic.snapshot.empty())
      files.emplace_back(guid + "/snapshot.png",
                         std::string{topic.snapshot.begin(), topic.snapshot.end()});
  }
  return zip_archive_of(files);
}

}  // namespace ifcsdf::report

#include "ifc/model/federation.h"

#include <fmt/format.h>

#include <algorithm>
#include <glm/matrix.hpp>

#include "ifc/places/distant_files.h"
#include "scene/motion.h"

namespace ifcsdf::ifc {
namespace {

/// In metres. Two files' frames, or their storeys, are the same if they differ by less: exporters
/// round the offsets of a map conversion to a tenth of a millimetre.
constexpr double same_map_position_tolerance = 2e-4;

/// In metres. The files of one building lie nearer together than this.
constexpr double site_size = 1000;

void move(ModelFile& file, const Placement& placement) {
  for (Element& element : file.elements) move_element(element, placement);
  for (Storey& storey : file.storeys)
    storey.elevation = placement.to_world({glm::dvec2{file.typical_origin}, storey.elevation}).z;
  file.typical_origin = placement.to_world(file.typical_origin);
}

/// Moves a file into the frame of `base`, by way of the map that both stand on. The move is rigid,
/// since a map's scale is no change of a building's size, and is exact amid the file's elements.
void bring_together(ModelFile& file, const ModelFile& base, const std::string& base_name) {
  if (file.is_placed || !file.model.to_map || !base.model.to_map) return;
  const glm::dmat4 to_base = glm::inverse(*base.model.to_map) * *file.model.to_map;
  const glm::dvec3 from = file.typical_origin;
  const glm::dvec3 to{to_base * glm::dvec4{from, 1}};
  const double turn = std::atan2(to_base[0].y, to_base[0].x);
  if (glm::distance(from, to) + std::abs(turn) * site_size < same_map_position_tolerance) return;
  const std::string cause = fmt::format("its map conversion differs from that of {}", base_name);
  if (const double apart = glm::distance(to, base.typical_origin);
      apart > site_size && glm::distance(from, base.typical_origin) < site_size) {
    return file.model.warnings.push_back(fmt::format(
        "{}, and would put the two {:.1f} km apart, so it is not moved", cause, apart / 1000));
  }
  const glm::dmat3 axes{
      {std::cos(turn), std::sin(turn), 0}, {-std::sin(turn), std::cos(turn), 0}, {0, 0, 1}};
  move(file, {to - axes * from, axes});
  file.model.warnings.push_back(fmt::format(
      "{}, so it is moved by {:.3f} m and turned by {:.3f} degrees into that one's frame", cause,
      glm::distance(from, to), turn / degree));
}

void add_storeys(std::span<const StoreyInFile> storeys, std::vector<Storey>& to) {
  const auto earlier = std::ssize(to);
  for (const StoreyInFile& storey : storeys) {
    const auto is_same = [&](const Storey& other) {
      return other.name == storey.name &&
             std::abs(other.elevation - storey.elevation) < (storey.height == StoreyHeight::stated
                                                                 ? same_map_position_tolerance
                                                                 : same_storey_height);
    };
    if (std::none_of(to.begin(), to.begin() + earlier, is_same))
      to.push_back({storey.name, storey.elevation});
  }
  std::ranges::stable_sort(to, {}, &Storey::elevation);
}

}  // namespace

void place(ModelFile& file, const glm::dmat4& matrix) {
  const Placement motion = rigid_motion(matrix, file.typical_origin);
  move(file, motion);
  if (file.model.to_map) *file.model.to_map *= glm::inverse(motion.matrix());
  file.is_placed = true;
}

Model federate(std::vector<ModelFile> files, std::span<const std::string> names,
               const LoadOptions& options, std::vector<std::string> warnings) {
  Model model;
  model.schema = files[0].model.schema;
  model.length_unit = files[0].model.length_unit;
  model.groups.resize(options.groups.size());
  model.warnings = std::move(warnings);
  // A file with no place on the map is taken to share the frame of the first that has one. That of
  // a file that the user has placed counts last.
  auto base = std::ranges::find_if(
      files, [](const ModelFile& file) { return file.model.to_map && !file.is_placed; });
  if (base == files.end())
    base = std::ranges::find_if(
        files, [](const ModelFile& file) { return file.model.to_map.has_value(); });
  if (base != files.end()) {
    model.to_map = base->model.to_map;
    model.map_unit = base->model.map_unit;
    for (auto file = base + 1; file != files.end(); ++file)
      bring_together(*file, *base, names[base - files.begin()]);
  }
  std::vector<Element> elements;
  double precision = 0;
  for (std::size_t i = 0; i < files.size(); ++i) {
    ModelFile& file = files[i];
    for (const std::string& warning : file.model.warnings)
      model.warnings.push_back(files.size() > 1 ? names[i] + ": " + warning : warning);
    for (const auto& [name, count] : file.model.left_out) model.left_out[name] += count;
    add_storeys(file.storeys, model.storeys);
    precision = std::max(precision, file.precision);
    for (std::size_t group = 0; group < model.groups.size(); ++group) {
      for (const std::int32_t element : file.model.groups[group])
        model.groups[group].push_back(static_cast<std::int32_t>(elements.size()) + element);
    }
    if (elements.empty()) {
      elements = std::move(file.elements);
    } else {
      std::ranges::move(file.elements, std::back_inserter(elements));
    }
  }
  const StoreyNames storey_names{model.storeys};
  for (ModelFile& file : files) file.provenances.settle(file.storeys, storey_names);
  if (elements.empty() && !(options.include.empty() && options.exclude.empty()))
    model.warnings.insert(model.warnings.begin(), "the filters leave no element with a body");
  model.scene = Scene{std::move(elements), precision};
  std::ranges::move(distant_files(model.scene.elements()), std::back_inserter(model.warnings));
  return model;
}

}  // namespace ifcsdf::ifc

#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// Where IfcRectangularPyramid has its origin. The specification says both.
enum class PyramidOrigin : std::uint8_t {
  centre,  ///< The centre of the base, as in its text.
  corner,  ///< A corner of the base, as in its figure, IfcOpenShell and xBIM.
};

struct LoadOptions {
  /// Filters, as `select_elements` takes them. With no `include`, every physical element is loaded;
  /// `exclude` wins.
  std::vector<std::string> include{};
  std::vector<std::string> exclude{};
  PyramidOrigin pyramid_origin = PyramidOrigin::centre;
  double facet_tolerance = 1e-4;  ///< For geometry with no closed form here.
  double curve_radius = 0;        ///< If positive, curve representations become tubes.
  bool textures = true;           ///< If false, no image is read or decoded.

  /// If set, called now and then with the share of elements that are read. It may throw, to stop.
  std::function<void(double)> progress{};

  /// Lists of filters, whose elements `Model::groups` then gives. What one of them asks for by
  /// class or GlobalId is loaded even if it is not physical, as a space is not.
  std::vector<std::vector<std::string>> groups{};

  /// For a file's path as it is given, or its name: a rigid matrix from that file's metres to the
  /// model's frame. It takes the place of the file's map conversion.
  std::map<std::filesystem::path, glm::dmat4> place{};

  /// For `load_bytes`, whose elements keep a copy of the bytes to read properties from. If this is
  /// set they keep it instead, and the bytes must last as long as it does.
  std::shared_ptr<const void> owner_of_bytes{};
};

struct Storey {
  std::string name;
  double elevation;  ///< z in the project frame.
};

/// An IFC file, in metres in its project frame. Of several files, the first gives that frame, the
/// schema and the length unit.
struct Model {
  Scene scene;  ///< Its elements are in the order of their files and numbers, skipped ones too.
  std::string schema;
  double length_unit = 1;             ///< Metres in one unit of the file.
  std::vector<Storey> storeys;        ///< Lowest first.
  std::optional<glm::dmat4> to_map;   ///< IfcMapConversion, from project metres to map metres.
  double map_unit = 1;                ///< Metres in one unit of the map.
  std::vector<std::string> warnings;  ///< About the file. Each element has its own problems.

  /// For each class, how many products have a shape but are no element: spaces, grids, and those
  /// with only an axis, for instance. What the filters leave out is not counted, nor is a whole
  /// whose shape is in its parts.
  std::map<std::string, std::size_t> left_out{};

  /// For each of `LoadOptions::groups`, the indices of the elements that any of its filters
  /// matches.
  std::vector<std::vector<std::int32_t>> groups{};
};

/// The content of an IFC file. `path` names it in messages, and textures are looked for beside it
/// if it has a folder.
struct ModelBytes {
  std::string_view bytes;
  std::filesystem::path path;
};

/// Reads an .ifc or .ifczip file. Throws Error if it is not one; a broken item only marks its
/// element.
[[nodiscard]] Model load(const std::filesystem::path& path, const LoadOptions& options = {});

/// Reads several files as one model, such as a building's architecture, structure and services.
/// If their map conversions differ, they are brought together on the map, with a warning.
[[nodiscard]] Model load(std::span<const std::filesystem::path> paths,
                         const LoadOptions& options = {});
[[nodiscard]] Model load(std::initializer_list<std::filesystem::path> paths,
                         const LoadOptions& options = {});

/// The same for the bytes of one file, or of several.
[[nodiscard]] Model load_bytes(std::string_view bytes, const LoadOptions& options = {},
                               const std::filesystem::path& path = "model");
[[nodiscard]] Model load_bytes(std::span<const ModelBytes> files, const LoadOptions& options = {});

/// Whether an IFC class is `ancestor` or one of its subtypes, in any letter case.
[[nodiscard]] bool is_a(std::string_view ifc_class, std::string_view ancestor);

/// The same for an element's class, or for that of any whole that it is a part of.
[[nodiscard]] bool is_or_is_part_of(const Element& element, std::string_view ancestor);

}  // namespace ifcsdf

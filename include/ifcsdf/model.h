#pragma once

#include <filesystem>
#include <functional>
#include <optional>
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
  /// Each filter is a class with its subtypes in any letter case, a GlobalId, `layer:NAME` or
  /// `storey:NAME`. With no `include`, every physical element is loaded; `exclude` wins.
  std::vector<std::string> include{};
  std::vector<std::string> exclude{};
  PyramidOrigin pyramid_origin = PyramidOrigin::centre;
  double facet_tolerance = 1e-4;  ///< For geometry with no closed form here.
  double curve_radius = 0;        ///< If positive, curve representations become tubes.
  bool textures = true;           ///< If false, no image is read or decoded.

  /// If set, called now and then with the share of elements that are read. It may throw, to stop.
  std::function<void(double)> progress{};
};

struct Storey {
  std::string name;
  double elevation;  ///< z in the project frame.
};

/// An IFC file, in metres in its project frame.
struct Model {
  Scene scene;  ///< Its elements are in the order of their entity numbers, skipped ones too.
  std::string schema;
  double length_unit = 1;             ///< Metres in one unit of the file.
  std::vector<Storey> storeys;        ///< Lowest first.
  std::optional<glm::dmat4> to_map;   ///< IfcMapConversion, from project metres to map metres.
  double map_unit = 1;                ///< Metres in one unit of the map.
  std::vector<std::string> warnings;  ///< About the file. Each element has its own problems.
};

/// Reads an .ifc or .ifczip file. Throws Error if it is not one; a broken item only marks its
/// element.
[[nodiscard]] Model load(const std::filesystem::path& path, const LoadOptions& options = {});

/// The same for a file's bytes. `path` names it in messages, and textures are looked for beside it
/// if it has a folder.
[[nodiscard]] Model load_bytes(std::string_view bytes, const LoadOptions& options = {},
                               const std::filesystem::path& path = "model");

/// Whether an IFC class is `ancestor` or one of its subtypes, in any letter case.
[[nodiscard]] bool is_a(std::string_view ifc_class, std::string_view ancestor);

}  // namespace ifcsdf

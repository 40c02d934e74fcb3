// Reads the colours and textures that a file gives to items, faces and materials.
#pragma once

#include <map>
#include <memory>
#include <unordered_map>

#include "ifc/diagnostics.h"
#include "ifc/inverse_attribute.h"
#include "ifcsdf/style.h"

namespace ifcsdf::ifc {

class Textures;

using SharedStyle = std::shared_ptr<const Style>;

/// A broken style is a warning, and counts as none.
class Styles {
 public:
  /// With no `textures`, styles have only their colours.
  Styles(const Document& document, Textures* textures, Diagnostics& warnings);

  /// Of an item, a shell, a face or an IfcMaterial. Null if it has no style of its own.
  [[nodiscard]] SharedStyle of(Entity entity) const;

  [[nodiscard]] bool has_styled_materials() const { return has_styled_materials_; }

  [[nodiscard]] std::optional<Entity> texture_map(Entity set) const {
    return texture_maps_.first(set);
  }
  [[nodiscard]] std::optional<Entity> colour_map(Entity set) const {
    return colour_maps_.first(set);
  }

  /// The IfcTextureMap of a face.
  [[nodiscard]] std::optional<Entity> face_map(Entity face) const { return face_maps_.first(face); }

  /// IFC2X3's IfcVertexBasedTextureMaps that hold a point.
  [[nodiscard]] std::vector<Entity> point_maps(Entity point) const {
    return point_maps_.all(point);
  }

  /// The image that an IfcTextureMap names, or null.
  [[nodiscard]] std::shared_ptr<const Texture> texture_of(Entity face_map) const;

 private:
  SharedStyle read_styled_item(Entity styled, Textures* textures, Diagnostics& warnings);

  std::map<std::vector<std::uint64_t>, SharedStyle> shared_;  ///< By the styles that it combines.
  std::unordered_map<std::uint64_t, SharedStyle> of_entities_;
  std::unordered_map<std::uint64_t, std::shared_ptr<const Texture>> of_face_maps_;
  bool has_styled_materials_ = false;
  InverseAttribute texture_maps_;
  InverseAttribute colour_maps_;
  InverseAttribute face_maps_;
  InverseAttribute point_maps_;
};

}  // namespace ifcsdf::ifc

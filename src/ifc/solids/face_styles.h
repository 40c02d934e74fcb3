// Reads how the single faces of a brep look: the styles of its shells and faces, and their texture
// maps. They go into the one mesh, so that they change nothing of its shape.
#pragma once

#include "ifc/context.h"
#include "ifc/styles.h"

namespace ifcsdf::ifc {

class FaceStyles {
 public:
  FaceStyles(Entity item, ItemContext& context)
      : context_{context}, item_style_{context.model.styles.of(item)} {}

  /// For the faces that one IfcFace has just added, which make `count` in all. Its shell's style
  /// may be null.
  void add(Entity face, const SharedStyle& shell_style, std::size_t count);

  /// Reads the texture coordinates of the bound that has just become the mesh's last face.
  void map_outline(Entity face, Entity bound, Mesh& mesh);

  /// Completes the mesh. If all faces have one style, it is returned instead, for the whole solid.
  [[nodiscard]] SharedStyle finish(Mesh& mesh);

 private:
  ItemContext& context_;
  SharedStyle item_style_;
  std::vector<SharedStyle> styles_;  ///< Of each face so far.
  std::map<std::pair<const Style*, const Texture*>, SharedStyle> retextured_;
};

}  // namespace ifcsdf::ifc

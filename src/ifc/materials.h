// Reads what a product is made of, for the faces that have no style of their own: one material,
// layers of them, or constituents that each belong to a named aspect of its shape.
#pragma once

#include <map>
#include <set>

#include "ifc/styles.h"
#include "ifcsdf/element.h"

namespace ifcsdf::ifc {

/// The style of each constituent that has one, by its name.
using Constituents = std::map<std::string, SharedStyle>;

/// The attribute that leads from a set, a usage or a layer towards its materials.
[[nodiscard]] std::optional<Attribute> material_parts(Entity material);

/// What one IfcRelAssociatesMaterial gives.
struct Material {
  struct Layer {
    SharedStyle style;  ///< May be null.
    double thickness;
  };

  /// Sets the layers of an element whose uncut body this is, before it is put in its place.
  void add_layers(Element& element, const Solid& body, const Placement& placement) const;

  SharedStyle style;  ///< For the whole: that of the thickest layer, or of the first part with one.
  std::vector<Layer> layers;  ///< Only if a usage says which way they run.
  glm::dvec3 direction{0};    ///< From the first layer to the last, in the product's frame.
  Constituents constituents;  ///< Only those that some aspect is named after.
};

/// A broken material is a warning, and counts as none.
class Materials {
 public:
  Materials(const Document& document, const Styles& styles, Diagnostics& warnings);

  /// That of the product, or else of its type. Null if neither has one with a style.
  [[nodiscard]] const Material* of(Entity product) const;

  /// The style of the constituent whose aspect holds the item, or null.
  [[nodiscard]] SharedStyle style_by_aspect(Entity item, const Constituents& constituents) const;

 private:
  [[nodiscard]] Material read(Entity material);
  SharedStyle main_style(Entity material, int depth);

  const Styles& styles_;
  std::unordered_map<std::uint64_t, SharedStyle> main_styles_;
  std::unordered_map<std::uint64_t, Material> of_associations_;
  std::unordered_map<std::uint64_t, std::string> aspect_names_;  ///< Of items with no style.
  std::set<std::string> names_in_use_;
  InverseAttribute associations_;
  InverseAttribute types_;
};

}  // namespace ifcsdf::ifc

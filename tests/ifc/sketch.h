#pragma once

#include <string>
#include <string_view>

#include "ifcsdf/model.h"
#include "support/catch.h"

/// Tests write IFC in a shorthand, where an entity may stand in place of a reference to it:
///
///     [BLOCK(...)]   an IFCBLOCK; the same text twice is one entity
///     <1,2,3>        a point
///     {0,0,1}        a direction
///     @<1,2,3>       an axis placement at that point, 2D or 3D, with the default axes
namespace ifcsdf::test {

struct Header {
  std::string schema = "IFC4";
  std::string length_unit = "[SIUNIT(*,.LENGTHUNIT.,$,.METRE.)]";
  std::string angle_unit =
      "[CONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'degree',[MEASUREWITHUNIT("
      "IFCPLANEANGLEMEASURE(0.0174532925199433),[SIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)])])]";
};

inline const Header in_millimetres{.length_unit = "[SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)]"};
inline const Header in_radians{.angle_unit = "[SIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)]"};

/// A whole file. Its project is #900000, its context #900001, and inline entities follow.
std::string file_of(std::string_view records, const Header& header = {});

/// An IfcProductDefinitionShape with one representation.
std::string shape_of(const std::string& items, const std::string& identifier = "Body");

/// The record of a product whose GlobalId and name are "g" and "n" followed by its number.
std::string product(int id, const std::string& type, const std::string& items,
                    const std::string& placement = "$");

/// A block from a corner, both given as "x,y,z".
std::string block(const std::string& corner, const std::string& size);
std::string extrusion(const std::string& profile, double depth = 1);
std::string polygon_profile(const std::string& points);
std::string mapped(const std::string& items, const std::string& target,
                   const std::string& origin = "@<0,0,0>");

Model model_of(std::string_view records, const LoadOptions& options = {},
               const Header& header = {});

/// A model of one proxy, #1, with these items as its body.
Model body_of(const std::string& items, const Header& header = {});

/// Every problem and warning, a line each.
std::string findings(const Model& model);

/// The GlobalIds, with spaces between.
std::string ids_of(const Model& model);

inline Status status_of(const Model& model, std::size_t element = 0) {
  REQUIRE(element < model.scene.elements().size());
  return model.scene.elements()[element].status;
}

/// Checks the signed distance at a point, to the scene's accuracy unless another is given.
void check_distance(const Model& model, glm::dvec3 point, double expected, double within = 1e-5);
void check_bounds(const Model& model, glm::dvec3 min, glm::dvec3 max, double within = 1e-5);

}  // namespace ifcsdf::test

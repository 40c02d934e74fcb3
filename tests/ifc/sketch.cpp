#include "ifc/sketch.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "support/seeds.h"

namespace ifcsdf::test {
namespace {

/// Gives inline entities records of their own.
class Expander {
 public:
  explicit Expander(std::string_view text) : rest_{text} {}

  std::string all() {
    const std::string main = until('\0');
    return main + "\n" + records_;
  }

 private:
  std::string until(char close) {
    std::string text;
    for (bool quoted = false; !rest_.empty();) {
      const char c = rest_[0];
      rest_.remove_prefix(1);
      if (c == '\'') quoted = !quoted;
      if (!quoted && c == close) break;
      text += quoted ? std::string{c} : expanded(c);
    }
    return text;
  }

  std::string expanded(char c) {
    if (c == '[') return reference(until(']'));
    if (c == '<') return reference("CARTESIANPOINT((" + until('>') + "))");
    if (c == '{') return reference("DIRECTION((" + until('}') + "))");
    if (c != '@') return {c};
    const bool flat = std::ranges::count(rest_.substr(0, rest_.find('>')), ',') == 1;
    rest_.remove_prefix(1);
    const std::string point = expanded('<');
    return reference(flat ? "AXIS2PLACEMENT2D(" + point + ",$)"
                          : "AXIS2PLACEMENT3D(" + point + ",$,$)");
  }

  std::string reference(const std::string& entity) {
    const auto [entry, is_new] =
        numbers_.emplace(entity, fmt::format("#{}", 900002 + numbers_.size()));
    if (is_new) records_ += entry->second + "=IFC" + entity + ";\n";
    return entry->second;
  }

  std::string_view rest_;
  std::string records_;
  std::map<std::string, std::string> numbers_;
};

}  // namespace

std::string file_of(std::string_view records, const Header& header) {
  const std::string data = fmt::format(
      "#900000=IFCPROJECT('p',$,$,$,$,$,$,(#900001),[UNITASSIGNMENT(({},{}))]);\n"
      "#900001=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,@<0,0,0>,$);\n{}",
      header.length_unit, header.angle_unit, records);
  std::string file = fmt::format(
      "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;"
      "\n",
      header.schema, Expander{data}.all());
  offer_as_seed(file);
  return file;
}

std::string shape_of(const std::string& items, const std::string& identifier) {
  return fmt::format("[PRODUCTDEFINITIONSHAPE($,$,([SHAPEREPRESENTATION(#900001,'{}',$,({}))]))]",
                     identifier, items);
}

std::string product(int id, const std::string& type, const std::string& items,
                    const std::string& placement) {
  return fmt::format("#{0}=IFC{1}('g{0}',$,'n{0}',$,$,{2},{3},$);\n", id, type, placement,
                     items.empty() ? "$" : shape_of(items));
}

std::string block(const std::string& corner, const std::string& size) {
  return "[BLOCK(@<" + corner + ">," + size + ")]";
}

std::string extrusion(const std::string& profile, double depth) {
  return fmt::format("[EXTRUDEDAREASOLID({},$,{{0,0,1}},{})]", profile, depth);
}

std::string polygon_profile(const std::string& points) {
  return "[ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,[POLYLINE((" + points + "))])]";
}

std::string mapped(const std::string& items, const std::string& target, const std::string& origin) {
  return fmt::format(
      "[MAPPEDITEM([REPRESENTATIONMAP({},[SHAPEREPRESENTATION(#900001,'Body',$,({}))])],"
      "[CARTESIANTRANSFORMATIONOPERATOR{}])]",
      origin, items, target);
}

Model model_of(std::string_view records, const LoadOptions& options, const Header& header) {
  return load_bytes(file_of(records, header), options);
}

Model body_of(const std::string& items, const Header& header) {
  return model_of(product(1, "BUILDINGELEMENTPROXY", items), {}, header);
}

std::string findings(const Model& model) {
  std::string text;
  for (const std::string& warning : model.warnings) text += warning + "\n";
  for (const Element& element : model.scene.elements()) {
    for (const std::string& problem : element.problems) text += problem + "\n";
  }
  return text;
}

std::string ids_of(const Model& model) {
  std::string text;
  for (const Element& element : model.scene.elements()) {
    text += (text.empty() ? "" : " ") + element.id;
  }
  return text;
}

void check_distance(const Model& model, glm::dvec3 point, double expected, double within) {
  CAPTURE(point.x, point.y, point.z, findings(model));
  CHECK_THAT(model.scene.signed_distance(point), WithinAbs(expected, within));
}

void check_bounds(const Model& model, glm::dvec3 min, glm::dvec3 max, double within) {
  const Box box = model.scene.bounds();
  for (int axis = 0; axis < 3; ++axis) {
    CAPTURE(axis, findings(model));
    CHECK_THAT(box.min[axis], WithinAbs(min[axis], within));
    CHECK_THAT(box.max[axis], WithinAbs(max[axis], within));
  }
}

}  // namespace ifcsdf::test

#include "ifc/schema.h"

#include <string>
#include <unordered_map>

#include "base/assert.h"
#include "base/text.h"

namespace ifcsdf::ifc {
namespace {

constexpr std::string_view class_names[] = {
#define IFCSDF_CLASS(name, descendants) #name,
#include "ifc/classes.inc"
#undef IFCSDF_CLASS
    "an unknown class"};

}  // namespace

Class class_named(std::string_view name) {
  static const auto classes = [] {
    std::unordered_map<std::string, Class> table{{"IFCBUILDINGELEMENT", IfcBuiltElement},
                                                 {"IFCBUILDINGELEMENTTYPE", IfcBuiltElementType}};
    table.reserve(unknown_class);
    for (int i = 0; i < unknown_class; ++i) {
      table.emplace(upper_case(class_names[i]), static_cast<Class>(i));
    }
    return table;
  }();
  const auto found = classes.find(upper_case(name));
  return found != classes.end() ? found->second : unknown_class;
}

std::optional<int> class_depth(std::string_view name) {
  const Class type = class_named(name);
  if (type == unknown_class) return {};
  int depth = 0;
  for (int i = 0; i < type; ++i) depth += is_a(type, static_cast<Class>(i)) ? 1 : 0;
  return depth;
}

std::string_view name_of(Class type) {
  IFCSDF_EXPECT(type <= unknown_class);
  return class_names[type];
}

}  // namespace ifcsdf::ifc

#include "ifc/schema.h"

#include <array>
#include <string>
#include <unordered_map>

#include "base/assert.h"
#include "base/text.h"
#include "base/words.h"

namespace ifcsdf::ifc {
namespace {

constexpr std::string_view class_names[] = {
#define IFCSDF_CLASS(name, descendants) #name,
#include "ifc/classes.inc"
#undef IFCSDF_CLASS
    "an unknown class"};

struct Declaration {
  Class type;
  unsigned versions;  ///< A bit for each.
  Class supertype;
  std::string_view attributes;
};

constexpr Declaration declarations[] = {
#include "ifc/attributes.inc"
};

std::vector<std::vector<std::string_view>> attributes_by_class(Version version) {
  std::vector<const Declaration*> declared(unknown_class + 1);
  for (const Declaration& declaration : declarations) {
    if ((declaration.versions >> static_cast<unsigned>(version) & 1U) != 0)
      declared[declaration.type] = &declaration;
  }
  std::vector<std::vector<std::string_view>> names(declared.size());
  for (std::size_t type = 0; type < declared.size(); ++type) {
    for (const Declaration* at = declared[type]; at != nullptr; at = declared[at->supertype]) {
      const std::vector<std::string_view> own = split(at->attributes, " ");
      names[type].insert(names[type].begin(), own.begin(), own.end());
    }
  }
  return names;
}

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

std::span<const std::string_view> attribute_names(Class type, Version version) {
  static const std::array tables{attributes_by_class(Version::ifc2x3),
                                 attributes_by_class(Version::ifc4),
                                 attributes_by_class(Version::ifc4x3)};
  return tables.at(static_cast<std::size_t>(version))[type];
}

std::string_view name_of(Class type) {
  IFCSDF_EXPECT(type <= unknown_class);
  return class_names[type];
}

}  // namespace ifcsdf::ifc

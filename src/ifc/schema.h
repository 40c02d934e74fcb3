// The entity classes and their inheritance. They are numbered in preorder, so the subtypes of a
// class follow it and a subtype test is a range check.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace ifcsdf::ifc {

/// The entity classes of all versions from IFC2X3 to IFC4X3, in one tree.
enum Class : std::uint16_t {
#define IFCSDF_CLASS(name, descendants) name,
#include "ifc/classes.inc"
#undef IFCSDF_CLASS
  unknown_class
};

inline constexpr std::uint16_t descendant_counts[] = {
#define IFCSDF_CLASS(name, descendants) descendants,
#include "ifc/classes.inc"
#undef IFCSDF_CLASS
    0};

/// Whether `type` is `ancestor` or one of its subtypes.
[[nodiscard]] constexpr bool is_a(Class type, Class ancestor) {
  return type >= ancestor && type - ancestor <= descendant_counts[ancestor];
}

/// In any letter case.
[[nodiscard]] Class class_named(std::string_view name);
[[nodiscard]] std::string_view name_of(Class type);

/// How many supertypes the class of this name has. Nothing if there is no such class.
[[nodiscard]] std::optional<int> class_depth(std::string_view name);

}  // namespace ifcsdf::ifc

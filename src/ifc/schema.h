// The entity classes and their inheritance. They are numbered in preorder, so the subtypes of a
// class follow it and a subtype test is a range check.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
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

enum class Version : std::uint8_t { ifc2x3, ifc4, ifc4x3 };

/// Those of a product, a type of products or a set of properties, in the order of its record. None
/// for any other class, and for one that this version lacks.
[[nodiscard]] std::span<const std::string_view> attribute_names(Class type, Version version);

}  // namespace ifcsdf::ifc

// What a file says of its products beside their shapes: attributes, types, materials, properties,
// and what they belong to. Each is found as IfcOpenShell's `util.element` finds it.
#pragma once

#include <functional>
#include <mutex>
#include <unordered_map>
#include <unordered_set>

#include "ifc/relationships.h"
#include "ifcsdf/keys.h"

namespace ifcsdf::ifc {

/// None for what is unset, and several for a list.
using Values = std::vector<KeyValue>;

[[nodiscard]] Values values_in(step::Value value);

/// By the attribute's name in the document's schema. None if the class has no such attribute.
[[nodiscard]] Values attribute_values(Entity entity, std::string_view name);

struct Property {
  std::string set;
  std::string name;
  Values values;
};

/// Which properties are wanted. Each test that is not set takes all.
struct PropertyQuery {
  std::function<bool(const std::string& set)> takes_set{};
  std::function<bool(const std::string& set, const std::string& name)> takes{};
  bool first_set_only = false;  ///< Of several with one name that a product or its type has.
  bool takes_unset = false;
};

/// For any number of threads. What refers to a record that the file lacks has no value.
class Facts {
 public:
  explicit Facts(const Document& document);

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] const Relationships& relationships() const { return relationships_; }

  [[nodiscard]] std::optional<Entity> type_of(Entity product) const {
    return types_.first(product);
  }

  /// The same as `attribute_values`, but a PredefinedType may come from the type, or from the user.
  [[nodiscard]] Values attribute(Entity product, std::string_view name) const;

  /// Each IfcMaterial of the product, or else of its type.
  [[nodiscard]] std::vector<Entity> materials(Entity product) const;

  /// Its own references, and those of its type in other systems.
  [[nodiscard]] std::vector<Entity> classifications(Entity product) const;

  [[nodiscard]] std::vector<Entity> groups(Entity product) const { return groups_.all(product); }

  /// The spatial element that holds it, and those that this is a part of.
  [[nodiscard]] std::vector<Entity> locations(Entity product) const;

  /// All that it descends from, and itself if it has children.
  [[nodiscard]] std::vector<Entity> parents(Entity product) const;

  /// The numbers of the products that have something on a layer of this name, in any letter case.
  [[nodiscard]] std::unordered_set<std::uint64_t> on_layer(std::string_view name) const;

  /// Those of its type and then its own, which take the place of the type's if they are set.
  [[nodiscard]] std::vector<Property> properties(Entity product, const PropertyQuery& query) const;

  /// The first broken reference that was met, if any was.
  [[nodiscard]] std::string damage() const;

 private:
  /// What an attribute refers to, alone or in a list.
  [[nodiscard]] std::vector<Entity> referred_to(Attribute attribute) const;
  [[nodiscard]] Values predefined_type(Entity product) const;
  [[nodiscard]] std::vector<Property> properties_in(Entity set, const std::string& set_name,
                                                    const PropertyQuery& query) const;

  const Document& document_;
  Relationships relationships_;
  InverseAttribute types_;
  InverseAttribute materials_;
  InverseAttribute classifications_;
  InverseAttribute groups_;
  InverseAttribute property_relations_;
  std::unordered_map<std::uint64_t, std::vector<Entity>> sets_of_relations_;
  std::unordered_set<std::uint64_t> with_children_;
  mutable std::mutex noting_damage_;
  mutable std::string damage_;
};

/// A classification reference's name and then its code, or a whole system's name.
[[nodiscard]] Values classification_names(Entity reference);

}  // namespace ifcsdf::ifc

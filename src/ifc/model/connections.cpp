#include "ifc/model/connections.h"

#include <algorithm>
#include <unordered_map>

namespace ifcsdf::ifc {
namespace {

/// The numbers that an attribute refers to, alone or in a list.
std::vector<std::uint64_t> numbers_in(Attribute attribute) {
  std::vector<std::uint64_t> numbers;
  const auto add = [&](Attribute item) {
    if (const std::optional<std::uint64_t> number = item.value().reference())
      numbers.push_back(*number);
  };
  add(attribute);
  if (!attribute.value().is_list()) return numbers;
  for (const Attribute item : attribute) add(item);
  return numbers;
}

/// Visits each entity of one attribute with each of another, in all relationships of a class. The
/// schema has a list on one side at most.
template <class Visit>
void for_each_link(const Document& document, Class type, int one, int many, const Visit& visit) {
  for (const Entity relation : document.all(type)) {
    const std::optional<std::uint64_t> number = relation[one].value().reference();
    if (!number) continue;
    for (const std::uint64_t other : numbers_in(relation[many])) visit(*number, other);
  }
}

}  // namespace

Provenance::Connections read_connections(const Document& document) {
  // A port stands for its element, and an opening for its host.
  std::unordered_map<std::uint64_t, std::uint64_t> owners;
  const auto own = [&](std::uint64_t owner, std::uint64_t owned) { owners[owned] = owner; };
  for_each_link(document, IfcRelConnectsPortToElement, 5, 4, own);
  for_each_link(document, IfcRelNests, 4, 5, own);
  const auto owner_of = [&](std::uint64_t number) {
    const auto found = owners.find(number);
    return found != owners.end() ? found->second : number;
  };
  if (!document.all(IfcRelFillsElement).empty())
    for_each_link(document, IfcRelVoidsElement, 4, 5, own);

  Provenance::Connections connections;
  const auto join = [&](std::uint64_t a, std::uint64_t b) {
    connections.emplace_back(std::minmax(a, b));
  };
  const auto join_owner = [&](std::uint64_t owned, std::uint64_t b) { join(owner_of(owned), b); };
  for_each_link(document, IfcRelConnectsElements, 5, 6, join);
  for (const int end : {5, 6})
    for_each_link(document, IfcRelConnectsWithRealizingElements, end, 7, join);
  for_each_link(document, IfcRelConnectsPorts, 4, 5,
                [&](std::uint64_t a, std::uint64_t b) { join_owner(a, owner_of(b)); });
  for (const int end : {4, 5}) for_each_link(document, IfcRelConnectsPorts, end, 6, join_owner);
  for_each_link(document, IfcRelFillsElement, 4, 5, join_owner);
  for (const Class type :
       {IfcRelCoversBldgElements, IfcRelCoversSpaces, IfcRelAdheresToElement, IfcRelNests})
    for_each_link(document, type, 4, 5, join);
  std::ranges::sort(connections);
  return connections;
}

}  // namespace ifcsdf::ifc

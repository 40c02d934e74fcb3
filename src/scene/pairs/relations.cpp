#include "scene/pairs/relations.h"

#include <algorithm>
#include <array>
#include <map>

#include "scene/provenance.h"

namespace ifcsdf {
namespace {

bool share_a_whole(const Provenance& a, const Provenance& b) {
  return std::ranges::any_of(a.wholes, [&](const Provenance::Whole& whole) {
    return std::ranges::count(b.wholes, whole.entity, &Provenance::Whole::entity) > 0;
  });
}

bool are_connected(const Element& a, const Element& b) {
  const auto is_or_is_in = [](const Element& element, const auto& test) {
    return test(element.entity) ||
           std::ranges::any_of(element.provenance->wholes, test, &Provenance::Whole::entity);
  };
  return is_or_is_in(a, [&](std::uint64_t one) {
    return is_or_is_in(b, [&](std::uint64_t other) {
      return std::ranges::binary_search(*a.provenance->connections,
                                        std::pair{std::min(one, other), std::max(one, other)});
    });
  });
}

}  // namespace

std::string_view to_string(ClashRelation relation) {
  return std::array{"", "whole", "connected", "file"}.at(static_cast<std::size_t>(relation));
}

Relations::Relations(std::span<const Element> elements)
    : elements_{elements}, has_several_files_{has_several_files(elements)} {}

bool Relations::holds(ClashRelation relation, std::size_t a, std::size_t b) const {
  const Element& one = elements_[a];
  const Element& other = elements_[b];
  if (!one.provenance || !other.provenance || one.provenance->file != other.provenance->file)
    return false;
  switch (relation) {
    case ClashRelation::whole:
      return share_a_whole(*one.provenance, *other.provenance);
    case ClashRelation::connected:
      return are_connected(one, other);
    case ClashRelation::file:
      return has_several_files_;
    default:
      return false;
  }
}

ClashRelation Relations::of(std::size_t a, std::size_t b) const {
  using enum ClashRelation;
  for (const ClashRelation relation : {whole, connected, file}) {
    if (holds(relation, a, b)) return relation;
  }
  return none;
}

void drop_repeats_of_wholes(std::span<const Element> elements, std::vector<Clash>& clashes) {
  using Product = std::pair<const SourceFile*, std::uint64_t>;
  const auto with_wholes = [&](std::int32_t index) {
    const Element& element = elements[index];
    if (!element.provenance) return std::vector<Product>{{nullptr, index}};
    std::vector<Product> products{{element.provenance->file.get(), element.entity}};
    for (const Provenance::Whole& whole : element.provenance->wholes)
      products.emplace_back(products[0].first, whole.entity);
    return products;
  };
  const auto severity = [](ClashKind kind) {
    return kind == ClashKind::gap ? 0 : 1 + static_cast<int>(kind);
  };
  std::map<std::pair<Product, Product>, int> worst_of_parts;
  for (const Clash& clash : clashes) {
    const std::vector<Product> a = with_wholes(clash.a);
    const std::vector<Product> b = with_wholes(clash.b);
    for (std::size_t i = 1; i < a.size() * b.size(); ++i) {
      int& worst = worst_of_parts[std::minmax(a[i / b.size()], b[i % b.size()])];
      worst = std::max(worst, severity(clash.kind));
    }
  }
  std::erase_if(clashes, [&](const Clash& clash) {
    const auto found =
        worst_of_parts.find(std::minmax(with_wholes(clash.a)[0], with_wholes(clash.b)[0]));
    return found != worst_of_parts.end() && found->second >= severity(clash.kind);
  });
}

}  // namespace ifcsdf

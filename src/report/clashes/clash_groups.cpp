#include "report/clashes/clash_groups.h"

#include <algorithm>
#include <map>
#include <set>

#include "ifcsdf/model.h"
#include "report/prose.h"
#include "scene/provenance.h"
#include "solid/node.h"

namespace ifcsdf::report {
namespace {

/// The usual order in which trades give way. The higher stays.
int precedence(std::string_view ifc_class) {
  constexpr int of_other_classes = 2;
  constexpr std::array<std::pair<std::string_view, int>, 16> classes{{{"IfcFurnishingElement", 0},
                                                                      {"IfcDistributionElement", 1},
                                                                      {"IfcElementAssembly", 3},
                                                                      {"IfcMember", 3},
                                                                      {"IfcPlate", 3},
                                                                      {"IfcCurtainWall", 4},
                                                                      {"IfcWall", 4},
                                                                      {"IfcStair", 5},
                                                                      {"IfcStairFlight", 5},
                                                                      {"IfcRoof", 5},
                                                                      {"IfcBeam", 6},
                                                                      {"IfcSlab", 7},
                                                                      {"IfcColumn", 8},
                                                                      {"IfcFooting", 9},
                                                                      {"IfcPile", 9},
                                                                      {"IfcSpace", 10}}};
  for (const auto& [ancestor, rank] : classes) {
    if (is_a(ifc_class, ancestor)) return rank;
  }
  return of_other_classes;
}

/// `favoured` is the id of a product that gives way among equals, or empty.
std::int32_t element_to_move(const Scene& scene, const Clash& clash, const std::string& favoured) {
  const auto inertia = [&](std::int32_t element) {
    const Product product = product_of(scene, element);
    const int of_part = precedence(scene.elements()[element].ifc_class);
    return std::tuple{
        std::max(precedence(product.ifc_class), of_part), product.id != favoured,
        glm::length(SolidNode::of(scene.elements()[element].solid).bounds().box.size()),
        product.id};
  };
  return inertia(clash.b) < inertia(clash.a) ? clash.b : clash.a;
}

/// Products with one id are one vertex, since a topic is known by that id.
struct ClashVertex {
  Product product;
  std::map<std::string, std::vector<std::size_t>> edges{};  ///< By the id of the other end.
};

}  // namespace

Product product_of(const Scene& scene, std::int32_t element) {
  const Element& part = scene.elements()[element];
  if (part.provenance && !part.provenance->wholes.empty()) {
    const Provenance::Whole& whole = part.provenance->wholes.back();
    if (!whole.id.empty()) return {whole.id, whole.ifc_class, whole.name, element};
  }
  return {lasting_id(scene, element), part.ifc_class, part.name, element};
}

std::vector<ClashGroup> group_clashes(const Scene& scene, std::span<const Clash> clashes) {
  const auto rank = [&](std::size_t i) {
    return std::tuple{-glm::length(clashes[i].move), clashes[i].distance, i};
  };
  std::map<std::string, ClashVertex> vertices;
  for (std::size_t i = 0; i < clashes.size(); ++i) {
    if (clashes[i].relation != ClashRelation::none) continue;
    const Product a = product_of(scene, clashes[i].a);
    const Product b = product_of(scene, clashes[i].b);
    vertices.try_emplace(a.id, ClashVertex{a}).first->second.edges[b.id].push_back(i);
    if (a.id != b.id)
      vertices.try_emplace(b.id, ClashVertex{b}).first->second.edges[a.id].push_back(i);
  }
  const auto priority = [](const ClashVertex& vertex) {
    return std::tuple{-std::ssize(vertex.edges), precedence(vertex.product.ifc_class),
                      vertex.product.id};
  };
  std::set<std::tuple<std::ptrdiff_t, int, std::string>> queue;
  for (const auto& [id, vertex] : vertices) queue.insert(priority(vertex));

  std::vector<ClashGroup> groups;
  while (!queue.empty()) {
    ClashVertex& cause = vertices.at(std::get<std::string>(queue.extract(queue.begin()).value()));
    ClashGroup& group = groups.emplace_back(ClashGroup{cause.product, {}, {}});
    for (auto& [id, edge] : cause.edges) {
      std::ranges::sort(edge, {}, rank);
      group.clashes.insert(group.clashes.end(), edge.begin(), edge.end());
      const Clash& worst = clashes[edge[0]];
      const Product b = product_of(scene, worst.b);
      group.counterparts.push_back(
          {b.id == id ? b : product_of(scene, worst.a), edge,
           element_to_move(scene, worst, cause.edges.size() > 1 ? cause.product.id : "")});
      if (id == cause.product.id) continue;
      ClashVertex& other = vertices.at(id);
      queue.erase(priority(other));
      other.edges.erase(cause.product.id);
      if (!other.edges.empty()) queue.insert(priority(other));
    }
    std::ranges::sort(group.clashes, {}, rank);
    std::ranges::sort(group.counterparts, {},
                      [&](const ClashGroup::Counterpart& each) { return rank(each.clashes[0]); });
    const Clash& worst = clashes[group.clashes[0]];
    group.cause =
        product_of(scene, group.counterparts[0].product.element == worst.a ? worst.b : worst.a);
  }
  std::ranges::sort(groups, {}, [&](const ClashGroup& group) { return rank(group.clashes[0]); });
  return groups;
}

}  // namespace ifcsdf::report

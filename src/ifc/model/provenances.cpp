#include "ifc/model/provenances.h"

#include "ifc/model/connections.h"

namespace ifcsdf::ifc {
namespace {

std::optional<std::size_t> index_of(const std::optional<Entity>& entity,
                                    const std::map<std::uint64_t, std::size_t>& indices) {
  const auto found = entity ? indices.find(entity->id()) : indices.end();
  return found != indices.end() ? std::optional{found->second} : std::nullopt;
}

}  // namespace

Provenances::Provenances(std::span<Element> elements, const Document& document,
                         const Relationships& relationships, std::span<const StoreyInFile> storeys,
                         std::shared_ptr<SourceFile> source)
    : source_{std::move(source)} {
  source_->is_ifc2x3 = document.is_ifc2x3();
  source_->time_stamp = document.file().time_stamp();
  if (const auto projects = document.all(IfcProject); !projects.empty())
    source_->project_id = projects[0][0].text();
  std::map<std::uint64_t, std::size_t> storey_indices;
  for (std::size_t i = 0; i < storeys.size(); ++i) {
    storey_indices[storeys[i].entity] = i;
    buildings_.try_emplace(storeys[i].building, buildings_.size());
  }
  const auto connections =
      std::make_shared<const Provenance::Connections>(read_connections(document));
  // All that is recorded follows from an element's parent and its wholes.
  std::map<std::vector<std::uint64_t>, std::shared_ptr<const Provenance>> known;
  std::vector<std::uint64_t> key;
  for (Element& element : elements) {
    const Entity product = document.at(element.entity);
    const std::vector<Entity> wholes = relationships.wholes(product);
    const bool is_place = product.is(IfcBuildingStorey) || product.is(IfcFacility);
    const std::optional<Entity> parent = is_place ? product : relationships.parent(product);
    key.assign(1, parent ? parent->id() : 0);
    for (const Entity whole : wholes) key.push_back(whole.id());
    std::shared_ptr<const Provenance>& shared = known[key];
    if (!shared) {
      const std::optional<std::size_t> storey =
          index_of(relationships.storey(product), storey_indices);
      const auto made = std::make_shared<Provenance>(
          Provenance{.file = source_,
                     .building = storey ? buildings_.at(storeys[*storey].building)
                                        : index_of(relationships.building(product), buildings_),
                     .connections = connections});
      for (const Entity whole : wholes)
        made->wholes.push_back({whole.id(), whole[0].text(), whole.class_name(), whole[2].text()});
      records_.push_back({made, storey});
      shared = made;
    }
    element.provenance = shared;
    element.file = source_->path;
  }
}

void Provenances::settle(std::span<const StoreyInFile> storeys, const StoreyNames& names) {
  source_->buildings.resize(buildings_.size());
  for (const StoreyInFile& storey : storeys) {
    source_->buildings[buildings_.at(storey.building)].emplace_back(
        Storey{storey.name, storey.elevation}, storey.height);
  }
  for (const auto& [provenance, index] : records_) {
    if (!index) continue;
    const Storey& storey = storeys[*index];
    provenance->storey_elevation = storey.elevation;
    provenance->storey_suffix = names.suffix(names.nearest(storey.name, storey.elevation));
  }
}

}  // namespace ifcsdf::ifc

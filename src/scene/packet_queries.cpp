#include "scene/packet_queries.h"

#include "scene/index/scene_index.h"

namespace ifcsdf {

PacketQueries::PacketQueries(const Scene& scene)
    : index_{SceneIndex::of(scene)}, instances_{index_.instances} {
  index_.build_all();
}

glm::dvec3 PacketQueries::origin() const { return index_.origin; }

std::span<const Element> PacketQueries::elements() const { return index_.elements; }

const Box& PacketQueries::box() const { return index_.bvh.bounds(); }

RayQuery PacketQueries::query_for(std::size_t rays, RayMethod method) const {
  return {.method = method, .flat = index_.prepare_for_rays(rays, method)};
}

}  // namespace ifcsdf

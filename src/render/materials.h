// The unlit colour of a surface: from its style, its texture, its element's class, or the caller.
#pragma once

#include <tbb/concurrent_unordered_map.h>

#include "ifcsdf/render.h"
#include "render/mipmap.h"
#include "scene/packet_queries.h"

namespace ifcsdf {

/// How far one sample reaches on a surface: the two axes of its footprint.
struct Footprint {
  glm::dvec3 across;
  glm::dvec3 down;
};

/// The unlit colours of a scene's surfaces, as linear light and opacity. Safe from many threads.
class Materials {
 public:
  Materials(const PacketQueries& scene, const RenderOptions& options);

  /// `footprint()` is asked only if there is a texture.
  template <class GetFootprint>
  [[nodiscard]] glm::vec4 colour(const SurfaceInteraction& hit, glm::dvec3 normal,
                                 const GetFootprint& footprint) const {
    if (options_.paint) return painted(hit.element(), hit.point(), normal);
    const bool textured = hit.style().texture || added_[hit.element()];
    return textured ? texel(hit, normal, footprint()) : plain(hit);
  }

  /// Of the cap where the section cuts an instance.
  [[nodiscard]] glm::vec4 cap_colour(std::int32_t instance, glm::dvec3 p) const;

 private:
  struct Prepared {
    std::once_flag once;
    std::optional<Mipmap> mipmap;
  };

  [[nodiscard]] glm::vec4 painted(std::int32_t element, glm::dvec3 p, glm::dvec3 normal) const;
  [[nodiscard]] glm::vec4 plain(const SurfaceInteraction& hit) const;
  [[nodiscard]] glm::vec4 texel(const SurfaceInteraction& hit, glm::dvec3 normal,
                                const Footprint& footprint) const;
  [[nodiscard]] const Mipmap& mipmap(const Texture& texture) const;

  const PacketQueries& scene_;
  const RenderOptions& options_;
  std::vector<glm::vec4> element_colours_;
  std::vector<std::shared_ptr<const Texture>> added_;  ///< For each element.
  mutable tbb::concurrent_unordered_map<const Texture*, std::shared_ptr<Prepared>> prepared_;
};

}  // namespace ifcsdf

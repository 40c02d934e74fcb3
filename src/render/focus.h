// A picture of a few elements in their setting. They get a scene of their own, which is drawn as
// any other, and the whole scene is laid over it as ghosts.
#pragma once

#include "render/camera.h"
#include "render/sample.h"
#include "scene/packet_queries.h"

namespace ifcsdf {

class Focus {
 public:
  /// The whole scene must outlive it. Throws Error if an index is no element's, or if the elements
  /// have no body.
  Focus(const Scene& whole, std::span<const std::int32_t> elements);

  /// Only the elements in focus have solids here. All keep their indices.
  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const Scene& whole() const { return whole_; }
  [[nodiscard]] bool contains(std::int32_t element) const { return is_focused_[element]; }

 private:
  const Scene& whole_;
  std::vector<bool> is_focused_;
  Scene scene_;
};

/// The elements out of focus, as pale veils. A ray takes only the first few, so that what is in
/// focus shows through any number of walls.
class Ghosts {
 public:
  /// The focus must outlive it. The section is measured from the origin of the focus's scene.
  Ghosts(const Focus& focus, const RenderOptions& options, const std::optional<Plane>& section);

  /// Adds the ghosts to the samples' glass. `rays` are the samples', in the scene of the focus.
  void veil(const RayPacket& given, const ProjectiveCamera& camera, Samples& samples) const;

 private:
  const Focus& focus_;
  std::optional<Plane> section_;
  bool has_eye_;
  PacketQueries whole_;
  glm::dvec3 offset_;  ///< From its origin to the focus's.
  RayQuery query_;
};

}  // namespace ifcsdf

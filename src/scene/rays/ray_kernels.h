// The entry points of the vector kernels for rays. ray_kernels.cpp compiles them once for each
// instruction set, from the -inl.h files, and a batch picks its table once.
#pragma once

#include "scene/rays/ray_packet.h"

namespace ifcsdf {

/// The kernels of one instruction set. They may overwrite the inputs of lanes past `count`.
struct RayKernels {
  /// Measures origins from the index's and gives directions unit length. False if some ray is too
  /// near to zero or infinity for that, which leaves the packet's rays undefined.
  bool (*normalise)(const SceneIndex&, RayPacket&);

  /// Gives each ray its first crossing. Coherent rays traverse the index together, as do all under
  /// a `min_width`; others take turns.
  void (*trace_packet)(const SceneIndex&, RayPacket&, const RayQuery&);

  /// Adds every patch that the ray meets, in no order.
  void (*add_crossings)(const SceneIndex&, const Ray&, Interval, RayMethod, std::vector<Crossing>&);

  /// Those for the best instruction set that this machine has.
  [[nodiscard]] static RayKernels best();
};

}  // namespace ifcsdf

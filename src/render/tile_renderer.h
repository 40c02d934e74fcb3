// Draws a tile of 8 × 8 pixels. The integrator traces each sample of the tile as one packet, what
// it finds is lit, and the samples are averaged. Pixels whose samples show an edge then get more,
// which is adaptive supersampling.
#pragma once

#include "render/integrator.h"

namespace ifcsdf {

inline constexpr int tile_side = 8;

/// `corner` is the tile's top left pixel. The picture may be wider than the options say.
/// `background` is linear light, multiplied by its alpha.
void draw_tile(const Integrator& integrator, const RenderOptions& options, glm::ivec2 corner,
               glm::vec4 background, Picture& picture);

}  // namespace ifcsdf

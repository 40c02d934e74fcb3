// Finds a clear view of the elements in focus. It tries cameras all round them, with a long lens
// and with a wide one that fits into a room, and takes the one that sees most of their surface.
#pragma once

#include "render/focus.h"

namespace ifcsdf {

/// The framing for a camera that the options leave open.
[[nodiscard]] Framing clear_view(const Focus& focus, const RenderOptions& options);

}  // namespace ifcsdf

#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "ifcsdf/colouring.h"
#include "ifcsdf/plane.h"
#include "ifcsdf/scene.h"

namespace ifcsdf {

/// Where a camera with no eye looks from. Front is from −y, and iso from (+x, −y) and above.
enum class View : std::uint8_t { iso, top, bottom, front, back, left, right };

/// With no eye, it stands so that the whole scene is in the picture. With an eye, it looks at the
/// middle of the scene unless it has a target, and takes no view.
struct Camera {
  View view = View::iso;
  std::optional<glm::dvec3> eye{};
  std::optional<glm::dvec3> target{};
  std::optional<glm::dvec3> up{};
  std::optional<double> fov{};  ///< Vertical, in radians. By default 45° with an eye, or else 28°.
  std::optional<double> ortho{};  ///< The height of an orthographic view, or 0 to fit the scene.
};

enum class Shading : std::uint8_t {
  lit,   ///< Sun and sky, with soft shadows and ambient occlusion.
  sun,   ///< Sun and sky, with hard shadows alone: quicker.
  flat,  ///< Colour times texel.
};

/// Where the sun stands, in radians.
struct Sun {
  double azimuth;    ///< Clockwise from +y as seen from above, like a compass's: +x is π/2.
  double elevation;  ///< Above the horizon, from 0 to π/2.
};

struct RenderOptions {
  int width = 1600;
  int height = 1200;
  Camera camera{};
  Shading shading = Shading::lit;
  RayMethod method = RayMethod::march;
  int samples = 4;  ///< Rays for each pixel. Unless it is 1, edges get 4 times as many.
  glm::dvec4 background{1, 1, 1, 1};  ///< sRGB and opacity.
  bool outlines = false;
  std::optional<Plane> section{};  ///< Cuts away what the normal points to, and caps the cut.

  /// If set, the image to put on each element in place of its own; null leaves it as it is.
  std::function<std::shared_ptr<const Texture>(const Element&)> texture{};
  double texture_size = 1;  ///< The width of that image in metres, where a shape has no mapping.

  /// If set, the opaque sRGB colour of each surface point, in place of every style. Called from
  /// many threads.
  std::function<glm::dvec3(std::int32_t element, glm::dvec3 point, glm::dvec3 normal)> paint{};

  /// If set, called now and then with the share that is done. It may throw, to stop the render.
  std::function<void(double)> progress{};

  /// By default it stands over the viewer's shoulder, or indoors where it shines in.
  std::optional<Sun> sun{};

  /// If any, the elements to show. The camera frames them, from a side where they are in clear view
  /// unless it has an eye, a target or a view other than `iso`. All others are ghosts, which cast
  /// no shadow and are not in the picture's depths, normals and elements.
  std::vector<std::int32_t> focus{};

  /// If set, it colours the elements in place of every style. Its legend takes a strip on the right
  /// of a picture of at least 240 × 120 pixels, and the camera gets the rest. Not with `paint`.
  std::optional<Colouring> colour_by{};

  /// If positive, the surface that lies this far outside every element is drawn in its place: a
  /// clearance envelope, with rounded edges. It is opaque, and needs `RayMethod::march`.
  double offset = 0;

  bool count_steps = false;  ///< Fills `Picture::steps`. It needs `RayMethod::march`.
};

/// A picture, and what the ray through each pixel's centre meets first, glass included.
struct Picture {
  Image colour;
  std::vector<float> depth;  ///< Along the view axis; infinite for the background.
  std::vector<glm::vec3> normal;
  std::vector<std::int32_t> element;
  std::vector<std::uint32_t> steps{};  ///< That the marcher took, if they were counted.
};

/// Throws Error, naming the option, if one makes no sense.
[[nodiscard]] Picture render(const Scene& scene, const RenderOptions& options = {});

struct SliceOptions {
  int width = 1600;
  int height = 1200;
  std::optional<double> range{};    ///< The distance at which the colours end.
  std::optional<double> spacing{};  ///< Between contours.
};

/// The signed distance on a plane, seen from where its normal points, with contours and a scale.
[[nodiscard]] Image slice(const Scene& scene, const Plane& plane, const SliceOptions& options = {});

}  // namespace ifcsdf

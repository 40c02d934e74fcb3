#pragma once

#include "support/scenes.h"

namespace ifcsdf::test {

/// What holds for every primitive, and ties its field, its clip and its faces to each other and to
/// the marcher.
template <class Primitive>
void check_primitive_laws(const Primitive& shape) {
  Random random{1};
  const Scene scene = scene_of({shape});
  // A boolean that takes nothing away makes the scene measure to the faces instead.
  const Scene faces = scene_of({Solid{shape} & ball({0, 0, 0}, 100)});
  CHECK(glm::distance(scene.bounds().min, shape.bounds().min) +
            glm::distance(scene.bounds().max, shape.bounds().max) <
        1e-12);
  for (int i = 0; i < 500; ++i) {
    const glm::dvec3 p = random.point(shape.bounds().padded(i % 2 == 0 ? 0.1 : 2));
    const double distance = shape.distance(p);
    REQUIRE_THAT(scene.signed_distance(p), Near(distance, 1e-12));
    REQUIRE_THAT(faces.signed_distance(p), Near(distance, 1e-12));
    REQUIRE_THAT(glm::length(shape.normal(p)), Near(1));
    REQUIRE_THAT(shape.distance(p - distance * shape.normal(p)), Near(0));

    const Ray ray{p, glm::normalize(random.point(shape.bounds()) - p)};
    const Interval inside = shape.clip(ray);
    const Hit hit = scene.raycast(ray);
    for (const Hit& other : {faces.raycast(ray), scene.raycast(ray, {RayMethod::march})}) {
      REQUIRE(other.element == hit.element);
      if (hit.element == no_element) continue;
      REQUIRE_THAT(other.distance, Near(hit.distance));
      REQUIRE(glm::distance(other.normal, hit.normal) < 1e-6);
    }
    if (inside.empty() || inside.max < 0) {
      REQUIRE(hit.element == no_element);
      continue;
    }
    REQUIRE_THAT(shape.distance(ray.at(inside.min)), Near(0));
    REQUIRE_THAT(shape.distance(ray.at(inside.max)), Near(0));
    REQUIRE(shape.distance(ray.at(inside.middle())) < 0);
    REQUIRE_THAT(hit.distance, Near(distance < 0 ? inside.max : inside.min));
    REQUIRE(hit.entering == (distance > 0));
    REQUIRE(glm::distance(hit.normal, shape.normal(ray.at(hit.distance))) < 1e-6);
    REQUIRE(glm::distance(hit.uv, shape.texture_coordinates(ray.at(hit.distance))) < 1e-9);
  }
}

template <class Primitive>
bool maps_to(const Primitive& shape, glm::dvec3 p, glm::dvec2 expected) {
  return glm::distance(shape.texture_coordinates(p), expected) < 1e-12;
}

}  // namespace ifcsdf::test

// Embree's closest-point and ray queries on one mesh, in TBB's threads.

#if EMBREE_MAJOR == 3
#include <embree3/rtcore.h>
#else
#include <embree4/rtcore.h>
#endif
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstring>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

#include "morton_sort.h"

namespace {

constexpr float endless = std::numeric_limits<float>::infinity();

struct Mesh {
  RTCDevice device;
  RTCScene scene;
  const glm::vec3* vertices;
  const glm::uvec3* triangles;

  [[nodiscard]] glm::vec3 away_from(std::uint32_t triangle, glm::vec3 p) const;
};

struct Nearest {
  float distance;
  std::uint32_t triangle;
};

struct FirstHit {
  float distance;
  glm::vec3 normal;
  std::uint32_t triangle;
};

/// By the Voronoi regions of corners, sides and face (Ericson, "Real-Time Collision Detection").
glm::vec3 nearest_on_triangle(glm::vec3 p, glm::vec3 a, glm::vec3 b, glm::vec3 c) {
  const glm::vec3 ab = b - a;
  const glm::vec3 ac = c - a;
  const auto along_sides = [&](glm::vec3 corner) {
    return std::pair{glm::dot(ab, p - corner), glm::dot(ac, p - corner)};
  };
  const auto [a1, a2] = along_sides(a);
  if (a1 <= 0 && a2 <= 0) return a;
  const auto [b1, b2] = along_sides(b);
  if (b1 >= 0 && b2 <= b1) return b;
  const auto [c1, c2] = along_sides(c);
  if (c2 >= 0 && c1 <= c2) return c;
  const glm::vec3 weights{b1 * c2 - c1 * b2, c1 * a2 - a1 * c2, a1 * b2 - b1 * a2};
  if (weights.z <= 0 && a1 >= 0 && b1 <= 0) return a + ab * (a1 / (a1 - b1));
  if (weights.y <= 0 && a2 >= 0 && c2 <= 0) return a + ac * (a2 / (a2 - c2));
  if (weights.x <= 0 && b2 >= b1 && c1 >= c2)
    return b + (c - b) * ((b2 - b1) / (b2 - b1 + c1 - c2));
  return a + (ab * weights.y + ac * weights.z) / (weights.x + weights.y + weights.z);
}

glm::vec3 Mesh::away_from(std::uint32_t triangle, glm::vec3 p) const {
  const glm::uvec3 corners = triangles[triangle];
  return p - nearest_on_triangle(p, vertices[corners.x], vertices[corners.y], vertices[corners.z]);
}

struct Search {
  const Mesh* mesh;
  std::uint32_t triangle;
};

bool consider_triangle(RTCPointQueryFunctionArguments* arguments) {
  auto& search = *static_cast<Search*>(arguments->userPtr);
  RTCPointQuery& query = *arguments->query;
  const glm::vec3 away = search.mesh->away_from(arguments->primID, {query.x, query.y, query.z});
  if (!(glm::dot(away, away) < query.radius * query.radius)) return false;
  query.radius = glm::length(away);
  search.triangle = arguments->primID;
  return true;
}

/// The distance to an earlier point's triangle, if one is given, is the radius to start with.
Nearest nearest_to(const Mesh& mesh, glm::vec3 p, const Nearest* earlier) {
  RTCPointQuery query{p.x, p.y, p.z, 0, endless};
  Search search{&mesh, 0};
  if (earlier != nullptr) {
    search.triangle = earlier->triangle;
    query.radius = std::min(endless, glm::length(mesh.away_from(search.triangle, p)));
  }
  RTCPointQueryContext context;
  rtcInitPointQueryContext(&context);
  rtcPointQuery(mesh.scene, &query, &context, consider_triangle, &search);
  return {query.radius, search.triangle};
}

bool is_occluded(const Mesh& mesh, const float* ray) {
  RTCRay query{ray[0], ray[1], ray[2], 0, ray[3], ray[4], ray[5], 0, endless, ~0U, 0, 0};
#if RTC_VERSION_MAJOR == 3
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcOccluded1(mesh.scene, &context, &query);
#else
  rtcOccluded1(mesh.scene, &query);
#endif
  return query.tfar < 0;
}

void intersect_one(const Mesh& mesh, const float* ray, FirstHit& hit) {
  RTCRayHit query{{ray[0], ray[1], ray[2], 0, ray[3], ray[4], ray[5], 0, endless, ~0U, 0, 0}, {}};
  query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
#if RTC_VERSION_MAJOR == 3
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect1(mesh.scene, &context, &query);
#else
  rtcIntersect1(mesh.scene, &query);
#endif
  hit = {query.ray.tfar, {query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z}, query.hit.primID};
}

template <class Query, auto Intersect>
void intersect_packet(const Mesh& mesh, const float* rays, bool coherent, FirstHit* hits) {
  Query query;
  auto& packet = query.ray;
  constexpr int width = std::extent_v<decltype(packet.tfar)>;
  alignas(64) int valid[width];
  for (int i = 0; i < width; ++i, rays += 6) {
    valid[i] = -1;
    std::tie(packet.org_x[i], packet.org_y[i], packet.org_z[i]) =
        std::tie(rays[0], rays[1], rays[2]);
    std::tie(packet.dir_x[i], packet.dir_y[i], packet.dir_z[i]) =
        std::tie(rays[3], rays[4], rays[5]);
    std::tie(packet.tnear[i], packet.tfar[i], packet.time[i], packet.mask[i], packet.flags[i]) =
        std::tuple{0.0F, endless, 0.0F, ~0U, 0U};
    query.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
  }
#if RTC_VERSION_MAJOR == 3
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  if (coherent) context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  Intersect(valid, mesh.scene, &context, &query);
#else
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  if (coherent) arguments.flags = RTC_RAY_QUERY_FLAG_COHERENT;
  Intersect(valid, mesh.scene, &query, &arguments);
#endif
  for (int i = 0; i < width; ++i)
    hits[i] = {packet.tfar[i],
               {query.hit.Ng_x[i], query.hit.Ng_y[i], query.hit.Ng_z[i]},
               query.hit.primID[i]};
}

}  // namespace

extern "C" {

std::size_t embree_version() { return RTC_VERSION; }

void* embree_build(const float* vertices, std::size_t vertex_count, const std::uint32_t* triangles,
                   std::size_t triangle_count, std::size_t high_quality) {
  RTCDevice device = rtcNewDevice("frequency_level=simd512");
  RTCScene scene = rtcNewScene(device);
  rtcSetSceneBuildQuality(scene,
                          high_quality != 0 ? RTC_BUILD_QUALITY_HIGH : RTC_BUILD_QUALITY_MEDIUM);
  RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  void* own_vertices = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0,
                                               RTC_FORMAT_FLOAT3, sizeof(glm::vec3), vertex_count);
  void* own_triangles = rtcSetNewGeometryBuffer(
      geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, sizeof(glm::uvec3), triangle_count);
  std::memcpy(own_vertices, vertices, vertex_count * sizeof(glm::vec3));
  std::memcpy(own_triangles, triangles, triangle_count * sizeof(glm::uvec3));
  rtcCommitGeometry(geometry);
  rtcAttachGeometry(scene, geometry);
  rtcReleaseGeometry(geometry);
  rtcCommitScene(scene);
  return new Mesh{device, scene, static_cast<const glm::vec3*>(own_vertices),
                  static_cast<const glm::uvec3*>(own_triangles)};
}

void embree_free(void* handle) {
  const auto* mesh = static_cast<Mesh*>(handle);
  rtcReleaseScene(mesh->scene);
  rtcReleaseDevice(mesh->device);
  delete mesh;
}

void embree_nearest(const void* handle, const glm::vec3* points, std::size_t count,
                    std::size_t batch, std::size_t from_last, void* answers) {
  const Mesh& mesh = *static_cast<const Mesh*>(handle);
  auto* found = static_cast<Nearest*>(answers);
  const auto answer = [&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i < range.end(); ++i) {
      found[i] = nearest_to(mesh, points[i],
                            from_last != 0 && i > range.begin() ? &found[i - 1] : nullptr);
    }
  };
  for (std::size_t first = 0; first < count; first += batch) {
    const tbb::blocked_range<std::size_t> range{first, std::min(first + batch, count), 16};
    range.is_divisible() ? tbb::parallel_for(range, answer) : answer(range);
  }
}

/// The same in the order of a Morton curve, each from the last.
void embree_nearest_sorted(const void* handle, const glm::vec3* points, std::size_t count,
                           void* answers) {
  const Mesh& mesh = *static_cast<const Mesh*>(handle);
  auto* found = static_cast<Nearest*>(answers);
  RTCBounds box;
  rtcGetSceneBounds(mesh.scene, &box);
  bench::for_each_sorted_run(
      {points, count}, {box.lower_x, box.lower_y, box.lower_z},
      {box.upper_x, box.upper_y, box.upper_z}, [&](std::span<const bench::KeyedPoint> run) {
        Nearest last{};
        for (const bench::KeyedPoint& each : run) {
          __builtin_prefetch(&found[each.index], 1);
          last = nearest_to(mesh, each.point, &each != run.data() ? &last : nullptr);
          found[each.index] = last;
        }
      });
}

void embree_occluded(const void* handle, const float* rays, std::size_t count, bool* blocked) {
  const Mesh& mesh = *static_cast<const Mesh*>(handle);
  tbb::parallel_for(std::size_t{0}, count,
                    [&](std::size_t i) { blocked[i] = is_occluded(mesh, rays + 6 * i); });
}

/// `width` is 1, 8 or 16 rays to a call, and `count` is a multiple of 16.
void embree_raycast(const void* handle, const float* rays, std::size_t count, std::size_t width,
                    std::size_t coherent, void* answers) {
  const Mesh& mesh = *static_cast<const Mesh*>(handle);
  auto* hits = static_cast<FirstHit*>(answers);
  tbb::parallel_for(std::size_t{0}, count, std::size_t{16}, [&](std::size_t first) {
    if (width == 16) {
      intersect_packet<RTCRayHit16, rtcIntersect16>(mesh, rays + 6 * first, coherent != 0,
                                                    hits + first);
      return;
    }
    for (std::size_t i = first; i < first + 16; i += width) {
      if (width == 8) {
        intersect_packet<RTCRayHit8, rtcIntersect8>(mesh, rays + 6 * i, coherent != 0, hits + i);
      } else {
        intersect_one(mesh, rays + 6 * i, hits[i]);
      }
    }
  });
}
}

// Writes a mesh as binary glTF, OBJ, binary STL or binary PLY.
#include <fmt/format.h>

#include <algorithm>

#include "base/bytes.h"
#include "base/output_file.h"
#include "extract/extensions.h"
#include "geometry/affine.h"
#include "ifcsdf/level_set.h"

namespace ifcsdf {
namespace {

/// Zero, unless floats would round a coordinate by more than a thousandth of a cell. Then it is the
/// middle of the mesh, in whole metres.
glm::dvec3 origin_for_floats(const TriangleMesh& mesh) {
  Box box;
  for (const glm::dvec3& p : mesh.vertices) box.add(p);
  const double farthest = box.empty() ? 0 : max_component(glm::max(-box.min, box.max));
  return farthest * 0x1p-24 > mesh.cell / 1000 ? glm::round(box.centre()) : glm::dvec3{0};
}

std::string as_obj(const TriangleMesh& mesh) {
  std::string file = "# In metres, with z up\n";
  for (const glm::dvec3& p : mesh.vertices)
    fmt::format_to(std::back_inserter(file), "v {:.8f} {:.8f} {:.8f}\n", p.x, p.y, p.z);
  for (const auto& [a, b, c] : mesh.triangles)
    fmt::format_to(std::back_inserter(file), "f {} {} {}\n", a + 1, b + 1, c + 1);
  return file;
}

std::string as_ply(const TriangleMesh& mesh) {
  std::string file = fmt::format(
      "ply\nformat binary_little_endian 1.0\ncomment In metres, with z up\nelement vertex {}\n"
      "property double x\nproperty double y\nproperty double z\nelement face {}\n"
      "property list uchar uint vertex_indices\nend_header\n",
      mesh.vertices.size(), mesh.triangles.size());
  file += bytes_of<glm::dvec3>(mesh.vertices);
  for (const auto& corners : mesh.triangles) append_bytes(file, std::uint8_t{3}, corners);
  return file;
}

std::string as_stl(const TriangleMesh& mesh, glm::dvec3 origin) {
  std::string file =
      fmt::format("In metres from {:.0f},{:.0f},{:.0f}, with z up", origin.x, origin.y, origin.z);
  file.resize(80, ' ');
  append_bytes(file, static_cast<std::uint32_t>(mesh.triangles.size()));
  for (const auto& corners : mesh.triangles) {
    const glm::dvec3 a = mesh.vertices[corners[0]] - origin;
    const glm::dvec3 b = mesh.vertices[corners[1]] - origin;
    const glm::dvec3 c = mesh.vertices[corners[2]] - origin;
    const glm::dvec3 area = glm::cross(b - a, c - a);
    append_bytes(file, glm::vec3{glm::length(area) > 0 ? glm::normalize(area) : area}, glm::vec3{a},
                 glm::vec3{b}, glm::vec3{c}, std::uint16_t{0});
  }
  return file;
}

/// glTF has y up. The vertices keep the project's axes, and their node turns and places them.
std::string as_glb(const TriangleMesh& mesh) {
  const glm::dvec3 origin = origin_for_floats(mesh);
  std::string data;
  Box box;
  for (const glm::dvec3& p : mesh.vertices) {
    const glm::vec3 rounded = p - origin;
    append_bytes(data, rounded);
    box.add(glm::dvec3{rounded});
  }
  const std::size_t vertex_bytes = data.size();
  data += bytes_of<std::array<std::uint32_t, 3>>(mesh.triangles);
  if (data.size() > (1U << 31)) throw Error{"the mesh is past the limit of 2 GB for a .glb file"};
  std::string json = R"({"asset":{"version":"2.0","generator":"ifcsdf"},"scene":0,)";
  json +=
      mesh.triangles.empty()
          ? R"("scenes":[{}]})"
          : fmt::format(
                R"("scenes":[{{"nodes":[0]}}],"nodes":[{{"mesh":0,)"
                R"("matrix":[1,0,0,0,0,0,-1,0,0,1,0,0,{},{},{},1]}}],)"
                R"("meshes":[{{"primitives":[{{"attributes":{{"POSITION":0}},"indices":1,)"
                R"("material":0}}]}}],"materials":[{{"pbrMetallicRoughness":)"
                R"({{"baseColorFactor":[0.7,0.7,0.7,1],"metallicFactor":0}}}}],)"
                R"("accessors":[{{"bufferView":0,"componentType":5126,"type":"VEC3","count":{},)"
                R"("min":[{},{},{}],"max":[{},{},{}]}},)"
                R"({{"bufferView":1,"componentType":5125,"type":"SCALAR","count":{}}}],)"
                R"("bufferViews":[{{"buffer":0,"byteLength":{},"target":34962}},)"
                R"({{"buffer":0,"byteOffset":{},"byteLength":{},"target":34963}}],)"
                R"("buffers":[{{"byteLength":{}}}]}})",
                origin.x, origin.z, -origin.y, mesh.vertices.size(), box.min.x, box.min.y,
                box.min.z, box.max.x, box.max.y, box.max.z, 3 * mesh.triangles.size(), vertex_bytes,
                vertex_bytes, data.size() - vertex_bytes, data.size());
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const auto chunk = [](std::string_view type, const std::string& content) {
    std::string bytes;
    append_bytes(bytes, static_cast<std::uint32_t>(content.size()));
    return bytes.append(type).append(content);
  };
  const std::string chunks =
      chunk("JSON", json) + (mesh.triangles.empty() ? "" : chunk({"BIN\0", 4}, data));
  std::string file = "glTF";
  append_bytes(file, std::uint32_t{2}, static_cast<std::uint32_t>(12 + chunks.size()));
  return file + chunks;
}

}  // namespace

glm::dvec3 write_mesh(const TriangleMesh& mesh, const std::filesystem::path& path) {
  const std::string extension = checked_extension(path, mesh_extensions);
  for (const auto& corners : mesh.triangles) {
    if (std::ranges::max(corners) >= mesh.vertices.size())
      throw Error{"a triangle names a vertex that the mesh does not have"};
  }
  const glm::dvec3 origin = extension == ".stl" ? origin_for_floats(mesh) : glm::dvec3{0};
  OutputFile file{path};
  file.write(extension == ".stl"   ? as_stl(mesh, origin)
             : extension == ".obj" ? as_obj(mesh)
             : extension == ".ply" ? as_ply(mesh)
                                   : as_glb(mesh));
  file.commit();
  return origin;
}

}  // namespace ifcsdf

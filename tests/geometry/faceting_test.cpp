#include "geometry/shells/shell.h"
#include "geometry/sweeps/faceted_sweeps.h"
#include "geometry/tessellation/trimmed_surface.h"
#include "ifcsdf/error.h"
#include "support/catch.h"

namespace ifcsdf::test {
namespace {

struct CountingFaceting final : Faceting {
  CountingFaceting() : Faceting{1e-2, 1e-6} {}

  void spend(double pieces) const override {
    check_budget(pieces);
    spent += pieces;
  }
  void check_budget(double pieces) const override {
    if (!(spent + pieces < 1e5)) throw Error{"too many pieces"};
  }
  void note_approximation() const override { approximate = true; }

  mutable double spent = 0;
  mutable bool approximate = false;
};

double enclosed_volume(const Mesh& mesh) {
  std::vector<std::string> remarks;
  const std::vector<ShellBody> bodies = bodies_of(mesh, 1e-6, remarks);
  REQUIRE(bodies.size() == 1);
  CHECK(bodies[0].outer->kind == Shell::Kind::closed);
  return bodies[0].outer->volume();
}

}  // namespace

TEST_CASE("a frustum with flat sides is lofted exactly") {
  const CountingFaceting faceting;
  const std::array ends{Profile::rectangle(2, 2), Profile::rectangle(1, 1)};
  const Mesh mesh = facet_tapered_extrusion(ends, {0, 0, 3}, faceting);
  CHECK(mesh.face_count() == 6);
  CHECK_FALSE(faceting.approximate);
  CHECK_THAT(enclosed_volume(mesh), WithinRel(7, 1e-12));
}

TEST_CASE("a faceted torus is closed, and within the tolerance") {
  const CountingFaceting faceting;
  Mesh mesh;
  add_trimmed_surface(mesh, toroidal_surface(3, 1), {}, true, faceting);
  const double surface_area = 12 * pi * pi;
  CHECK_THAT(enclosed_volume(mesh), WithinAbs(6 * pi * pi, surface_area * faceting.tolerance()));
}

TEST_CASE("faceting announces its work, and so can be stopped") {
  Mesh mesh;
  CHECK_THROWS_WITH(
      add_trimmed_surface(mesh, toroidal_surface(0, 1e6), {}, true, CountingFaceting{}),
      Says("too many"));
}

}  // namespace ifcsdf::test

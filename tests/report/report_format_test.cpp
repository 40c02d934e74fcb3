#include "ifcsdf/report.h"
#include "support/catch.h"
#include "support/scratch.h"

namespace ifcsdf::test {

TEST_CASE("names from a model stay text") {
  Report report{Scene{{{.solid = Sphere{1},
                        .id = "@a",
                        .name = "=<script>{{rows}}\x1b\xff",
                        .ifc_class = "a\",b"}}},
                {.title = "</title>"}};
  CHECK_THAT(report.csv(), Says("\n0,'@a,\"a\"\",b\",'=<script>{{rows}}?"));
  CHECK_THAT(report.json(), Says(R"("=<script>{{rows}}\u001b\ufffd")"));
  CHECK_THAT(report.html(),
             Says("=&#60;script&#62;{{rows}}") && Says("<title>&#60;/title&#62;</title>"));
}

TEST_CASE("a report that is stopped at any step writes nothing") {
  const Scratch scratch;
  int calls_left = GENERATE(0, 1);  // In the findings, and in the first picture.
  const auto stop = [&](double) {
    if (calls_left-- == 0) throw std::range_error{"stop"};
  };
  const Report report{Scene{{{.solid = Sphere{1}}}}, {.progress = stop}};
  CHECK_THROWS_AS(report.write(scratch / "a.html"), std::range_error);
  CHECK(scratch.file_count() == 0);
}

}  // namespace ifcsdf::test

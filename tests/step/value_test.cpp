#include "step/value.h"

#include "support/catch.h"

namespace ifcsdf::step {

TEST_CASE("reals may be written loosely") {
  const auto [written, meant] = GENERATE(table<std::string, double>({
      {"1.", 1},
      {"1.E-5", 1e-5},
      {"+0.5", 0.5},
      {".5", 0.5},
      {"-.5", -0.5},
      {"1E5", 1e5},
      {"1.e+2", 100},
      {"7", 7},
      {"007.50 ", 7.5},
      {"1.E-999", 0},
  }));
  CHECK(Value{"(" + written + ");"}.first().number() == meant);
}

TEST_CASE("what only begins like a number is none") {
  const std::string written =
      GENERATE(as<std::string>{}, "1.#INF", "1.E999", "nan", "inf", "1.2.3", "1 2", "'1'", "$", "");
  CHECK_FALSE(Value{"(" + written + ");"}.first().number());
}

TEST_CASE("a list is walked past nested lists and strings") {
  Value item = Value{R"(( ((1,2),(3)) , 'a,)''' ,#12,.T.,IFCREAL( 2. ),"0FF01",$,*);)"}.first();
  CHECK(item.first().next().first().number() == 3);
  CHECK((item = item.next()).text().value_or(Text{}).utf8 == "a,)'");
  CHECK((item = item.next()).reference() == 12U);
  CHECK((item = item.next()).enumeration() == "T");
  CHECK((item = item.next()).type() == "IFCREAL");
  CHECK(item.untyped().number() == 2);
  std::vector<std::uint8_t> bytes;
  CHECK((item = item.next()).append_binary(bytes));
  CHECK(bytes == std::vector<std::uint8_t>{255, 1});
  CHECK((item = item.next()).unset());
  CHECK((item = item.next()).unset());
  CHECK(item.next().at_end());
  CHECK(item.next().next().at_end());
}

TEST_CASE("a million brackets need no stack") {
  const std::string text = "(" + std::string(1000000, '(') + std::string(1000000, ')') + ",5);";
  CHECK(Value{text}.first().next().number() == 5);
}

}  // namespace ifcsdf::step

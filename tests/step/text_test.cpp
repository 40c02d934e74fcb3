#include "step/text.h"

#include "support/catch.h"

namespace ifcsdf::step {

TEST_CASE("every escape of ISO 10303-21 is decoded") {
  const auto [written, meant] = GENERATE(table<std::string, std::string>({
      {"it''s", "it's"},
      {R"(a\\b)", R"(a\b)"},
      {R"(\X\E4)", "ä"},
      {R"(\X2\00E400F6\X0\!)", "äö!"},
      {R"(\x2\00e4\x0\)", "ä"},
      {R"(\X2\D83CDFE0\X0\)", "🏠"},
      {R"(\X4\0001F3E0\X0\)", "🏠"},
      {R"(\S\d)", "ä"},
      {R"(\S\' 1)", "§ 1"},
      {R"(\S\\)", "Ü"},
      {R"(\PE\\S\P)", "а"},
      {R"(\X2\0041\X0\S\X2\0042\X0\)", "ASB"},
      {R"(a\N\b)", "ab"},
      {"raw ä", "raw ä"},
      {"raw \xE4 \x80", "raw ä €"},
  }));
  CAPTURE(written);
  CHECK(decode(written).utf8 == meant);
  CHECK_FALSE(decode(written).damaged);
}

TEST_CASE("what is valid around a broken escape is decoded") {
  const auto [written, meant] = GENERATE(table<std::string, std::string>({
      {R"(C:\temp \X\E4)", R"(C:\temp ä)"},
      {R"(\X2\00E4 open)", "ä open"},
      {R"(\X2\00E400\X0\)", "ä00"},
      {R"(\X2\D83C\X0\)", "\uFFFD"},
      {R"(\X\)", R"(\X\)"},
      {"it's", "it's"},
  }));
  CAPTURE(written);
  CHECK(decode(written).utf8 == meant);
  CHECK(decode(written).damaged);
}

TEST_CASE("a string ends at the right apostrophe") {
  const std::string content = GENERATE(as<std::string>{}, "", "''", "a;b/*c*/#1=(", R"(\S\')",
                                       R"(\S\', b)", R"(\S\'' b)", R"(\\S\\)", R"(C:\)", "it's");
  const std::string text = content + "','next')";
  CAPTURE(text);
  CHECK(closing_quote(text.data(), text.data() + text.size()) == &text[content.size()]);
}

}  // namespace ifcsdf::step

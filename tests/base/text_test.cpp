#include "base/text.h"

#include "base/unicode.h"
#include "support/catch.h"

namespace ifcsdf::test {

TEST_CASE("printable text keeps letters and loses whatever commands a terminal") {
  CHECK(printable("Süd 壁 🏠") == "Süd 壁 🏠");
  CHECK(printable("a\x1b[2J\r\n\x7f") == "a?[2J???");
  CHECK(printable("\xc2\x9b \x9b \xc0\x9b \xe2\x80") == "? ? ?? ??");
  std::string turned = "a";
  append_utf8(turned, 0x202E);
  CHECK(printable(turned) == "a?");
}

TEST_CASE("text for a message is cut short between characters") {
  CHECK(abridged("aää", 2) == "aä...");
  CHECK(abridged("a\x1b", 2) == "a?");
}

TEST_CASE("wide text is told by its mark or its zeros, and may come in pieces") {
  using namespace std::string_literals;
  for (const std::string& bytes :
       {"x\0=\0\x3C\xD8\xE0\xDF"s, "\xFE\xFF\0x\0=\xD8\x3C\xDF\xE0"s,
        "x\0\0\0=\0\0\0\xE0\xF3\x01\0"s, "\0\0\xFE\xFF\0\0\0x\0\0\0=\0\x01\xF3\xE0"s}) {
    const Encoding encoding = Encoding::of(bytes);
    std::string text;
    char32_t pending = 0;
    for (std::size_t at = encoding.mark_size; at < bytes.size(); at += encoding.unit_size) {
      encoding.append(text, bytes.substr(at, encoding.unit_size), pending);
    }
    CHECK(text == "x=🏠");
  }
}

}  // namespace ifcsdf::test

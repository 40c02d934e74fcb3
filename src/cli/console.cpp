#include "cli/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "base/text.h"

namespace ifcsdf::cli {
namespace {

void put(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

Console::Console() : terminal_{::isatty(STDERR_FILENO) == 1} {}

Console::~Console() { erase_bar(); }

void Console::note(std::string_view line) {
  if (!quiet_) print("", line);
}

void Console::print(std::string_view prefix, std::string_view line) {
  const std::scoped_lock lock{mutex_};
  erase_bar();
  put(fmt::format("{}{}\n", prefix, printable(line)));
}

void Console::progress(std::string_view task, double share) {
  if (quiet_ || !terminal_) return;
  const std::scoped_lock lock{mutex_};
  const auto now = std::chrono::steady_clock::now();
  if (bar_width_ != 0 && now - bar_drawn_ < std::chrono::milliseconds{100}) return;
  constexpr int cells = 30;
  share = std::clamp(share, 0.0, 1.0);
  const std::string bar =
      fmt::format("{} [{:-<{}}] {:3.0f}%", task,
                  std::string(static_cast<std::size_t>(share * cells), '#'), cells, 100 * share);
  put("\r" + bar);
  bar_width_ = bar.size();
  bar_drawn_ = now;
}

void Console::erase_bar() {
  if (bar_width_ != 0) put("\r" + std::string(bar_width_, ' ') + "\r");
  bar_width_ = 0;
}

}  // namespace ifcsdf::cli

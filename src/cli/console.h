// All that the command says to its user. Results go to standard output, and never through here.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>

#include "base/words.h"

namespace ifcsdf::cli {

/// Messages and progress on standard error, from any thread.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  /// Quiet leaves out notes and progress, but not warnings or errors.
  void set_quiet(bool quiet) { quiet_ = quiet; }

  void note(std::string_view line);
  void warn(std::string_view line) { print("ifcsdf: warning: ", line); }
  void error(std::string_view line) { print("ifcsdf: ", line); }

  /// `warn`, for the library to call.
  [[nodiscard]] std::function<void(const std::string&)> warner() {
    return [this](const std::string& line) { warn(line); };
  }

  /// Draws a bar, if standard error is a terminal.
  void progress(std::string_view task, double share);

  /// For work that is done, but whose result a pipeline should stop at.
  void set_exit_status(int status) { exit_status_ = status; }
  [[nodiscard]] int exit_status() const { return exit_status_; }

 private:
  void print(std::string_view prefix, std::string_view line);
  void erase_bar();

  std::mutex mutex_;
  bool terminal_;
  bool quiet_ = false;
  int exit_status_ = 0;
  std::size_t bar_width_ = 0;
  std::chrono::steady_clock::time_point bar_drawn_{};
};

}  // namespace ifcsdf::cli

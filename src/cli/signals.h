// Keeps Ctrl-C and other signals from leaving half-written files behind.
#pragma once

#include <array>
#include <csignal>

namespace ifcsdf::cli {

/// While it lives, a signal that ends the process deletes unfinished files first, and a file size
/// limit shows as a failed write.
class SignalGuard {
 public:
  SignalGuard();
  SignalGuard(const SignalGuard&) = delete;
  SignalGuard& operator=(const SignalGuard&) = delete;
  ~SignalGuard();

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};
  std::array<struct sigaction, signals.size()> before_{};
};

}  // namespace ifcsdf::cli

#include "cli/signals.h"

#include "base/output_file.h"

namespace ifcsdf::cli {
namespace {

void clean_up_and_end(int number) {
  OutputFile::discard_drafts();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

SignalGuard::SignalGuard() {
  for (std::size_t i = 0; i < signals.size(); ++i) {
    ::sigaction(signals[i], nullptr, &before_[i]);
    // What nohup ignores stays ignored. Python ignores SIGPIPE, but `| head` should end us quietly.
    if (before_[i].sa_handler == SIG_IGN && signals[i] != SIGPIPE) continue;
    struct sigaction action {};
    action.sa_handler = signals[i] == SIGXFSZ ? SIG_IGN : clean_up_and_end;
    ::sigaction(signals[i], &action, nullptr);
  }
}

SignalGuard::~SignalGuard() {
  for (std::size_t i = 0; i < signals.size(); ++i) ::sigaction(signals[i], &before_[i], nullptr);
}

}  // namespace ifcsdf::cli

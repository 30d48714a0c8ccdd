#include "cli/signals.hpp"

#include <csignal>
#include <initializer_list>

namespace groutflow::cli {
namespace {

volatile std::sig_atomic_t requested = 0;

extern "C" void request_stop(int signal) {
  requested = 1;
  if (signal == SIGINT) static_cast<void>(std::signal(SIGINT, SIG_DFL));
}

}  // namespace

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1})
    static_cast<void>(std::signal(signal, request_stop));
  // If SIGHUP was already ignored, as it is under nohup, keep ignoring it.
  if (std::signal(SIGHUP, request_stop) == SIG_IGN) static_cast<void>(std::signal(SIGHUP, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

bool stop_requested() { return requested != 0; }

}  // namespace groutflow::cli

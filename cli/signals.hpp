#pragma once

namespace groutflow::cli {

/// From here on SIGINT, SIGTERM, SIGHUP and SIGUSR1 ask the program to stop; a second SIGINT ends
/// it. Writing past a limit on file size becomes an error instead of a signal.
void catch_signals();

bool stop_requested();

}  // namespace groutflow::cli

#pragma once

#include <string_view>

namespace groutflow::test {

/// Gives the bytes to every reader of users' files, and returns how many took them. A reader may
/// refuse them with an InputError. Any other exception, or a result that is not sound, gets out.
int read_anything(std::string_view bytes);

}  // namespace groutflow::test

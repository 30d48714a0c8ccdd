#include <cstddef>
#include <cstdint>

#include "tests/support/read_anything.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  groutflow::test::read_anything({reinterpret_cast<const char*>(data), size});
  return 0;
}

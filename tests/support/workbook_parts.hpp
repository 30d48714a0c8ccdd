#pragma once

#include <string>
#include <string_view>

namespace groutflow::test {

/// A workbook round a sheet's rows, its shared strings and its styles, which form feeds part. A
/// change to a real workbook fails its checksums, and so never reaches the readers of these parts.
std::string workbook_of_parts(std::string_view parts);

}  // namespace groutflow::test

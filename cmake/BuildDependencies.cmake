# Libraries of headers alone, which a user of the installed package does not need.
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

format: groutflow study
format_version: 1
program_version: 0.1.0
cases: 4
fingerprint: "40b7074b88c00fa6"

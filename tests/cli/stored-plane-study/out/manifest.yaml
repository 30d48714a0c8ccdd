format: groutflow study
format_version: 1
program_version: 0.1.0
cases: 2
fingerprint: "8b8d63cd95659ae2"

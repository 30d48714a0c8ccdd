# shellcheck shell=bash
# What the manual's examples call and a test machine lacks: a screen, modules and Slurm.

module() { :; }

pvpython() { xvfb-run -a -s "-screen 0 1280x1024x24 -noreset" pvpython "$@"; }

# A job step has two tasks.
srun() {
  while [[ $1 == -* ]]; do shift; done
  mpirun -n 2 "$@"
}

# A job runs at once, and an array has two tasks.
sbatch() {
  while [[ $1 == -* ]]; do shift; done
  local script=$1 tasks=1 task
  shift
  if grep -q '^#SBATCH --array' "$script"; then tasks=2; fi
  for ((task = 0; task < tasks; ++task)); do
    # shellcheck source=/dev/null
    (export SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=$tasks && . "$script" "$@")
  done
}

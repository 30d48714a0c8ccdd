#!/bin/bash
# usage: sbatch study-array.sbatch STUDY.yaml DIR      Send it again to resume.
#SBATCH --job-name=groutflow
#SBATCH --array=0-49
#SBATCH --time=00:30:00
#SBATCH --mem=200M
#SBATCH --signal=B:USR1@60

module load gcc openmpi petsc hdf5 # those that groutflow was built with
exec groutflow sweep "$1" -o "$2" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"

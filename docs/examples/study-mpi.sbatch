#!/bin/bash
# usage: sbatch study-mpi.sbatch STUDY.yaml DIR      Send it again to resume.
#SBATCH --job-name=groutflow
#SBATCH --ntasks=128
#SBATCH --time=00:30:00
#SBATCH --mem-per-cpu=200M
#SBATCH --signal=USR1@60

module load gcc openmpi petsc hdf5 # those that groutflow was built with
srun --mpi=pmix groutflow sweep "$1" -o "$2"

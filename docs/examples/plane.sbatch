#!/bin/bash
# usage: sbatch plane.sbatch CASE.yaml OUT.h5      Send it again to resume.
#SBATCH --job-name=groutflow
#SBATCH --ntasks=32
#SBATCH --time=04:00:00
#SBATCH --mem-per-cpu=1G
#SBATCH --signal=USR1@120

module load gcc openmpi petsc hdf5 # those that groutflow was built with
srun --mpi=pmix groutflow run "$1" -o "$2"

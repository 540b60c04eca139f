#!/bin/bash
# sbatch slurm.sh network.txt: a search that outlives the time limit, by its checkpoint.
#SBATCH --ntasks=8 --time=04:00:00 --signal=TERM@120 --requeue --open-mode=append

if [ -e run.ckpt ]; then
    srun --mpi=pmi2 evocom resume run.ckpt -o result.json
else
    srun --mpi=pmi2 evocom run "$@" --checkpoint run.ckpt -o result.json
fi
status=$?

# 130 is a search that the signal ended. Slurm requeues no such job by itself.
if [ "$status" -eq 130 ]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"

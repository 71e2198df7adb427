#!/bin/sh
# One shard of a hunt for each task of a Slurm job array:
#
#   sbatch --array=0-15 --cpus-per-task=4 slurm-array.sh CORPUS --tool west=PATH --seed 7 --time 600000
#   mltlcross merge --corpus CORPUS/all CORPUS/shard-*
#
# The array must count from 0. A task that is requeued goes on where it was.
#SBATCH --job-name=mltlcross
#SBATCH --requeue
#SBATCH --signal=B:TERM@30

corpus=$1
shift
exec mltlcross hunt "$@" --resume --corpus "$corpus/shard-$SLURM_ARRAY_TASK_ID" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --jobs "${SLURM_CPUS_PER_TASK:-1}"

#!/usr/bin/env bash
# One task of the array. Arguments: PROGRAM FOLDER SHARDS INPUT... [LABEL_OPTION...]
#SBATCH --job-name=ionlabel
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@30
set -uo pipefail

program=$1 folder=$2 shards=$3
shift 3
task=$SLURM_ARRAY_TASK_ID
most_restarts=20

"$program" label --shard "$task/$shards" --resume --threads "${SLURM_CPUS_PER_TASK:-1}" -o "$folder/shard-$task-of-$shards.db" "$@" &
labeler=$!

# Slurm sends USR1 shortly before the time limit. The task then saves its work and queues itself again.
out_of_time=false
trap 'out_of_time=true; kill -TERM "$labeler" 2>/dev/null' USR1

wait "$labeler"
status=$?
if $out_of_time; then
  wait "$labeler"
  status=$?
  if ((status != 0 && status != 3 && ${SLURM_RESTART_COUNT:-0} < most_restarts)); then
    echo "near the time limit; requeueing task $task" >&2
    exec scontrol requeue "${SLURM_ARRAY_JOB_ID}_$task"
  fi
fi

# Status 3 is a finished shard whose input had unreadable records, which the log names.
exit $((status == 3 ? 0 : status))

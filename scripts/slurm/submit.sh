#!/usr/bin/env bash
# Labels a campaign as a Slurm job array, with a merge that waits for it.
set -euo pipefail

usage() {
  cat <<'END'
Usage: submit.sh -n SHARDS -o RUN.db [--only LIST] [SBATCH_OPTION...] -- INPUT... [LABEL_OPTION...]

  -n SHARDS       how many tasks share the work
  -o RUN.db       the merged run; shards and logs go to the folder RUN.shards
  --only LIST     submit just these tasks, such as 3 or 3,5-7, and then the merge
  --array=LIST%N  as for sbatch: run at most N tasks at a time. LIST, which may be left out, is as for --only
  SBATCH_OPTION   passed to sbatch, written as --name=value

Submitting the same command again resumes every task. IONLABEL names the program if it is not on PATH.

Example:
  submit.sh -n 32 -o run.db --partition=short --time=2:00:00 -- campaign.csv --library ions.db
END
}

refuse() {
  echo "error: $1 (see --help)" >&2
  exit 2
}

shards='' run='' only='' throttle='' sbatch_options=()
while (($#)) && [[ $1 != -- ]]; do
  case $1 in
    -h | --help) usage; exit 0 ;;
    -n | -o | --only)
      (($# >= 2)) || refuse "$1 needs a value"
      [[ $1 != --only || -z $only ]] || refuse "the tasks are named twice; give --only or --array=LIST once"
      case $1 in -n) shards=$2 ;; -o) run=$2 ;; *) only=$2 ;; esac
      shift ;;
    --array=*)
      [[ ${1#*=} =~ ^([0-9,-]*)(%[1-9][0-9]*)?$ && -n ${1#*=} ]] || refuse "'$1' is not understood; expected tasks, a limit or both, as in --array=0-31%4 or --array=%4"
      [[ -z $only || -z ${BASH_REMATCH[1]} ]] || refuse "--array and --only both name tasks; give one, or --array=%N"
      only=${BASH_REMATCH[1]:-$only} throttle=${BASH_REMATCH[2]} ;;
    --array) refuse "--array needs its value, as in --array=%4" ;;
    --threads | --threads=*) refuse "--threads is no option of sbatch; give --cpus-per-task=N, and each task uses them all" ;;
    --output=* | --chdir=*) refuse "${1%%=*} cannot be passed on; logs go to the folder of shards, and paths count from here" ;;
    --*) sbatch_options+=("$1") ;;
    *) refuse "'$1' is not an option; inputs go after --" ;;
  esac
  shift
done
(($# >= 2)) || refuse "expected -- and then the input"
shift
[[ $shards =~ ^[1-9][0-9]{0,3}$ ]] || refuse "-n is '$shards'; expected a number of shards from 1 to 9999"
[[ $run == ?*.db ]] || refuse "-o is '$run'; expected a name ending in .db"
[[ $only =~ ^([0-9]{1,4}(-[0-9]{1,4})?(,[0-9]{1,4}(-[0-9]{1,4})?)*)?$ ]] || refuse "the tasks are '$only'; expected task numbers such as 3,5-7"
for task in ${only//[,-]/ }; do
  ((10#$task < shards)) || refuse "there is no task $task; expected 0 to $((shards - 1))"
done

# Every task would fail on an option given twice, and only once it had waited its turn.
for word in "$@"; do
  case ${word%%[=:]*} in
    --) break ;;
    --threads) refuse "each task sets --threads itself; give --cpus-per-task=N before --" ;;
    --shard | --resume | --output | --out | -o | --watch) refuse "'$word' cannot be passed to the tasks, which each resume a shard of their own" ;;
  esac
done

# Other programs would take the name for an option.
[[ $run != -* ]] || run=./$run
program=$(command -v "${IONLABEL:-ionlabel}") || refuse "cannot find ${IONLABEL:-ionlabel}; install it or set IONLABEL"
command -v sbatch >/dev/null || refuse "cannot find sbatch; run this on a Slurm login node"

here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
folder=${run%.db}.shards
mkdir -p -- "$folder"
logs=${folder//%/%%} # sbatch would expand a % in a log's name

submit() {
  local reply
  reply=$(sbatch --parsable ${sbatch_options[@]+"${sbatch_options[@]}"} "$@") || return
  echo "${reply%%;*}"
}

array=$(submit --array="${only:-0-$((shards - 1))}$throttle" --output="$logs/shard-%a.log" "$here/label-shard.sbatch" "$program" "$folder" "$shards" "$@")

# With afterok a failed task would leave the merge queued for ever. This way it runs, and names the shard that it lacks.
merge=$(submit --dependency="afterany:$array" --cpus-per-task=1 --output="$logs/merge.log" "$here/merge.sbatch" "$program" "$folder" "$shards" "$run")

echo "submitted array $array and merge $merge; logs are in $folder" >&2
echo "$array $merge"

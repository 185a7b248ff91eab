#!/usr/bin/env bash
# Labels a campaign as a Slurm job array, with a merge that waits for it.
set -euo pipefail

usage() {
  cat <<'END'
Usage: submit.sh -n SHARDS -o RUN.db [--only LIST] [SBATCH_OPTION...] -- INPUT... [LABEL_OPTION...]

  -n SHARDS       how many tasks share the work
  -o RUN.db       the merged run; shards and logs go to the folder RUN.shards
  --only LIST     submit just these tasks, such as 3 or 3,5-7, and then the merge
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

shards='' run='' only='' sbatch_options=()
while (($#)) && [[ $1 != -- ]]; do
  case $1 in
    -h | --help) usage; exit 0 ;;
    -n | -o | --only)
      (($# >= 2)) || refuse "$1 needs a value"
      case $1 in -n) shards=$2 ;; -o) run=$2 ;; *) only=$2 ;; esac
      shift ;;
    --*) sbatch_options+=("$1") ;;
    *) refuse "'$1' is not an option; inputs go after --" ;;
  esac
  shift
done
(($# >= 2)) || refuse "expected -- and then the input"
shift
[[ $shards =~ ^[1-9][0-9]{0,3}$ ]] || refuse "-n is '$shards'; expected a number of shards from 1 to 9999"
[[ $run == ?*.db ]] || refuse "-o is '$run'; expected a name ending in .db"
[[ $only =~ ^[0-9,-]*$ ]] || refuse "--only is '$only'; expected task numbers such as 3,5-7"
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

array=$(submit --array="${only:-0-$((shards - 1))}" --output="$logs/shard-%a.log" "$here/label-shard.sbatch" "$program" "$folder" "$shards" "$@")

# With afterok a failed task would leave the merge queued for ever. This way it runs, and names the shard that it lacks.
merge=$(submit --dependency="afterany:$array" --cpus-per-task=1 --output="$logs/merge.log" "$here/merge.sbatch" "$program" "$folder" "$shards" "$run")

echo "submitted array $array and merge $merge; logs are in $folder" >&2
echo "$array $merge"

#!/usr/bin/env bash
# Tests the job scripts on a real, private Slurm that listens only on loopback. One task is cancelled and submitted again,
# another is told that its time is up, and the merged run must export the same bytes as a single run.
# Usage: test-loopback.sh [PROGRAM]      It needs root, and Debian's slurm-wlm and munge.
set -euo pipefail

here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
IONLABEL=$(readlink -f "${1:-$here/../../artifacts/bin/Labeling.Cli/release/ionlabel}")
export IONLABEL PATH=$PATH:/usr/sbin
spectra=${SPECTRA:-40000}
port=${SLURM_TEST_PORT:-$((20000 + $$ % 5000 * 2))}

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

((EUID == 0)) || fail "slurmd must be started by root"
for tool in munged mungekey slurmctld slurmd sbatch "$IONLABEL"; do
  command -v "$tool" >/dev/null || fail "cannot find $tool; build ionlabel, and install slurm-wlm and munge"
done

work=$(mktemp -d)
daemons=()
clean_up() {
  local status=$?
  ((status == 0)) || tail -n 8 "$work"/*.log "$work"/*.shards/*.log >&2 || true
  timeout 10 scancel --user=root 2>/dev/null || true
  if ((${#daemons[@]})); then kill "${daemons[@]}" 2>/dev/null || true; fi
  wait
  rm -rf "$work"
}
export SLURM_CONF=$work/slurm.conf
trap clean_up EXIT

await() {
  local what=$1 deadline=$((SECONDS + 240))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || fail "timed out waiting for $what"
    sleep 0.1
  done
}

start_slurm() {
  chmod 755 "$work"
  mkdir "$work/state" "$work/spool"
  mungekey --create --keyfile="$work/munge.key"
  munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munged.pid" \
    --seed-file="$work/munged.seed" >"$work/munged.log" 2>&1 &
  daemons+=($!)
  await munged test -S "$work/munge.socket"

  cat >"$SLURM_CONF" <<END
ClusterName=loopback
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket,cred_expire=5
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=test Nodes=localhost Default=YES State=UP
END
  slurmctld -D >"$work/slurmctld.log" 2>&1 &
  daemons+=($!)
  slurmd -D -N localhost >"$work/slurmd.log" 2>&1 &
  daemons+=($!)
  await "the node" node_is_idle
}

node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
has_stored() { (($(stat --format=%s "my run.shards/shard-$1-of-3.db" 2>/dev/null || echo 0) > 0)); }
log_has() { grep -q -- "$2" "my run.shards/$1.log" || fail "$1.log does not say '$2'"; }
submit() { "$here/submit.sh" -n 3 -o "my run.db" "$@" -- "my spectra.csv" --slack 0.02; }

start_slurm
cd "$work"
awk -v count="$spectra" 'BEGIN {
  srand(1)
  peaks = split("12 23 24 27 36 39 40 41 43 56 62 63 81 83", mz)
  print "id,mz,intensity"
  for (i = 0; i < count; i++) for (p = 1; p <= peaks; p++) print "p" i "," mz[p] "," int(1 + 1000 * rand() ^ 4)
}' >"my spectra.csv"

read -r array _ < <(submit --array=%3)
interrupted=''
interrupt_tasks() {
  if [[ $interrupted != *1* ]] && has_stored 1; then scancel "${array}_1"; interrupted+=1; fi
  if [[ $interrupted != *2* ]] && has_stored 2; then scancel --batch --signal=USR1 "${array}_2"; interrupted+=2; fi
  ((${#interrupted} == 2))
}
await "two tasks to store something" interrupt_tasks
await "the first merge" queue_is_empty
log_has shard-2 "requeueing task 2"
log_has shard-2 "resuming"
log_has merge "shard 1/3 is unfinished"
[[ ! -e "my run.db" ]] || fail "the merge wrote a run although a shard was unfinished"

submit --only 1 >/dev/null
await "the second merge" queue_is_empty
log_has shard-1 "resuming"

"$IONLABEL" label "my spectra.csv" --slack 0.02 -o direct.jsonl
"$IONLABEL" export "my run.db" -o merged.jsonl
cmp direct.jsonl merged.jsonl || fail "the merged run differs from a single run"
echo "passed: a cancelled task and a requeued task resumed, and $(wc -l <merged.jsonl) merged results equal those of a single run"

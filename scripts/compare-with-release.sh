#!/usr/bin/env bash
# Builds a released commit beside this checkout, both compiled ahead of time, and times them in turn on real data from ../shared/data.
# Usage: compare-with-release.sh [COMMIT]. ROUNDS and SCALE set how often and on how much; the least time of the rounds counts.
# A unit of SCALE is 500 TSI particles, 1,500 of sea spray and 24,000 spectra of the workload. The defaults take a quarter of an hour.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
data=$root/../shared/data commit=${1:-bc4cb13} rounds=${ROUNDS:-3} scale=${SCALE:-40}
[[ -d $data ]] || { echo "this comparison needs the real data in ../shared/data" >&2; exit 1; }
built=$root/artifacts/compare work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

publish() {
  dotnet publish "$1/cli" --output "$built/$2" --artifacts-path "$built/$2-build" --nologo --verbosity quiet \
    -p:PublishReadyToRun=true -p:RunAnalyzers=false >&2
}

if [[ ! -x $built/$commit/ionlabel ]]; then
  mkdir "$work/source"
  git -C "$root" archive "$commit" | tar -x -C "$work/source"
  publish "$work/source" "$commit"
fi
publish "$root" main
dotnet build "$root/benchmarks" --nologo --verbosity quiet -p:RunAnalyzers=false >&2
benchmarks=$root/artifacts/bin/Labeling.Benchmarks/release/Labeling.Benchmarks
old=$built/$commit/ionlabel new=$built/main/ionlabel

# A campaign of COUNT copies of a folder. They are hard links, so all of it is read from memory.
copies() {
  mkdir -p "$work/$1"
  for ((i = 1; i <= $3; i++)); do cp -al "$2" "$work/$1/$i"; done
}

cp -r "$data/atofms/tsi-b/b" "$work/tsi-one"
cp -r "$data/atofms/fates-a/a" "$work/fates-one"
chmod -R u+w "$work"
head -n 150 "$data/atofms/fates-a/a/a.set" >"$work/fates-one/a.set"
copies tsi "$work/tsi-one" $((50 * scale))
copies tsi-few "$work/tsi-one" $((10 * scale))
copies fates "$work/fates-one" $((10 * scale))
for ((i = 0; i < 6 * scale; i++)); do cat "$data/edam/spc_positive.txt"; echo; done >"$work/workload.txt"

declare -A seconds megabytes
measure() {
  local name=$1
  shift
  rm -f "$work"/out.*
  # Status 3 only says that a set lists particles which the excerpt lacks.
  /usr/bin/time --quiet -f '%e %M' -o "$work/time" "$@" >/dev/null 2>"$work/log" || (($? == 3)) || { cat "$work/log" >&2; exit 1; }
  read -r took memory <"$work/time"
  seconds[$name]=$(awk -v a="${seconds[$name]:-1e9}" -v b="$took" 'BEGIN { print (b < a ? b : a) }')
  megabytes[$name]=$((memory / 1024))
}

ratio() { awk -v a="$1" -v b="$2" 'BEGIN { printf "%.2f", a / b }'; }

workload=(label "$work/workload.txt" --library "$data/edam/pion-sigs.txt" --error 0.02 --no-ranges --threads 1 -o "$work/out.csv")
tsi=(label "$work/tsi" -o "$work/out.db")
fates=(label "$work/fates" --cal "$data/atofms/fates-a/derived.cal" -o "$work/out.db")
for ((round = 0; round < rounds; round++)); do
  measure old-workload "$old" "${workload[@]}"
  measure new-workload "$new" "${workload[@]}" --no-names
  for set in tsi fates; do
    declare -n command=$set
    measure "old-$set" "$old" "${command[@]}" --threads 1
    measure "new-$set" "$new" "${command[@]}" --threads 1
    measure "two-$set" "$new" "${command[@]}" --threads 2
    measure "bare-$set" "$new" "${command[@]}" --threads 1 --no-names --no-intervals
  done
  measure few "$new" label "$work/tsi-few" -o "$work/out.db" --threads 2
done

echo "workload without names: $(ratio "${seconds[old-workload]}" "${seconds[new-workload]}") times as fast as $commit"
for set in tsi:$((500 * scale)) fates:$((1500 * scale)); do
  count=${set#*:} set=${set%:*}
  echo "$set into a run: $(ratio "${seconds[old-$set]}" "${seconds[new-$set]}") times as fast, at $(ratio "$count" "${seconds[new-$set]}") particles a second"
  echo "  without names and intervals: $(ratio "${seconds[old-$set]}" "${seconds[bare-$set]}") times as fast"
  echo "  against only reading and unzipping: $(ratio "${seconds[new-$set]}" "$(cd "$work/$set" && "$benchmarks" unzip | tail -n 1)") times as long"
  echo "  two threads: $(ratio "${seconds[new-$set]}" "${seconds[two-$set]}") times as fast as one, at $(ratio "$count" "${seconds[two-$set]}") particles a second"
done
echo "memory for five times the particles: $(ratio "${megabytes[two-tsi]}" "${megabytes[few]}") times (${megabytes[two-tsi]} MB)"
"$benchmarks" options | grep rules:

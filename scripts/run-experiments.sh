#!/bin/sh
# Runs every experiment and writes its tables and plots into one folder.
#   scripts/run-experiments.sh [--quick] [FOLDER]      default folder: artifacts/experiments
# IONLABEL names the program to use; without it the checkout is built.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
out=$root/artifacts/experiments
quick=
for argument in "$@"; do
  case $argument in
    --quick) quick=--quick ;;
    -*) echo "usage: $0 [--quick] [FOLDER]" >&2; exit 2 ;;
    *) out=$argument ;;
  esac
done

. "$root/scripts/find-program.sh"
exec "$IONLABEL" experiment all --out "$out" $quick

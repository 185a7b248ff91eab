#!/bin/sh
# Trains WEKA's J48 on the folds of our decision tree and compares the two. Fails if an accuracy differs by over 2 points.
#   scripts/compare-with-weka.sh [SPECTRA_PER_SET]      default: 1000
# IONLABEL names the program to use; without it the checkout is built. WEKA_JAR names a WEKA; without it Debian's is
# used, and installed with apt-get if it is missing.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
count=${1:-1000}

missing=
[ -n "${WEKA_JAR:-}" ] || [ -f /usr/share/java/weka.jar ] || missing=weka
command -v javac > /dev/null || missing="$missing default-jdk-headless"
if [ -n "$missing" ]; then
  echo "installing: $missing" >&2
  [ "$(id -u)" -eq 0 ] && sudo= || sudo=sudo
  $sudo apt-get update >&2
  # shellcheck disable=SC2086 # a list of packages
  $sudo apt-get install --yes --no-install-recommends $missing >&2
fi

. "$root/scripts/find-program.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Three sets of the paper: no noise, noise, and noise with ambiguity.
export_folds() {
  name=$1
  shift
  "$IONLABEL" generate spectra --out "$work/data" --count "$count" --name "$name" "$@"
  "$IONLABEL" evaluate baseline "$work/data/spectra/$name.csv" --export "$work/$name.arff" > /dev/null
}
export_folds noise-000
export_folds noise-160 --noise 0.016
export_folds hybrid-3-160 --noise 0.016 --group 3

java -cp "${WEKA_JAR:-/usr/share/java/weka.jar}" "$root/scripts/weka/CompareWithJ48.java" \
  "$work/noise-000.arff" "$work/noise-160.arff" "$work/hybrid-3-160.arff"

#!/usr/bin/env bash
# Runs the commands of the README and the tutorial, and checks that the README's sample output is what the program prints.
# IONLABEL names the program to use; without it the checkout is built.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
. "$root/scripts/find-program.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The lines of a page's fenced blocks of one language.
blocks() {
  awk -v fence='```'"$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$root/$2"
}

mkdir "$work/bin"
ln -s "$IONLABEL" "$work/bin/ionlabel"
cp -r "$root/samples" "$work/"
cd "$work"
bash -euo pipefail -c "$(blocks sh README.md | grep '^dotnet run' | sed 's|--project cli|--project "$0/cli"|')" "$root" >"$work/printed"
[[ -s analysis/report.html ]]
for page in README.md docs/guides/tutorial.md; do
  PATH=$work/bin:$PATH bash -euo pipefail -c "$(blocks sh "$page" | grep '^ionlabel')" >>"$work/printed"
done

blocks text README.md >"$work/shown"
[[ -s $work/shown ]]
if grep -vxFf "$work/printed" "$work/shown"; then
  echo "FAILED: the README shows the lines above, which its commands do not print" >&2
  exit 1
fi

echo "passed: the commands of the README and the tutorial run"

#!/usr/bin/env bash
# Builds the NuGet packages.
set -euo pipefail

usage() {
  cat <<'END'
Usage: pack.sh [--out DIR] [TARGET...]

  TARGET     libraries, this-machine, or a runtime such as linux-x64
             Default: libraries linux-x64 win-x64 osx-arm64
  --out DIR  where the packages go. Default: artifacts/packages
END
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
out=$root/artifacts/packages
targets=()
while (($#)); do
  case $1 in
    -h | --help) usage; exit 0 ;;
    --out) out=${2:?--out needs a folder}; shift ;;
    libraries | this-machine | linux-* | win-* | osx-*) targets+=("$1") ;;
    *) usage >&2; exit 2 ;;
  esac
  shift
done
((${#targets[@]})) || targets=(libraries linux-x64 win-x64 osx-arm64)
mkdir -p "$out"
out=$(cd "$out" && pwd)
cd "$root"

# Packing restores for other runtimes than building does, so it keeps its intermediate files apart.
pack() {
  dotnet pack "$@" --output "$out" --artifacts-path "$root/artifacts/pack" --nologo --verbosity quiet -p:RunAnalyzers=false
}

runtimes=() libraries=false
for target in "${targets[@]}"; do
  case $target in
    libraries) libraries=true ;;
    this-machine) runtimes+=("$(dotnet msbuild cli -getProperty:NETCoreSdkPortableRuntimeIdentifier | tr -d '\r')") ;;
    *) runtimes+=("$target") ;;
  esac
done

# One small package named ionlabel points to one package for each runtime, and 'dotnet tool install' picks among them.
if ((${#runtimes[@]})); then
  pack cli "-p:ToolRuntimes=${runtimes[*]}"
fi

if $libraries; then
  for project in */Labeling.*.csproj; do
    [[ $project == cli/* || $project == benchmarks/* ]] || pack "$project"
  done
fi

echo "the packages are in $out" >&2

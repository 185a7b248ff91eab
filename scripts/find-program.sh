# shellcheck shell=sh
# Sourced by scripts that have set $root. Unless IONLABEL already names the program, builds it and sets IONLABEL.
if [ -z "${IONLABEL:-}" ]; then
  dotnet build "$root/cli" --verbosity quiet --nologo >&2
  IONLABEL=$root/artifacts/bin/Labeling.Cli/release/ionlabel
fi

#!/usr/bin/env bash
# Compiles the manual's C# examples as a program outside the project, which sees only public members, and runs them on generated data.
# IONLABEL names the program to use; without it the checkout is built.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
. "$root/scripts/find-program.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat >Examples.csproj <<END
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <NuGetAudit>false</NuGetAudit>
    <UseCurrentRuntimeIdentifier>true</UseCurrentRuntimeIdentifier>
    <SelfContained>false</SelfContained>
  </PropertyGroup>
  <ItemGroup>
    <ProjectReference Include="$root/evaluation/Labeling.Evaluation.csproj" />
    <ProjectReference Include="$root/workflows/Labeling.Workflows.csproj" />
  </ItemGroup>
</Project>
END

{
  printf 'using Labeling.%s;\n' Decomposition Engine Evaluation Formats Generator LibraryDb Particles Results Workflows
  awk '$0 == "```" && inside { inside = 0; print "}" } inside; $0 == "```csharp" { inside = 1; print "{\n#line " FNR + 1 " \"" FILENAME "\"" }' "$root"/docs/*/*.md
} >Program.cs

# The inputs that the examples name. Formats go by content, so one sample serves under several names.
"$IONLABEL" generate particles --count 40 --out campaign 2>/dev/null
cp -r campaign run
cp -r campaign soot-sample
for name in spectra.txt run.mzML run.cdf; do
  cp "$root/samples/synthetic/spectra/sample.txt" "$name"
done
printf 'Na+\nK+\n' >pions.txt

dotnet build --configuration Release --verbosity quiet --nologo -p:BuildProjectReferences=false
dotnet run --configuration Release --no-build >printed
for file in printed lead.parquet report.html figure.svg run.mgf campaign.db data/manifest.json; do
  [[ -s $file ]] || { echo "FAILED: the examples left $file missing or empty" >&2; exit 1; }
done
echo "passed: $(grep -c '^#line' Program.cs) C# examples compile and run"

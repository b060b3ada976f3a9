#!/usr/bin/env bash
# Times the tool's start-up beside an empty .NET program, and its assembling beside GNU as. Needs hyperfine and binutils-sparc64-linux-gnu.
# usage: tool-speed.sh [path to the asmdsl executable of a Release build]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
tool=$(realpath "${1:-$here/../../../src/AsmDsl.Cli/bin/Release/net10.0/asmdsl}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

echo 'return 0;' >Empty.cs
echo '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>' >Empty.csproj
dotnet build -c Release -o empty -v:q >/dev/null
cat >small.s <<'SOURCE'
main:   mov     100, %o1
1:      deccc   %o1
        bg      1b
         add    %o2, %o1, %o2
        retl
         clr    %o0
SOURCE
hyperfine -N --warmup 3 --runs 30 -n "empty .NET program" empty/Empty -n "asmdsl run" "'$tool' run -m sparc small.s"

for lines in 125000 500000 2000000; do
  "$here/sparc-source.py" "$lines" >"$lines.s"
  hyperfine -N --warmup 1 --runs 5 \
    -n "GNU as, $lines lines" "sparc64-linux-gnu-as -32 -Av8 $lines.s -o gnu.o" \
    -n "asmdsl build, $lines lines" "'$tool' build -m sparc $lines.s -o ours.bin"
  python3 -c 'import resource as r, subprocess as s, sys; s.run(sys.argv[1:], check=True); print("peak memory:", r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss >> 10, "MiB")' \
    "$tool" build -m sparc "$lines.s" -o ours.bin
done

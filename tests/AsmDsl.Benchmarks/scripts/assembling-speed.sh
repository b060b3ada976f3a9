#!/usr/bin/env bash
# Times the tool's assembling beside GNU as. Needs hyperfine and binutils-sparc64-linux-gnu.
# usage: assembling-speed.sh [path to the asmdsl executable of a Release build]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
tool=$(realpath "${1:-$here/../../../src/AsmDsl.Cli/bin/Release/net10.0/asmdsl}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

for lines in 125000 500000 2000000; do
  "$here/sparc-source.py" "$lines" >"$lines.s"
  hyperfine -N --warmup 1 --runs 5 \
    -n "GNU as, $lines lines" "sparc64-linux-gnu-as -32 -Av8 $lines.s -o gnu.o" \
    -n "asmdsl build, $lines lines" "'$tool' build -m sparc $lines.s -o ours.bin"
  python3 -c 'import resource as r, subprocess as s, sys; s.run(sys.argv[1:], check=True); print("peak memory:", r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss >> 10, "MiB")' \
    "$tool" build -m sparc "$lines.s" -o ours.bin
done

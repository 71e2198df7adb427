#!/usr/bin/env bash
# Each library includes only those below it, and each header stands alone.
set -euo pipefail
cd "$(dirname "$0")/.."

forbid() {
  if grep -rnE "^#include $1" "${@:2}"; then
    echo "these includes break the layering" >&2
    exit 1
  fi
}
forbid '"(adapters|corpus|harness|tests)/' oracle
forbid '"(corpus|harness|tests)/' adapters
forbid '"(adapters|harness|tests)/' corpus
forbid '"tests/' harness
forbid '<(boost|nlohmann|CLI|rapidcheck|fmt|cadical)' oracle/*.hpp

# The standard headers are read once, and not for each of ours.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo '#include <bits/stdc++.h>' >"$work/standard.hpp"
"$1" -std=c++20 "$work/standard.hpp"
find oracle adapters corpus harness -name '*.hpp' ! -path 'harness/commands/*' |
  while read -r header; do echo "#include \"$header\"" >"$work/${header//\//_}.cpp"; done
"$1" -std=c++20 -fsyntax-only -I. -include "$work/standard.hpp" "$work"/*.cpp

#!/usr/bin/env bash
# Each library includes only those below it, and the oracle's headers stay light.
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

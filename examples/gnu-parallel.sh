#!/bin/sh
# A hunt in shards under GNU parallel, merged into CORPUS/all:
#
#   gnu-parallel.sh SHARDS CORPUS --tool west=PATH --seed 7 --cases 1000000
#
# For other machines that share the folder, set PARALLEL='--sshloginfile FILE --workdir .'.
# The exit status is the worst of the shards'. Run it again to go on after an interruption.
set -u
shards=$1 corpus=$2
shift 2
mkdir -p "$corpus" || exit 2
seq 0 $((shards - 1)) | parallel --quote --joblog "$corpus/joblog" \
  mltlcross hunt "$@" --resume --jobs 1 --shard "{}/$shards" --corpus "$corpus/shard-{}"
mltlcross merge --corpus "$corpus/all" "$corpus"/shard-* || exit 2
exit "$(awk -F '\t' 'NR > 1 { s = $8 != 0 || $7 > 1 ? 2 : $7; if (s > worst) worst = s } END { print worst + 0 }' "$corpus/joblog")"

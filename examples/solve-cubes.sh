#!/usr/bin/env bash
# Solves the files of `tertium cube` under GNU parallel, and answers as a SAT solver does: exit 10 with a
# model, 20 if every cube is refuted, and 0 for "unknown". Run it again to resume. See docs/parallel.md.
#
#   solve-cubes.sh DIR [OPTIONS FOR PARALLEL]
#
# SOLVER is the command for one cube. It must print the SAT Competition's `s` and `v` lines.
set -euo pipefail
shopt -s nullglob

fail() { echo "error: $1" >&2; exit 1; }

[[ $# -ge 1 ]] || { echo "usage: $0 DIR [OPTIONS FOR PARALLEL]" >&2; exit 2; }
command -v parallel >/dev/null || fail "GNU parallel is not installed"
solver=${SOLVER:-tertium solve -q}
cd -- "$1"
shift

# The list comes from the count in the names, so that a lost file is a cube without an answer.
present=(cube-*-of-*.cnf)
[[ ${present[0]:-} =~ -of-([0-9]+)\.cnf$ ]] || fail "$PWD has no cubes"
count=${BASH_REMATCH[1]}
cubes=()
for number in $(seq -w 1 "$count"); do cubes+=("cube-$number-of-$count.cnf"); done

# A worker that is ended while it prints leaves a model without its last 0.
has_model() { grep -Eqs '^v( .*)? 0$' "answers/$1"; }

exit_if_satisfied() {
  local cube
  for cube in "${cubes[@]}"; do
    if has_model "$cube"; then
      echo "c $cube has a model"
      grep '^[sv] ' "answers/$cube"
      exit 10
    fi
  done
}

# Only an answer counts as a job's success. Any other end is retried, now and when the run is resumed.
run_open_cubes() {
  local job="$solver {}; code=\$?; [ \$code = 10 ] || [ \$code = 20 ]" runner number
  parallel --joblog joblog --resume-failed --retries 3 --results 'answers/{}' "$@" "$job" \
    :::: <(printf '%s\n' "${cubes[@]}") &
  runner=$!
  # On SIGTERM, parallel ends its jobs.
  trap 'kill -TERM "$runner" 2>/dev/null || true' INT TERM
  while read -r number _; do
    if [[ $number =~ ^[0-9]+$ ]] && has_model "${cubes[number - 1]}"; then
      kill -TERM "$runner" 2>/dev/null || true
      break
    fi
  done < <(tail -n +1 -F -s 0.1 --pid "$runner" joblog 2>/dev/null)
  wait "$runner" || true
}

exit_if_satisfied
run_open_cubes "$@"
exit_if_satisfied

open=0
for cube in "${cubes[@]}"; do
  grep -qsx 's UNSATISFIABLE' "answers/$cube" || open=$((open + 1))
done
if ((open > 0)); then
  echo "c no answer for $open of $count cubes; run this again to resume"
  echo "s UNKNOWN"
  exit 0
fi
echo "s UNSATISFIABLE"
exit 20

# Shared by the scripts here. They run from the repository's root, with a scratch folder in $work.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

calc() { awk "BEGIN { print ($1) }"; }
field() { sed -n "s/.*\"$1\" *: *\([^,]*\).*/\1/p" "$work/out/run.json"; }

simulate() { # SCENARIO [KEY=VALUE...]; the run folder is $work/out
  local settings=() setting
  for setting in "${@:2}"; do settings+=(--set "$setting"); done
  ./patchwork run "$1" "${settings[@]}" --out "$work/out" --overwrite >"$work/log" 2>&1 ||
    { cat "$work/log" >&2; exit 1; }
}

sections() { # "KNOWN..." [CHOSEN...]
  local section chosen=${*:2}
  for section in ${chosen:-$1}; do
    [[ " $1 " == *" $section "* ]] || { echo "error: the sections are $1" >&2; exit 2; }
    "$section"
  done
}

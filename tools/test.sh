#!/usr/bin/env bash
# Runs the linters and tests of every suite in tools/suites, or of those named.
#
# A suite is a script with three verbs: "install" gets its toolchain, "ready" says whether that is
# there, and "test" lints and tests.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1

suites=()
for script in tools/suites/*.sh; do
  suites+=("$(basename "$script" .sh)")
done
for name in "$@"; do
  if [ ! -f "tools/suites/$name.sh" ]; then
    echo "onsetry: there is no suite \"$name\". Use any of: ${suites[*]}." >&2
    exit 2
  fi
done
[ $# -eq 0 ] || suites=("$@")

status=0
summary=()
for name in "${suites[@]}"; do
  script=tools/suites/$name.sh
  echo "== $name"
  started=$SECONDS
  if ! bash "$script" ready; then
    verdict="skipped: its toolchain is missing. Run: $script install"
    if [ -n "${CI-}" ]; then
      verdict="FAILED: its toolchain is missing. Run: $script install"
      status=1
    fi
  elif bash "$script" test; then
    verdict="passed in $((SECONDS - started)) s"
  else
    verdict=FAILED
    status=1
  fi
  summary+=("$name: $verdict")
done
printf '%s\n' "== summary" "${summary[@]}"
exit $status

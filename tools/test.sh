#!/usr/bin/env bash
# Runs the linters and tests of the suites in tools/suites, or of those named.
#
# A suite is a script with two verbs: "install" brings its toolchain up to date in the cache, and
# "test" lints and tests. What it prints goes to build/test-logs, and is shown if it fails.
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
if [ $# -gt 0 ]; then
  suites=("$@")
else
  # Wine and its sessions take minutes, so that suite runs only when it is named.
  read -ra suites <<<"${suites[*]/windows/}"
fi

logs=build/test-logs
rm -rf $logs
mkdir -p $logs
# What runs in the background does not hear Ctrl+C.
trap 'kill 0' INT

# The lines in which the suites' runners count their tests.
counts='^Java tests: |^Tests run: [0-9]+, Errors|^# pass |^ *[0-9]+ (passed|skipped)'

# conclude NAME VERDICT
conclude() {
  echo "$1: $2" | tee "$logs/$1.verdict"
}

install_suite() {
  local status=0
  bash "tools/suites/$1.sh" install >"$logs/$1.log" 2>&1 || status=$?
  # See cannot_install in tools/suite.sh.
  if [ $status = 77 ] && [ -z "${CI-}" ]; then
    conclude "$1" "skipped. $(tail -n 1 "$logs/$1.log")"
  elif [ $status != 0 ]; then
    conclude "$1" "FAILED to install its toolchain"
  fi
}

# run_suite NAME [WRAPPER...]
run_suite() {
  local started=$SECONDS verdict=FAILED
  [ ! -f "$logs/$1.verdict" ] || return 0
  echo "$1: running, with its output in $logs/$1.log"
  ! "${@:2}" bash "tools/suites/$1.sh" test >"$logs/$1.log" 2>&1 || verdict=passed
  conclude "$1" "$verdict after $((SECONDS - started)) s"
}

in_namespace=(unshare --net sh -c 'ip link set lo up && exec "$@"' sh)

# Linux shares the processor equally among terminal sessions, whatever their number of threads.
# Without one of its own, a server under test starves beside the other suites, and pauses.
in_own_session() {
  setsid "$@" &
  trap 'kill -- -$!; exit 1' TERM
  wait $!
}

echo "Checking the toolchains. The first run downloads them, which takes a few minutes."
for name in "${suites[@]}"; do
  install_suite "$name"
done

if [ ${#suites[@]} -gt 1 ] && "${in_namespace[@]}" true 2>/dev/null; then
  # Many tests wait on sessions in real time, so the others run beside the Java suite. A server
  # records every stream that it sees, so they get a network each, where nothing can be fetched.
  for name in "${suites[@]}"; do
    case $name in lint | models) run_suite "$name" & ;; esac
  done
  ./onsetry --version >/dev/null || exit 1
  LSLAPICFG=$PWD/tools/lsl-loopback.cfg ./onsetry doctor >/dev/null # Fetches liblsl.
  [[ ${suites[*]} != *java* ]] || run_suite java &
  # One at a time, and the browser's while Maven is still compiling, since they need the most room.
  for name in $(printf '%s\n' "${suites[@]}" | sort -r | grep -Evx 'java|lint|models'); do
    run_suite "$name" in_own_session "${in_namespace[@]}"
  done &
  wait
else
  for name in "${suites[@]}"; do
    run_suite "$name"
  done
fi

passed=0 failed=0 skipped=0 summary=
for name in "${suites[@]}"; do
  verdict=$(cat "$logs/$name.verdict")
  summary+=$verdict$'\n'
  case $verdict in
    "$name: passed"*)
      passed=$((passed + 1))
      summary+=$(grep -E "$counts" "$logs/$name.log" | sed -E 's/^[ #]*/    /')$'\n'
      ;;
    "$name: skipped"*) skipped=$((skipped + 1)) ;;
    *)
      failed=$((failed + 1))
      echo "== $name"
      cat "$logs/$name.log"
      ;;
  esac
done
echo "== Summary, after $SECONDS s"
grep . <<<"$summary"
echo "Suites: $passed passed, $failed failed, $skipped skipped"
[ $failed = 0 ]

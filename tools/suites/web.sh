#!/usr/bin/env bash
# The console and the browser's renderer: Biome, tsc, the conformance suite, and Chromium against
# the real server.
# shellcheck source=tools/suite.sh
source "$(dirname "$0")/../suite.sh"

suite_install() {
  [ -n "${ONSETRY_CHROMIUM-}" ] || system_program chromium chromium fonts-dejavu-core
  python_environment reference tools/reference-requirements.txt
  npm --prefix web ci --ignore-scripts --no-audit --no-fund
}

suite_ready() {
  [ -x web/node_modules/.bin/playwright ] && [ -x "$cache/reference/bin/python" ] &&
    command -v "${ONSETRY_CHROMIUM:-chromium}" >/dev/null
}

suite_test() {
  npm --prefix web run lint
  npm --prefix web run test:unit
  # Builds the server, which must not happen inside a test's time limit.
  ./onsetry --version
  npm --prefix web run test:browser
}

run_verb "$@"

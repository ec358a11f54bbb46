#!/usr/bin/env bash
# The server: formatter, Error Prone, NullAway and JUnit. Tests that compare with a reference tool
# skip by themselves where it is not installed.
# shellcheck source=tools/suite.sh
source "$(dirname "$0")/../suite.sh"

suite_install() {
  python_environment reference tools/reference-requirements.txt
  conda_environment grpcurl grpcurl
  ln -sf "$cache/grpcurl/bin/grpcurl" "$cache/reference/bin/grpcurl"
}

suite_ready() {
  command -v mvn >/dev/null
}

suite_test() {
  # From clean, or classes that were compiled without the linters would count as up to date.
  mvn -B --no-transfer-progress -Plint clean spotless:check package
}

run_verb "$@"

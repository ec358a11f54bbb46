#!/usr/bin/env bash
# Shows that each network beats its permutation chance level on held-out simulated blocks, and that
# it does not in null mode, where the signals say nothing. Sessions and results are kept in FOLDER,
# and those that are there are not made again.
set -euo pipefail
if [ $# -lt 1 ]; then
  echo "Usage: $0 FOLDER [NETWORK...]" >&2
  exit 2
fi
mkdir -p "$1"
folder=$(cd "$1" && pwd)
wanted=" ${*:2} "
cd "$(dirname "$0")/../.."
onsetry=${ONSETRY:-./onsetry}

# There are eight tests in null mode, so each gets an eighth of 5 %.
level=0.006
status=0

# check NETWORK PROTOCOL RECIPE [OPTION...]
check() {
  local network=$1 protocol=$2 recipe=$3 mode session result
  shift 3
  [[ $wanted == "  " || $wanted == *" $network "* ]] || return 0
  for mode in signal null; do
    session=$folder/$(basename "$protocol" .yaml)-$mode
    result=$folder/$network-$mode.json
    local options=(--participant 1 --simulate --headless --fast --channels 19 --rate 250)
    [ $mode = signal ] || options+=(--null)
    [[ $protocol != *qin-2025* ]] || options+=(--short)
    [ -d "$session" ] || "$onsetry" run "$protocol" "${options[@]}" --out "$session" >&2
    [ -s "$result" ] || "$onsetry" evaluate "models/recipes/$recipe" "$session" \
      "$@" --set model.preset=small --quick --permutations 999 --json >"$result"
    python3 - "$network" $mode $level "$result" <<'PYTHON' || status=1
import json, sys

network, mode, level, file = sys.argv[1:]
result = json.load(open(file))
figure = "balancedAccuracy" if "chance" in result else "meanDistance"
permuted = result["permutations"]
right = (permuted["p"] <= float(level)) == (mode == "signal")
print(
    f"{network:15}{mode:8}{figure:18}{result[figure]:8.3f}   permuted {permuted['mean']:7.3f}",
    f"  p {permuted['p']:.3f}  n {result['windowCount']:<5}{'ok' if right else 'FAILED'}",
)
sys.exit(not right)
PYTHON
  done
}

check qin protocols/qin-2025.yaml qin-2025/small.yaml
check no-transformer protocols/qin-2025.yaml qin-2025/small.yaml --set model.blocks=0
check eegnet protocols/qin-2025.yaml qin-2025/small-eegnet.yaml
check eegwavenet protocols/qin-2025.yaml qin-2025/small-eegwavenet.yaml
check cnn-vit protocols/qiu-2024.yaml qiu-2024/small.yaml
# Sliding windows are permuted by rotating a block, and one block has too few rotations.
saccades() {
  check "$1" models/checks/directions.yaml "romaniuk-2024/$2" --set hold-out=40% "${@:3}"
}
saccades feed-forward direction-feed-forward.yaml
saccades gru saccade-gru.yaml
# Image fields are blind to size, which is all that the simulator's attention changes. A saccade
# changes a signal's shape.
saccades resnet saccade.yaml --set model.kind=resnet --set model.epochs=8 \
  --set 'inputs.eeg.channels=[Fp1, Fp2, F7, F8]'
exit $status

#!/usr/bin/env bash
# Installs the last commit both ways that docs/commands.md describes, in a scratch folder, and runs
# `verify` with each copy from outside the checkout.
set -euo pipefail

readonly CASES=(moving-jump wedge) # Two, so that `verify` starts workers.
readonly PERMISSIONS=(--allow-read --allow-write --allow-sys=cpus,systemMemoryInfo)

project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Runs the command "$2"… in an empty folder named "$1", and prints the hashes that it recorded.
verify_with() (
  mkdir "$1" && cd "$1"
  timeout 300 "${@:2}" verify "${CASES[@]}" --jobs 2 --out result >&2 </dev/null || exit
  grep -q 'Chart.js' result/report.html || exit
  grep -o '"hash":"[0-9a-f]*"' result/record.json | sort
)

git clone --quiet "file://$project" clone
deno install --quiet --global --root tools --name shocktrack --config clone/deno.json \
  "${PERMISSIONS[@]}" clone/cli/main.ts
from_clone=$(verify_with run-clone "$scratch/tools/bin/shocktrack")

(cd clone && deno pack --quiet --output "$scratch/shocktrack.tgz")
rm -rf clone
mkdir user
npm install --silent --prefix user ./shocktrack.tgz
program=$scratch/user/node_modules/@shocktrack/shocktrack/cli/main.js
from_package=$(cd user && verify_with run-package deno run "${PERMISSIONS[@]}" "$program")

[[ -n $from_clone && $from_clone == "$from_package" ]] || {
  echo "The two copies disagree: $from_clone and $from_package" >&2
  exit 1
}
echo "Both installed copies pass, with the same hashes."

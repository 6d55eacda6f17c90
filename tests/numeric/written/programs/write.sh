#!/usr/bin/env bash
# Writes the files in the folder above, with each language's own routines. The tests need none of these languages.
# Every program computes the idle period's transform, supply / (supply + theta), at the same three points.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$here/.."

gfortran -o "$scratch/fortran" "$here/idle.f90" && "$scratch/fortran"
g++ -o "$scratch/cpp" "$here/idle.cpp" && "$scratch/cpp"
Rscript "$here/idle.R"
node "$here/idle.js"
python "$here/idle.py"

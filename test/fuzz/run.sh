#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
set -euo pipefail

usage="Builds the libFuzzer targets in build/fuzz, and runs one after the other.

  test/fuzz/run.sh [SECONDS [TARGET...]]

Each gets SECONDS of CPU time, 600 by default; 0 only builds. The targets are problems, flags,
headers, profiles and tables. CXX names the compiler, clang++-14 by default, and JOBS how many
compile at once. Logs, findings and the corpus that has grown stay in build/fuzz/TARGET."

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build/fuzz
seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || targets=(problems flags headers profiles tables)
if [[ ! $seconds =~ ^[0-9]+$ ]]; then
    echo "$usage"
    [[ $seconds == -h || $seconds == --help ]]
    exit
fi

# The samples of the file formats are seeds too.
list_samples() {
    case $1 in
    problems) echo problem-v1.json ;;
    profiles)
        echo {dnn,dnn-cuts,chip,fitted}-v1.json decoder-config.json measurements-v1.{json,csv} \
            topology-{conv,gemm}.csv
        ;;
    tables) echo {channel,positions,positions-degrees,arrivals,arrivals-timestamps}-v1.csv tables ;;
    esac
}

# libFuzzer limits only the wall-clock time, so it is told when its CPU time is up.
fuzz() {
    local folder=$build/$1 used=0 now sample
    mkdir -p "$folder/corpus"
    for sample in $(list_samples "$1"); do
        cp -r "$root/test/data/$sample" "$folder/corpus"
    done
    "$build/bin/fuzz-$1" -max_len=2048 -timeout=300 -report_slow_units=300 -print_final_stats=1 \
        -dict="$root/test/fuzz/words.dict" -artifact_prefix="$folder/" \
        "$folder/corpus" "$root/test/fuzz/seeds/$1" &>"$folder/log" &
    fuzzer=$!
    while now=$(ps -o cputimes= -p "$fuzzer"); do
        used=$((now))
        ((used < seconds)) || kill -USR1 "$fuzzer" 2>/dev/null || true
        sleep 1
    done
    if ! wait "$fuzzer"; then
        tail -n 60 "$folder/log"
        echo "$1: a finding after $used CPU seconds; see $folder/log"
        return 1
    fi
    echo "$1: $(sed -n 's/.*executed_units: *//p' "$folder/log") executions in $used CPU seconds"
}

cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_COMPILER="${CXX:-clang++-14}" -DEDGE_INFERENCE_TESTS=OFF -DEDGE_INFERENCE_FUZZERS=ON
cmake --build "$build" --parallel "${JOBS:-$(nproc)}" --target "${targets[@]/#/fuzz-}"
((seconds > 0)) || exit 0

fuzzer=
trap 'kill "$fuzzer" 2>/dev/null; exit 130' INT TERM
status=0
for target in "${targets[@]}"; do
    fuzz "$target" || status=1
done
exit $status

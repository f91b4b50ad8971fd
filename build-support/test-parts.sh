# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # setup.sh and utils/test set the variables

# The parts of utils/test, which run from the module's root. One that needs a build of its own keeps
# it under build/, so a second run compiles only what has changed.

# shellcheck source=build-support/debian-tree.sh
source "$root/build-support/debian-tree.sh"

need_test_tools() {
    need_python test
    if is_debian_12; then
        install_packages tcpdump
    fi
}

# Runs the suites of the build, then pytest on each folder given, and names all that failed.
run_tests() {
    local folder failed=()
    (cd "$build" && ctest --parallel "$jobs" --output-on-failure --no-tests=error) ||
        failed+=(CTest)
    for folder; do
        EDGE_INFERENCE_BIN=$build/bin "$venv/bin/pytest" --quiet -rs "$folder" ||
            failed+=("$folder")
    done
    ((${#failed[@]} == 0)) || fail "Failed: ${failed[*]}"
}

# configure_sanitized FLAGS [SETTINGS...]
configure_sanitized() {
    install_packages clang libclang-rt-dev llvm
    CXX=clang++ configure CMAKE_BUILD_TYPE:STRING=None EDGE_INFERENCE_WERROR:BOOL=ON \
        "CMAKE_CXX_FLAGS:STRING=-O1 -gline-tables-only -fno-omit-frame-pointer $1" "${@:2}"
}

test_quick() {
    configure EDGE_INFERENCE_TESTS:BOOL=ON "EDGE_INFERENCE_WERROR:BOOL=$werror"
    need_test_tools
    compile all
    run_tests test/builds test/programs utils/tests
}

test_packages() {
    install_packages dpkg-dev file git make pkgconf
    configure EDGE_INFERENCE_INSTALL:BOOL=ON "EDGE_INFERENCE_WERROR:BOOL=$werror"
    need_python test
    compile edge-inference-programs
    "$venv/bin/pytest" --quiet test/builds/packages.py
}

test_wheel() {
    install_packages git
    configure "EDGE_INFERENCE_WERROR:BOOL=$werror"
    need_python test
    need_python sem
    compile edge-inference-programs
    "$venv/bin/pytest" --quiet utils/tests/installed_companion.py utils/tests/sem_campaign.py
}

test_sanitizers() {
    need_test_tools
    build=$root/build/full/sanitizers
    configure_sanitized \
        "-D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all"
    # A report must not look like a program's refusal of bad input, which exits with a small status.
    export ASAN_OPTIONS=exitcode=99:detect_stack_use_after_return=1
    export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
    export EDGE_INFERENCE_SANITIZED=1
    compile all
    run_tests test/programs
}

test_fuzzers() {
    need_compiler
    install_packages clang libclang-rt-dev llvm procps
    JOBS=$jobs test/fuzz/run.sh 60
}

test_threads() {
    build=$root/build/full/threads
    configure_sanitized -fsanitize=thread EDGE_INFERENCE_SUITES:STRING=/clusters-
    compile edge-inference-test
    TSAN_OPTIONS=halt_on_error=1 EDGE_INFERENCE_SANITIZED=1 run_tests
}

test_tree() {
    need_compiler
    install_packages bzip2 dpkg-dev python3 rsync
    local tree=$build/full/ns-3.37
    [[ -d $tree ]] || unpack_debian_tree "$tree"
    cd -P "$tree" || return
    build_in_tree
    test_in_tree
}

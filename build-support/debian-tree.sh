# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # setup.sh sets the variables

# The module in the contrib/ folder of ns-3.37, which Debian 12 serves as the source package ns3.

# Downloads from the system's own Debian mirrors, with package lists kept apart from the system's.
# The tree is the release as published, without Debian's patches.
unpack_debian_tree() (
    local tree=$1 download=$1.download
    rm -rf "$download"
    mkdir -p "$download/lists/partial"
    cd "$download" || return
    # shellcheck disable=SC2016 # these are apt's fields
    apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) main' \
        'Identifier: Packages' 'Release: bookworm' 'Component: main' | sort -u >sources.list
    [[ -s sources.list ]] || fail "apt has no source of Debian 12 (bookworm) to take ns-3 from."

    local apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD")
    "${apt[@]}" update
    "${apt[@]}" source --download-only ns3
    tar --extract --no-same-owner --file ns3_3.37.orig.tar.* --strip-components=1 \
        ns-allinone-3.37/ns-3.37

    # Other modules' examples are not built, so test.py must not look for them.
    find ns-3.37/src ns-3.37/examples -name examples-to-run.py -delete
    mv ns-3.37 "$tree"
    rm -rf "$download"
)

# The tree has only the modules of the library and its tests, and so no program that needs more.
list_programs() {
    local list=$root/build-support/files.txt program module
    for program in $(basename --suffix=.cc "$root"/examples/*.cc); do
        while read -r module; do
            if ! grep -E '^(uses|needs test) ' "$list" | tr ' ' '\n' | grep -qxF "$module"; then
                say "Leaving out $program, as the tree lacks $module."
                continue 2
            fi
        done < <(sed -n "s/^needs $program //p" "$list" | tr ' ' '\n')
        echo "$program"
    done
}

# With asserts, logging and ns-3's own warnings as errors. Runs in the tree, as does the next.
build_in_tree() {
    # By content, so that files which have not changed are not compiled again.
    rsync --recursive --links --perms --checksum --delete --exclude=/.git --exclude=/build \
        --include=/build-support --exclude='/build-*' --exclude='.*_cache' --exclude=__pycache__ \
        "$root/" contrib/edge-inference/
    cmake -S . -B cmake-cache -G Ninja -DCMAKE_BUILD_TYPE=debug -DCMAKE_CXX_FLAGS_DEBUG=-g0 \
        -DNS3_ASSERT=ON -DNS3_LOG=ON -DNS3_WARNINGS_AS_ERRORS=ON -DNS3_TESTS=ON -DNS3_EXAMPLES=ON \
        -DNS3_GTK3=OFF -DNS3_GSL=OFF -DNS3_SQLITE=OFF -DNS3_ENABLED_MODULES=edge-inference \
        -DNS3_FILTER_MODULE_EXAMPLES_AND_TESTS=edge-inference
    list_programs | xargs cmake --build cmake-cache --target test-runner
}

test_in_tree() {
    python3 test.py --no-build --nocolor --jobs="$jobs" --text=results | tee test.log ||
        fail "test.py failed; see $PWD/results.txt."

    # test.py passes over whatever it does not find.
    local program suites=("$root"/test/*-test-suite.cc)
    for program in $(list_programs); do
        grep -q "PASS: Example .*$program" test.log || fail "test.py did not run $program."
    done
    (($(grep -c 'PASS: TestSuite edge-inference' test.log) >= ${#suites[@]})) ||
        fail "test.py ran fewer than the module's ${#suites[@]} suites."
}

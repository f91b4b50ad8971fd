# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

# Steps shared by the scripts in utils/ and .ci/. They write to standard error only, and leave the
# working directory and standard input to the program that the caller goes on to run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
venv=$build/venv
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}
export EDGE_INFERENCE_BIN=$build/bin
export CMAKE_BUILD_PARALLEL_LEVEL=$jobs

say() {
    printf '%s\n' "$*" >&2
}

fail() {
    say "$@"
    exit 1
}

is_debian_12() {
    grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

# Installs those of the named Debian packages that are absent.
install_packages() {
    local installed package missing=() as_root=()
    installed=$(dpkg-query --show --showformat='<${Package} ${db:Status-Status}>')
    for package; do
        [[ $installed == *"<$package installed>"* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        command -v sudo >/dev/null ||
            fail "Packages are missing and there is no sudo. As root: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    say "Installing with apt-get: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "Trying the package lists as they are."
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# Elsewhere than Debian 12 this checks the tools, and CMake then lists the missing libraries.
need_compiler() {
    if is_debian_12; then
        install_packages g++ cmake ninja-build ns3 libns3-dev libgsl-dev libsqlite3-dev \
            libxml2-dev libeigen3-dev libboost-dev nlohmann-json3-dev
        return
    fi
    local tool missing=()
    for tool in "${CXX:-c++}" cmake ninja; do
        command -v "${tool%% *}" >/dev/null || missing+=("$tool")
    done
    ((${#missing[@]} == 0)) || fail "Please install: ${missing[*]}. The build also needs ns-3," \
        "Eigen, Boost and nlohmann/json; see doc/installing.rst."
}

# Runs a command while no other of these scripts is changing the build folder.
exclusively() {
    mkdir -p "$build"
    (
        if command -v flock >/dev/null; then flock 9; fi
        "$@"
    ) 9>"$build/.lock" </dev/null >&2
}

# Configures the build, unless it is configured already and has every NAME:TYPE=VALUE given.
configure() {
    need_compiler
    exclusively configure_if_needed "$@"
}

configure_if_needed() {
    local setting options=() generator=(-G Ninja)
    for setting; do
        grep -qsxF "$setting" "$build/CMakeCache.txt" || options+=("-D$setting")
    done
    if [[ -f $build/CMakeCache.txt && (-f $build/build.ninja || -f $build/Makefile) ]]; then
        ((${#options[@]})) || return 0
        generator=()
    fi
    cmake -S "$root" -B "$build" "${generator[@]}" "${options[@]}"
}

compile() {
    exclusively cmake --build "$build" --parallel "$jobs" --target "$@"
}

# Puts the companion, with one of the extras of utils/pyproject.toml if named, into build/venv.
need_python() {
    local python=python3
    if is_debian_12; then
        install_packages python3-venv
        python=/usr/bin/python3
    elif ! python3 -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        fail "Please install: Python 3.11 or later, with its venv module."
    fi
    exclusively install_companion "$python" "${1:-}"
}

install_companion() {
    local python=$1 extra=$2
    local stamp=$venv/installed-${extra:-base}.toml
    if cmp -s "$root/utils/pyproject.toml" "$stamp"; then
        return
    fi
    say "Installing with pip, into $venv: edge-inference-study${extra:+[$extra]}"
    [[ -x $venv/bin/pip ]] || "$python" -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check \
        --editable "$root/utils${extra:+[$extra]}"
    cp "$root/utils/pyproject.toml" "$stamp"
}

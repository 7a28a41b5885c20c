# Sourced by scripts/run, scripts/test and .ci/run, which set $root to the checkout.
# Everything here prints to standard error, so that a command's own output stays clean.

venv="$root/.venv"

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

find_python() {
    for candidate in ${PYTHON:+"$PYTHON"} python3 python python3.14 python3.13 python3.12 python3.11; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    fail "XFlow needs Python 3.11 or later. Install it, or set PYTHON to its path."
}

# Runs a package manager's command if that needs no password. Otherwise it prints the command.
install_system_packages() {
    if [ -z "${XFLOW_NO_SYSTEM_INSTALL:-}" ] && { [ "$(id -u)" = 0 ] || sudo -n true 2>/dev/null; }; then
        echo "Installing $1: $2" >&2
        DEBIAN_FRONTEND=noninteractive sh -c "$2" >&2 </dev/null && return
    fi
    printf 'This machine lacks %s. To install them, run:\n\n    %s\n\n' "$1" "$2" >&2
    return 1
}

make_venv() {
    base=$(find_python) || exit 1
    # Debian and Ubuntu ship Python without the part that puts pip into an environment.
    if ! "$base" -c 'import ensurepip' 2>/dev/null && command -v apt-get >/dev/null; then
        package=$("$base" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')
        [ "$(id -u)" = 0 ] && sudo="" || sudo="sudo "
        install_system_packages "Python's venv tools" \
            "${sudo}apt-get update && ${sudo}apt-get install -y $package" || exit 1
    fi
    "$base" -m venv --clear "$venv" >&2 || fail "Could not make an environment in $venv."
}

find_bin() {
    bin="$venv/bin"
    [ -d "$venv/Scripts" ] && bin="$venv/Scripts"
    "$bin/python" -c 'import pip' 2>/dev/null
}

install_qt_libraries() {
    needed=$("$bin/python" -m xflowgui.platform_check)
    [ -z "$needed" ] || install_system_packages "libraries or fonts that Qt needs" "$needed" || true
}

# What an installation depends on. The path is part of it, since the checkout may be moved.
fingerprint() {
    echo "$root"
    cat "$root/pyproject.toml"
}

# prepare [EXTRA]: makes sure that $bin holds the project, with that extra of pyproject.toml.
prepare() {
    stamp="$venv/installed${1:+-$1}"
    if find_bin && [ "$(fingerprint)" = "$(cat "$stamp" 2>/dev/null)" ]; then
        return
    fi
    echo "Setting up $venv. This takes a minute or two, once." >&2
    find_bin || { make_venv && find_bin; }
    (cd "$root" && "$bin/python" -m pip install --quiet --editable ".${1:+[$1]}" >&2) ||
        fail "The installation failed; pip's message is above."
    install_qt_libraries
    fingerprint | tee "$venv/installed" >"$stamp"
}

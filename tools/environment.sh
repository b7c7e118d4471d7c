# Sourced by the scripts beside it. Makes .venv and installs the project with $EXTRAS, once for
# each version of pyproject.toml, and sets ROOT and VENV.
ROOT=$(cd "$(dirname "$0")/.." && pwd)
VENV=$ROOT/.venv

fail() {
    echo "error: $*" >&2
    exit 2
}

if [ ! -x "$VENV/bin/pip" ]; then
    python=${PYTHON:-python3}
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        fail "impactport needs Python 3.11 or later; set PYTHON to one, as in PYTHON=python3.12"
    echo "Making $VENV" >&2
    "$python" -m venv "$VENV" >&2 ||
        fail "could not make a virtual environment; on Debian or Ubuntu, install python3-venv"
fi

stamp=$VENV/installed-${EXTRAS:-core}
if ! cmp -s "$ROOT/pyproject.toml" "$stamp"; then
    echo "Installing impactport and its libraries" >&2
    "$VENV/bin/pip" install --quiet --editable "$ROOT${EXTRAS:+[$EXTRAS]}" >&2 ||
        fail "pip could not install the project; its messages are above"
    cp "$ROOT/pyproject.toml" "$stamp"
fi

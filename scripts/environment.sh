# Sourced by the entry points: `prepare EXTRAS` makes .venv and installs the project into it.
# It installs again only when pyproject.toml has changed or the checkout has moved.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

find_python() {
  local name
  for name in ${PYTHON:-python3 python3.13 python3.12 python3.11 python}; do
    if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$name"
      return
    fi
  done
  echo "kenzopy needs Python 3.11 or later; set PYTHON to such an interpreter" >&2
  return 1
}

prepare() {
  local extras=$1 stamp=$venv/installed${1:+-$1} python
  if [[ -x $venv/bin/python && $stamp -nt $root/pyproject.toml && $(<"$stamp") == "$root" ]]; then
    return
  fi
  echo "Installing kenzopy and its dependencies into .venv; this happens once." >&2
  if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
    python=$(find_python)
    "$python" -m venv --clear "$venv" >&2
  fi
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
    --editable "$root${extras:+[$extras]}" >&2 </dev/null
  "$venv/bin/python" -m compileall -q "$root/kenzopy" "$root/repl" >&2  # as pip does for a wheel
  echo "$root" | tee "$venv/installed" >"$stamp"
}

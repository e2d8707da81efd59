#!/bin/sh
# Usage: with_wine.sh COMMAND...
# Runs a command for which `wine` is a fresh Windows 10 that can run Deno, and removes that afterwards.
# For the full screen, set WINE_VT_TTY=Z:$(tty).
set -eu

for program in wine x86_64-w64-mingw32-gcc; do
  command -v "$program" >/dev/null && continue
  echo "$program is missing. On Debian 12: apt-get install wine wine64 gcc-mingw-w64-x86-64-win32" >&2
  exit 1
done

WINEPREFIX=$(mktemp -d "${TMPDIR:-/tmp}/msged-wine-XXXXXX")
export WINEPREFIX WINEDEBUG=-all DENO_NO_UPDATE_CHECK=1 LC_ALL=C.UTF-8
# No offer to download Mono or Gecko, no debugger that waits after a crash, and no menu entries.
export WINEDLLOVERRIDES='mscoree,mshtml=;winedbg.exe,winemenubuilder.exe=d'
trap 'wineserver -k || true; wineserver -w; rm -rf "$WINEPREFIX"' EXIT
trap 'exit 1' HUP INT TERM

# Wine's services start here and stay, so that they inherit no pipe whose end a test waits for.
{ wineserver -p && wine wineboot -i && wine winecfg -v win10; } </dev/null >"$WINEPREFIX/setup.log" 2>&1 || {
  cat "$WINEPREFIX/setup.log" >&2
  exit 1
}
x86_64-w64-mingw32-gcc -shared -O2 -s "$(dirname "$0")/wine_shim.c" -ladvapi32 \
  -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
"$@"

#!/bin/sh
# msged @VERSION@ and the Deno runtime for @PLATFORM@, as a gzipped tar archive after this script.
home="${XDG_CACHE_HOME:-$HOME/.cache}/msged/@ID@"
if [ ! -x "$home/deno" ]; then
  (
    PATH="$PATH:/usr/bin:/bin"
    umask 077
    mkdir -p "$home" && work=$(mktemp -d "$home/unpacking.XXXXXX") || exit
    trap 'rm -rf "$work"' EXIT
    trap 'exit 1' HUP INT TERM
    tail -n +@LINE@ "$0" | tar -xzof - -C "$work" && chmod u+x "$work/deno" || exit
    "$work/deno" --version >/dev/null 2>&1 || {
      echo "msged: This file is for 64-bit @PLATFORM@ (on Linux with glibc), and does not run here" >&2
      exit 1
    }
    # Each file appears whole and deno last, so two may do this at once.
    mv "$work/deno" "$work/.deno" && mv -f "$work"/* "$home" && mv -f "$work/.deno" "$home/deno"
  ) || {
    echo "msged: $0 cannot be unpacked into $home" >&2
    exit 255
  }
fi
DENO_NO_UPDATE_CHECK=1 exec "$home/deno" run @FLAGS@ "$home/msged.js" "$@"

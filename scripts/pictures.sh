#!/bin/sh
# Redraws the pictures in docs/images from the commands that the manual shows.
#
#   scripts/pictures.sh [PAGE...]
#
# A command is run if it has `-o NAME.png` and its page shows images/NAME.png. A model is saved under
# the last file name that the text gives before it, as in cli/tests/manual.rs.
# DMAP names the program; by default it is built from this checkout.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
[ $# -gt 0 ] || set -- "$root"/docs/*.md
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case ${DMAP:-} in
  /*) ;;
  */*) DMAP=$PWD/$DMAP ;;
esac

dmap() {
  if [ -n "${DMAP:-}" ]; then
    command "$DMAP" "$@"
  else
    cargo run --quiet --release --manifest-path "$root/Cargo.toml" -- "$@"
  fi
}

# save_models PAGE
save_models() {
  awk -v folder="$scratch" '
    /^```dmap/ && name { file = folder "/" name; next }
    /^```/ { file = name = ""; next }
    file { print >file; next }
    match($0, /`[a-z]+\.dmap`/) { name = substr($0, RSTART + 1, RLENGTH - 2) }
  ' "$1"
}

for page in "$@"; do
  save_models "$root/docs/tutorial.md"
  save_models "$page"
  sed -n 's/^\$ //; /^dmap .* -o [a-z-]*\.png$/p' "$page" | while read -r line; do
    picture=${line##* }
    grep -qF "(images/$picture)" "$page" || continue
    (cd "$scratch" && eval "$line --dpi 130" >/dev/null)
    mv "$scratch/$picture" "$root/docs/images/"
    echo "docs/images/$picture"
  done
done

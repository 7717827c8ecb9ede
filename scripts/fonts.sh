#!/usr/bin/env bash
# Cuts DejaVu Sans 2.37 down to the scripts and signs that a figure can use, without hints or layout
# tables. Every PDF and the browser page carry the result. It needs `pip install fonttools`.
#
#   scripts/fonts.sh /usr/share/fonts/truetype/dejavu
set -euo pipefail
upright=0020-05FF,10A0-10FF,1D00-1DBF,1E00-1EFF,2C7C,2000-20CF,2100-214F,2190-22FF,FFFD
# Only names are oblique, and one with other letters is set upright.
oblique=0020-00FF,0300-030C,0391-03C9,03D1,03D5,03F5,0410-044F,2026,2032,2212
for pair in DejaVuSans:$upright DejaVuSans-Oblique:$oblique; do
  face=${pair%:*}
  pyftsubset "$1/$face.ttf" --unicodes="${pair#*:}" --no-hinting --notdef-outline \
    --layout-features= --drop-tables+=GPOS,GSUB,GDEF,MATH,kern,FFTM --name-IDs='*' \
    --output-file="$(dirname "$0")/../report/fonts/$face.ttf"
done

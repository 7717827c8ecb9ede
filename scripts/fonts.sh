#!/usr/bin/env bash
# Cuts DejaVu Sans 2.37 down to the scripts and signs that a figure can use, without hints or layout
# tables. Every PDF and the browser page carry the result. It needs `pip install fonttools`.
#
#   scripts/fonts.sh /usr/share/fonts/truetype/dejavu
set -euo pipefail
letters=0020-05FF,10A0-10FF,1D00-1DBF,1E00-1EFF,2C7C
signs=2000-20CF,2100-214F,2190-22FF,FFFD
for face in DejaVuSans DejaVuSans-Oblique; do
  pyftsubset "$1/$face.ttf" --unicodes=$letters,$signs --no-hinting --notdef-outline \
    --layout-features= --drop-tables+=GPOS,GSUB,GDEF,MATH,kern,FFTM --name-IDs='*' \
    --output-file="$(dirname "$0")/../report/fonts/$face.ttf"
done

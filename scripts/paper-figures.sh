#!/bin/sh
# Draws the counterpart of every figure in the five built-in papers, each with its summary.
# The list was read from the papers' text and captions. Where those give no value, one is chosen here:
#
#   lestari    both ranges of h, and the start of simulation 2
#   purnomo    both ranges of h; the first h of Figures 2, 3, 5 and 6; the start of simulation 3;
#              the simulation and the values of Figure 7
#   kangalgil  the range and the start of Figure 2
#   shi        the step at which control starts in Figure 5
#   ahmed      the values of h in Figures 2c and 2d
#
#   scripts/paper-figures.sh [FOLDER [png|svg]]
#
# DMAP names the program, if it is not on the PATH.
set -eu
dmap=${DMAP:-dmap}
folder=${1:-figures}
format=${2:-png}
mkdir -p "$folder"

# draw FIGURE COMMAND OPTIONS...: one picture of $model, with the options in $simulation.
draw() {
  name=$folder/$model-$1
  command=$2
  shift 2
  # shellcheck disable=SC2086 # $simulation is a list of words.
  "$dmap" "$command" "$model" $simulation "$@" -o "$name.$format" >"$name.txt"
  echo "$name.$format"
}

# orbits FIGURE "VALUES" OPTIONS...: an orbit at each value of h, lettered from a.
orbits() {
  figure=$1 values=$2 letters="a b c d e f"
  shift 2
  for h in $values; do
    draw "$figure${letters%% *}" orbit --set "h=$h" "$@"
    letters=${letters#* }
  done
}

model=lestari
simulation="--from u=19.5,v=1.46"
draw 1 sweep --vary h=1..1.36
orbits 2 "1.01 1.1 1.26 1.285 1.33 1.36"
simulation="--set q=0.047,b=0.8,c=0.943,theta0=0.826 --from u=2.2,v=2.1"
draw 3 sweep --vary h=0.3..0.76
orbits 4 "0.35 0.5 0.65 0.7 0.738 0.76" --steps 50000

model=purnomo
simulation="--from x=0.2,y=0.5"
draw 1 sweep --vary h=1.5..2.7
orbits 2-3 "1.5 2 2.4 2.6" --transient 0 --steps 200
simulation="--set r1=0.4,k=0.5,beta=0.25,c1=0.2,K1=0.7,e=0.2,r2=0.1,c2=0.45,K2=0.3 --from x=0.4,y=0.2"
draw 4 sweep --vary h=12..13.5
orbits 5-6 "12.5 12.9 13.1 13.4" --transient 0 --steps 200
simulation="--set r1=0.7,k=0.64,beta=0.01,c1=0.5,K1=1,e=0.2,r2=0.1,c2=0.1,K2=0.2 --from x=0.6,y=0.8"
orbits 7 "0.45 0.5 0.6" --transient 200000
draw 8a-9 orbit --set h=0.6 --transient 0 --steps 10000
draw 8b-10 orbit --set h=0.05 --transient 0 --steps 50000

model=kangalgil
simulation="--from x=1.3,y=1"
draw 1ab orbit --set delta=0.3 --transient 0 --steps 100
draw 1cd orbit --set delta=0.8 --transient 0 --steps 100
simulation="--set alpha=0.9,s=3 --from x=1.5,y=1"
draw 2 sweep --vary delta=0.1..0.3

model=shi
simulation="--from x=1.74,y=1.74"
draw 1 sweep --vary s=2.7..3.7
simulation="--set h=0.75,alpha=0.8,r=4.2,k=0.5,K=3.5,b=3.6,a=8.1,s=1.58 --from x=2.2,y=2.2"
draw 2 sweep --vary s=1.1..1.6
draw 3 orbit --transient 0 --steps 3000
# These gains capture the chaotic orbit only if it is near the point. Take the first step from the
# paper's 3000 at which it is.
# shellcheck disable=SC2086
step=$("$dmap" control shi $simulation --gains 0.57,-0.38 --switch-on 3000 --format json 2>/dev/null |
  sed -n 's/.*"working_switch_on": *\([0-9][0-9]*\).*/\1/p')
draw 4-5 control --gains 0.57,-0.38 --switch-on "${step:-3000}"
draw 6 control --method hybrid --rho 0.87 --switch-on 0 --steps 500

model=ahmed
simulation="--from x=21,y=12"
draw 1 sweep --vary h=2.5..2.99
simulation="--set K=200 --from x=20,y=20"
draw 2ab sweep --vary h=3.5..4.5
draw 2c orbit --set h=4 --transient 0
draw 2d orbit --set h=4.1 --transient 0

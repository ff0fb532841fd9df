#!/bin/sh
# Fails, and names the Debian packages to install, unless Coq and the libraries that the proofs use are there.
set -eu

# Each package, with one file of it.
libraries="libcoq-interval:Interval.Interval.Float_full
libcoq-mathcomp-algebra:mathcomp.algebra.all_algebra
libcoq-mathcomp-solvable:mathcomp.solvable.abelian
libcoq-mathcomp-analysis:mathcomp.analysis.Rstruct
libcoq-mathcomp-zify:mathcomp.zify.zify"

missing=
if command -v coqc >/dev/null && command -v coqdep >/dev/null; then
    probe=$(mktemp -d)
    trap 'rm -rf "$probe"' EXIT
    for library in $libraries; do echo "Require ${library#*:}."; done >"$probe/probe.v"
    # coqdep warns of each file that it cannot find.
    unfound=$(cd "$probe" && coqdep probe.v 2>&1 >/dev/null) || { echo "coqdep fails: $unfound" >&2; exit 1; }
    for library in $libraries; do
        case $unfound in *"${library#*:}"*) missing="$missing ${library%:*}" ;; esac
    done
else
    missing=" coq"
    for library in $libraries; do missing="$missing ${library%:*}"; done
fi

if [ -n "$missing" ]; then
    echo "The proofs need Coq 8.16 with Interval and MathComp. On Debian 12, install what is missing with:" >&2
    echo "    sudo apt-get install --no-install-recommends$missing" >&2
    exit 1
fi

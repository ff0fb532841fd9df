# From axioms.txt and Results.glob, writes the Coq file whose output verdict.awk reads.

BEGIN {
    print "From Coq Require Import Reals."
    print "From ExactCG Require Import Statement."
    print "From ExactCG Require Results."
    print "Set Printing Width 100000."
}

# Print Assumptions shortens names. Locate tells to what it shortens each allowed one.
FNR == NR {
    if (/^Coq\./) print "Locate Term " $1 "."
    next
}

# Coq's own index of what Results.v proves or defines.
$1 ~ /^(prf|thm|def|inst)$/ {
    name = "@ExactCG.Results." ($3 == "<>" ? "" : $3 ".") $4
    print "Check " name "."
    everything = everything "let _ := " name " in\n"
}

# One call for all the theorems, since each call walks through the whole library.
END {
    print "Definition everything :=\n" everything "tt."
    print "Print Assumptions everything."
}

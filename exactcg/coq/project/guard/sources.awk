# Fails if a Coq source assumes anything or turns off a check of the kernel, whether or not a theorem uses it.
# It reads words, outside comments and strings.

function each_of(words, set,    list, i) {
    for (i = split(words, list, " "); i > 0; i--) set[list[i]] = 1
}

BEGIN {
    each_of("Admitted admit give_up Admit Axiom Axioms Parameter Parameters Conjecture Conjectures", assuming)
    each_of("Checking bypass_check UIP", unchecking)
    each_of("Load Elpi", unscanned)
    each_of("Variable Variables Hypothesis Hypotheses Context", sectional)
    each_of("Scope Custom Reduction Equivalent", declarable)
    each_of("Set Unset Test", option)
}

function refuse(what) {
    printf "%s:%d: %s\n", FILENAME, FNR, what
    failed = 1
}

function read(word) {
    if (word in assuming) refuse(word " assumes what is not proved")
    else if (word in unchecking) refuse(word " can turn off a check of Coq's kernel")
    else if (word in unscanned) refuse(word " runs commands that are not scanned")
    else if (word in sectional && !sections) refuse(word " outside a section is an axiom")
    else if (last == "Declare" && !(word in declarable)) refuse("Declare " word " assumes what is not proved")
    else if (word == "Primitive" && !(last in option)) refuse("Primitive declares a constant without a body")
    else if (word == "Section") sections++
    else if (word == "End" && sections) sections--  # A section holds no module, so this ends a section.
    last = word
}

FNR == 1 { comments = quoted = sections = 0; last = "" }

{
    # As in Coq, comments nest, and a string hides their brackets even inside a comment.
    rest = $0
    while (match(rest, /[A-Za-z_][A-Za-z0-9_']*|\(\*|\*\)|"/)) {
        token = substr(rest, RSTART, RLENGTH)
        rest = substr(rest, RSTART + RLENGTH)
        if (token == "\"") quoted = !quoted
        else if (quoted) continue
        else if (token == "(*") comments++
        else if (token == "*)") comments -= comments > 0
        else if (!comments) read(token)
    }
}

END {
    if (failed) print "FAILED: the sources may hold no Admitted and no axiom. No theorem counts as checked."
    exit failed
}

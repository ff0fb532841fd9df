# From axioms.txt and Coq's answers to questions.awk: fails unless every assumption is allowed, and else prints the
# theorems as Coq states them.

FNR == NR {
    if (/^Coq\./) allowed[$1] = 1
    next
}

/^(Axioms:|Closed under the global context)$/ && !answered { answered = 1; next }

# An assumption starts a line with its name, and any further line of it is indented.
answered {
    if (/^[^ ]/ && !($1 in known && (NF == 1 || $2 == ":"))) {
        print "Not allowed: " substr($0, 1, 200)
        failed = 1
    }
    next
}

# "Constant FULL", or "Constant FULL (shorter name to refer to it in current context is SHORT)".
$1 == "Constant" && !count {
    short = $NF
    sub(/\)$/, "", short)
    if ($2 in allowed) known[short] = 1
    next
}

/^No term of suffix / { next }

/^[^ ]/ { sub(/^@?Results\./, ""); theorems[++count] = $0; next }

{ sub(/^ +/, ""); theorems[count] = theorems[count] " " $0 }

END {
    if (failed) print "FAILED: Results.v rests on more than guard/axioms.txt allows. No theorem counts as checked."
    else if (!count || !answered) print "FAILED: Coq reports on no theorem of Results.v."
    if (failed || !count || !answered) exit 1
    print "Coq has checked " (count == 1 ? "this theorem" : "these " count " theorems") " of Results.v:"
    for (i = 1; i <= count; i++) print "  " theorems[i]
    print "CHECKED: no Admitted, and no axiom but those of Coq's standard library in guard/axioms.txt."
}

# Has Coq check the theorems of Results.v. It needs no Python and no network. README.md explains the steps.

JOBS ?= $(shell [ "$$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)" -gt 1 ] && echo 2 || echo 1)
COQC := coqc -q -Q . ExactCG -w -notation-overridden,-ambiguous-paths,+local-declaration
LIBRARY := Statement.v $(wildcard Library/*.v)
# The largest first, so that no long row starts last.
ROWS := $(shell ls -S Rows/*.v 2>/dev/null)
SOURCES := $(LIBRARY) $(ROWS) Results.v

.PHONY: all library ready clean
.DELETE_ON_ERROR:
.SUFFIXES:

# A second make does the compiling: by then Coq is known to be there, and the dependencies are fresh.
compile = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) DEPEND=.make/depend

all: ready
	+@$(compile) theorems

library: ready
	+@$(compile) library-files
	@echo "Coq has checked the library. It has checked no theorem of Results.v in this run."

# Every run scans the sources, whatever is already built. Dates can mislead, so it also compares their checksums.
ready:
	@sh guard/needs.sh
	@LC_ALL=C find -L . -name '*.v' ! -path './.make/*' -type f -exec awk -f guard/sources.awk {} +
	@mkdir -p .make
	@cksum $(SOURCES) > .make/sums.part && : >> .make/sums
	@rm -f $$(awk -f guard/stale.awk .make/sums .make/sums.part) && mv .make/sums.part .make/sums
	@coqdep -Q . ExactCG $(SOURCES) > .make/depend

clean:
	rm -rf .make $(foreach folder,. Library Rows,$(addprefix $(folder)/,*.vo *.vos *.vok *.glob .*.aux .*.cache))

ifdef DEPEND
include $(DEPEND)
.PHONY: theorems library-files

library-files: $(LIBRARY:.v=.vo)
	@:

# Every run compares Coq's answers with the list of allowed axioms.
theorems: library-files $(ROWS:.v=.vo) .make/assumptions.txt
	@awk -f guard/verdict.awk guard/axioms.txt .make/assumptions.txt

%.vo: %.v
	@echo "coqc $<"
	@rm -f $@ .make/assumptions.txt
	@$(COQC) $<

.make/assumptions.txt: Results.vo guard/axioms.txt guard/questions.awk
	@echo "Print Assumptions"
	@awk -f guard/questions.awk guard/axioms.txt Results.glob > .make/Questions.v
	@$(COQC) .make/Questions.v > $@.part
	@mv $@.part $@
endif

GO ?= go
export CGO_ENABLED ?= 0

.PHONY: all solver example install test test-checked lint compare pgo dist clean

all: solver
	$(GO) build -o bin/ ./cmd/idlbench ./cmd/idlcheck ./cmd/fzn-idlsmt
	bin/fzn-idlsmt --register bin

solver:
	$(GO) build -o bin/idlsmt ./cmd/idlsmt

example: solver
	bin/idlsmt --model benchmarks/QF_IDL/jobshop/example.smt2

install:
	$(GO) install ./cmd/idlsmt ./cmd/idlbench ./cmd/idlcheck ./cmd/fzn-idlsmt

test:
	@command -v z3 >/dev/null || echo "z3 is not on PATH: skipping the tests that compare with it"
	$(GO) test -cover ./...

# In the large packages, these are the tests with threads, limits or interruptions.
CONCURRENT = Peers|Thread|EachOption|Interrupt|cancellation|Stopped|ALimit|StatusLine|Streams|WhyLists|LaterObjective

# The short tests with every explanation and invariant verified, and those that start goroutines under the race detector.
test-checked:
	$(GO) test -tags checked -short ./smtlib . ./dpllt ./theory/... ./internal/...
	CGO_ENABLED=1 $(GO) test -race -short ./internal/cluster ./internal/base/memlimit ./internal/engine ./internal/explain/...
	CGO_ENABLED=1 $(GO) test -race -short -run '$(CONCURRENT)' ./internal/oracle/tester . ./smtlib ./internal/flatzinc

lint:
	$(GO) vet ./...
	$(GO) vet -tags checked ./...
	golangci-lint run
	golangci-lint run --build-tags checked

# Each mode on the built-in set. A second call redoes only what a new build has changed.
compare: all
	mkdir -p out
	bin/idlbench run --timeout 2s --results out/results.jsonl benchmarks/QF_IDL
	bin/idlbench report --baseline sp --html out/report.html out/results.jsonl

# The profile that guides the compiler. Take it again after changing a hot path.
pgo:
	mkdir -p out
	$(GO) test -run '^$$' -bench Families -benchtime 2s -o out/pgo.test -cpuprofile cmd/idlsmt/default.pgo -trimpath .

dist:
	packaging/dist.sh

clean:
	rm -rf bin dist out

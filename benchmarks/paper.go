package benchmarks

// The examples of Kletzander, Dekker, Schutt and Stuckey, "Global Difference
// Constraint Propagation for Constraint Programming".

var example1 = generator{
	Family: Family{"example1", "The paper's Example 1: a negative cycle that bounds propagation needs n steps to refute", []Param{
		{"n", "upper bound of both variables", 1_000_000, 1, maxConstant},
	}},
	write: writeExample1,
}

var example8 = generator{
	Family: Family{"example8", "The paper's Example 8: a fixpoint that takes separate propagators cubic time", []Param{
		{"n", "length of both chains", 100, 1, 10_000},
		{"k", "the variables range from 0 to k*n", 10, 1, 100_000},
		switchParam("trace", "raise the lower bound of y0 k times, with a check-sat after each"),
	}},
	write: writeExample8,
}

func assertDomains(s *script, upper int, vars ...string) {
	for _, x := range vars {
		s.assert(and(apply(">=", x, "0"), apply("<=", x, numeral(upper))))
	}
}

func writeExample1(s *script, v values) {
	s.expect(unsat)
	x, y := s.integer("x"), s.integer("y")
	assertDomains(s, v["n"], x, y)
	s.assert(atMost(x, y, 0))
	s.assert(atMost(y, x, -2))
	s.checkSat()
}

func writeExample8(s *script, v values) {
	n, k := v["n"], v["k"]
	s.expect(sat)
	y, x := s.integers("y", n+1), s.integers("x", n+1)
	assertDomains(s, k*n, y...)
	assertDomains(s, k*n, x...)
	// The weakest edge out of y0 comes first, which is the unlucky order for a FIFO queue.
	for i := n; i >= 1; i-- {
		s.assert(atMost(y[0], y[i], i-1))
	}
	for i := 2; i <= n; i++ {
		s.assert(atMost(y[i-1], y[i], 0))
	}
	s.assert(atMost(y[n], x[0], 0))
	for i := range x {
		for _, later := range x[i+1:] {
			s.assert(atMost(x[i], later, 0))
		}
	}
	if !v.on("trace") {
		s.assert(apply(">=", y[0], numeral(n)))
		s.checkSat()
		return
	}
	// The first check settles the constraints, so that each later one is a single fixpoint.
	s.checkSat()
	for round := 1; round <= k; round++ {
		s.push()
		s.assert(apply(">=", y[0], numeral(round*n)))
		s.expect(sat)
		s.checkSat()
	}
}

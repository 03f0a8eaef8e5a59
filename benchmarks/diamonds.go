package benchmarks

var diamonds = generator{
	Family: Family{"diamonds", "A chain of diamonds, each of whose 2^n paths closes a negative cycle", []Param{
		{"diamonds", "number of diamonds", 10, 1, 100_000},
		{"side", "inner nodes on each side of a diamond", 3, 1, 1000},
		switchParam("sat", "give one side of one diamond slack, which makes the problem satisfiable"),
	}},
	write: writeDiamonds,
}

func writeDiamonds(s *script, v values) {
	n := v["diamonds"]
	s.expect(satIf(v.on("sat")))
	joints := s.integers("j", n+1)
	side := func(prefix string, i, slack int) string {
		var path []string
		from := joints[i]
		for k := range v["side"] {
			to := s.integer(name(prefix, i, k))
			path = append(path, atMost(from, to, 0))
			from = to
		}
		return and(append(path, atMost(from, joints[i+1], slack))...)
	}
	for i := range n {
		slack := 0
		if v.on("sat") && i == n/2 {
			slack = 1
		}
		s.assert(or(side("t", i, 0), side("b", i, slack)))
	}
	s.assert(atom(">", joints[0], joints[n], 0))
	s.checkSat()
}

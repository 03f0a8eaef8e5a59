package benchmarks

var dtp = generator{
	Family: Family{"dtp", "A random disjunctive temporal problem; hardest at 6 to 7 clauses per variable", []Param{
		{"vars", "number of variables", 35, 2, 1_000_000},
		{"clauses", "number of clauses", 210, 1, 100_000_000},
		{"width", "atoms in each clause", 2, 1, 1000},
		{"range", "largest magnitude of a constant", 100, 0, maxConstant},
		seedParam,
	}},
	write: writeDTP,
}

func writeDTP(s *script, v values) {
	r := v.random()
	s.expect(unknown)
	x := s.integers("x", v["vars"])
	clause := make([]string, v["width"])
	for range v["clauses"] {
		for k := range clause {
			i, j := r.pair(len(x))
			clause[k] = atMost(x[i], x[j], r.between(-v["range"], v["range"]))
		}
		s.assert(or(clause...))
	}
	s.checkSat()
}

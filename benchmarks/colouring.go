package benchmarks

var colouring = generator{
	Family: Family{"colouring", "Graph colouring with a planted clique", []Param{
		{"nodes", "number of nodes", 100, 2, 5000},
		{"colours", "number of colours", 8, 1, 1000},
		{"density", "percentage of the possible edges that are present", 30, 0, 100},
		{"clique", "size of the planted clique; unsatisfiable if above the number of colours", 8, 0, 5000},
		seedParam,
	}},
	check: func(v values) error { return v.ordered("clique", "nodes") },
	write: writeColouring,
}

// writeColouring joins only nodes that differ in a hidden colouring, so the clique alone decides the answer.
func writeColouring(s *script, v values) {
	r, colours, clique := v.random(), v["colours"], v["clique"]
	s.expect(satIf(clique <= colours))
	nodes := s.integers("u", v["nodes"])
	for _, u := range nodes {
		choices := make([]string, colours)
		for c := range choices {
			choices[c] = apply("=", u, numeral(c))
		}
		s.assert(or(choices...))
	}

	// After the shuffle node i has the hidden colour i mod colours, and the clique comes first.
	shuffle(r, nodes)
	var edges [][2]int
	for i := range nodes {
		for j := range i {
			if i < clique || i%colours != j%colours && r.below(100) < v["density"] {
				edges = append(edges, [2]int{i, j})
			}
		}
	}
	for _, edge := range shuffle(r, edges) {
		first := r.below(2)
		s.assert(apply("distinct", nodes[edge[first]], nodes[edge[1-first]]))
	}
	s.checkSat()
}

package benchmarks

import "slices"

var queens = generator{
	Family: Family{"queens", "N queens on a board or a torus", []Param{
		{"size", "number of queens", 8, 2, 5000},
		switchParam("toroidal", "let the diagonals wrap around"),
	}},
	write: writeQueens,
}

func writeQueens(s *script, v values) {
	n := v["size"]
	if v.on("toroidal") {
		s.expect(satIf(n%2 != 0 && n%3 != 0)) // Pólya's theorem
	} else {
		s.expect(satIf(n > 3))
	}
	rows := s.integers("q", n)
	base := s.integer("base")
	for _, q := range rows {
		s.assert(and(atLeast(q, base, 0), atom("<", q, base, n)))
	}
	s.assert(apply("distinct", rows...))
	for i := range n {
		for j := i + 1; j < n; j++ {
			d := j - i
			diagonals := []int{-d, d}
			if v.on("toroidal") {
				diagonals = append(diagonals, d-n, n-d)
			}
			slices.Sort(diagonals)
			for _, offset := range slices.Compact(diagonals) {
				s.assert(not(exactly(rows[i], rows[j], offset)))
			}
		}
	}
	s.checkSat()
}

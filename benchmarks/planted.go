package benchmarks

var sparse = generator{
	Family: Family{"sparse", "A large satisfiable problem that needs little search", []Param{
		{"atoms", "number of atoms, four for each variable", 10_000, 8, 10_000_000},
		{"sure", "percentage of disjunctions whose atoms are both true in the hidden model", 0, 0, 100},
		seedParam,
	}},
	write: writeSparse,
}

var rounds = generator{
	Family: Family{"rounds", "A trace of push, declare, assert, check-sat and pop over one base", []Param{
		{"rounds", "number of rounds", 1000, 1, 10_000_000},
		{"vars", "variables in the base", 300, 2, 1_000_000},
		seedParam,
	}},
	write: writeRounds,
}

const (
	plantedGap   = 10 // mean distance between the hidden values of neighbours
	plantedSlack = 40 // most by which an atom's constant differs from the hidden difference
	plantedReach = 16 // atoms join variables at most this many places apart
)

// planted draws constraints that a hidden model satisfies. Its variables are
// like events on a time line, each tied to a few near it.
type planted struct {
	random
	vars  []string
	model []int
}

func plant(s *script, r random, n int) planted {
	p := planted{r, s.integers("x", n), make([]int, n)}
	for i := range p.model {
		p.model[i] = i*plantedGap + r.below(plantedGap)
	}
	return p
}

// neighbours returns two different variables that are close in the order.
func (p planted) neighbours() (i, j int) {
	window := min(plantedReach, len(p.vars))
	first := p.below(len(p.vars) - window + 1)
	i, j = p.pair(window)
	return first + i, first + j
}

// bound says that variable i exceeds j by at most slack more than in the hidden model.
func (p planted) bound(i, j, slack int) string {
	return atMost(p.vars[i], p.vars[j], p.model[i]-p.model[j]+slack)
}

func (p planted) fact() string {
	i, j := p.neighbours()
	return p.bound(i, j, p.below(plantedSlack))
}

// choice is a disjunction of a fact and an atom that may be false in the hidden model.
func (p planted) choice() string {
	i, j := p.neighbours()
	return or(shuffle(p.random, []string{p.bound(i, j, p.between(-plantedSlack, plantedSlack)), p.fact()})...)
}

func writeSparse(s *script, v values) {
	s.expect(sat)
	p := plant(s, v.random(), v["atoms"]/4)
	for left := v["atoms"]; left > 0; left-- {
		if left > 1 && p.below(3) == 0 {
			if left%100 >= v["sure"] {
				s.assert(p.choice())
			} else {
				s.assert(or(p.fact(), p.fact()))
			}
			left--
		} else {
			s.assert(p.fact())
		}
	}
	s.checkSat()
}

func writeRounds(s *script, v values) {
	p := plant(s, v.random(), v["vars"])
	// The base chains the variables: x[j] - x[i] <= reach[j] - reach[i] for i < j.
	reach := make([]int, len(p.vars))
	for i := 1; i < len(p.vars); i++ {
		slack := p.below(plantedGap)
		reach[i] = reach[i-1] + p.model[i] - p.model[i-1] + slack
		s.assert(p.bound(i, i-1, slack))
		s.assert(p.bound(i-1, i, p.below(plantedSlack)))
		if i%3 == 0 {
			s.assert(p.choice())
		}
	}
	// window puts y some way after one variable and before a later one.
	// The hidden model leaves room in an open window; the chain leaves none in a closed one.
	window := func(y string, open bool) string {
		i, j := p.neighbours()
		early, late := min(i, j), max(i, j)
		lead, width := p.below(plantedGap), p.below(plantedGap)
		distance := reach[late] - reach[early] + 1 + width
		if open {
			distance = p.model[late] - p.model[early] - width
		}
		return and(atLeast(y, p.vars[early], distance-lead), atMost(y, p.vars[late], -lead))
	}
	for round := range v["rounds"] {
		satisfiable := p.below(3) > 0
		s.push()
		y := s.integer(name("y", round))
		s.assert(p.choice())
		s.assert(or(shuffle(p.random, []string{window(y, satisfiable), window(y, false)})...))
		s.expect(satIf(satisfiable))
		s.checkSat()
		s.pop()
	}
}

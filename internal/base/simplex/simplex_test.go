package simplex

import (
	"math"
	"math/rand/v2"
	"testing"
)

func never() bool { return false }

// least returns the lowest value that the columns' bounds allow for the costs plus some multiples of rows, less those of their limits.
func least(lp *LP, costs, multipliers []Entry) (total float64) {
	sum := make([]float64, len(lp.vars))
	for _, e := range costs {
		sum[e.Var] = e.Coefficient
	}
	for _, m := range multipliers {
		row := &lp.vars[m.Var]
		total -= max(m.Coefficient*row.bounds[0], m.Coefficient*row.bounds[1])
		for _, e := range row.entries {
			sum[e.Var] += m.Coefficient * e.Coefficient
		}
	}
	for v, c := range sum {
		if c != 0 {
			total += min(c*lp.vars[v].bounds[0], c*lp.vars[v].bounds[1])
		}
	}
	return total
}

func randomEntries(r *rand.Rand, columns, most int) (entries []Entry) {
	for _, v := range r.Perm(columns)[:1+r.IntN(min(most, columns))] {
		entries = append(entries, Entry{Var(v), float64((1 + r.IntN(5)) * (1 - 2*r.IntN(2)))})
	}
	return entries
}

// Duality makes each answer its own proof.
func TestEachAnswerHasItsCertificate(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(300) {
		r, lp := rand.New(rand.NewPCG(seed, 0)), new(LP)
		columns := 1 + r.IntN(25)
		for range columns {
			lp.SetBounds(lp.AddColumn(), 0, 5)
		}
		var costs []Entry
		if seed%3 != 0 {
			costs = randomEntries(r, columns, columns)
		}
		lp.Minimise(costs)
		for round := range 60 {
			v := Var(r.IntN(len(lp.vars)))
			if round%2 == 0 {
				v = lp.AddRow(randomEntries(r, columns, 5))
			}
			low := float64(r.IntN(20) - 17)
			lp.SetBounds(v, low, low+float64(r.IntN(40)))
			if round%17 == 0 {
				lp.updates = math.MaxInt
			}
			status := lp.Solve(never)
			seen[status]++
			if status == Infeasible {
				if least(lp, nil, lp.Ray(nil)) <= 0 {
					t.Fatalf("seed %d, round %d: the ray refutes nothing", seed, round)
				}
				lp.SetBounds(v, -500, 500)
			} else {
				checkOptimum(t, lp, costs)
			}
		}
	}
	if seen[Optimal] < 1000 || seen[Infeasible] < 1000 || len(seen) != 2 {
		t.Errorf("the statuses were %v", seen)
	}
}

func checkOptimum(t *testing.T, lp *LP, costs []Entry) {
	t.Helper()
	valueOf := func(entries []Entry) (sum float64) {
		for _, e := range entries {
			sum += e.Coefficient * lp.Value(e.Var)
		}
		return sum
	}
	for v, x := range lp.vars {
		if x.isRow && math.Abs(valueOf(x.entries)-x.value) > 1e-6 || x.value < x.bounds[0]-1e-6 || x.value > x.bounds[1]+1e-6 {
			t.Fatalf("variable %d is out of place: %+v", v, x)
		}
	}
	if bound := least(lp, costs, lp.Duals(nil)); math.Abs(bound-valueOf(costs)) > 1e-5 {
		t.Fatalf("the cost is %g, and the duals prove %g", valueOf(costs), bound)
	}
}

func TestSolveStopsWhenToldAndGoesOn(t *testing.T) {
	lp := new(LP)
	x, y := lp.AddColumn(), lp.AddColumn()
	lp.SetBounds(lp.AddRow([]Entry{{x, 1}, {y, 1}}), 3, math.Inf(1))
	lp.SetBounds(lp.AddRow([]Entry{{x, 1}, {y, -1}}), 1, math.Inf(1))
	lp.Minimise([]Entry{{x, 1}})
	if status := lp.Solve(func() bool { return true }); status != Unfinished {
		t.Errorf("the status is %d", status)
	}
	if status := lp.Solve(never); status != Optimal || math.Abs(lp.Value(x)-2) > 1e-9 {
		t.Errorf("the status is %d, with x = %g", status, lp.Value(x))
	}
}

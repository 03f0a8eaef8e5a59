package idlsmt_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/idlsmt/idlsmt"
)

func newSolver() *idlsmt.Solver {
	s, err := idlsmt.New(idlsmt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return s
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Three tasks share a machine, and one cannot start before time 4.
func Example() {
	s, err := idlsmt.New(idlsmt.Options{})
	must(err)
	durations, releases := []int64{3, 2, 4}, []int64{0, 4, 1}
	makespan := s.IntVar()
	var starts, ends []idlsmt.Term
	for i, duration := range durations {
		start := s.IntVar()
		end := s.Add(start, s.Int(duration))
		must(s.Assert(s.Ge(start, s.Int(releases[i])), s.Le(end, makespan)))
		for j := range starts {
			must(s.Assert(s.Or(s.Le(end, starts[j]), s.Le(ends[j], start))))
		}
		starts, ends = append(starts, start), append(ends, end)
	}
	must(s.Minimize(makespan))
	status, _ := s.Check(context.Background())
	best, _ := s.Value(makespan)
	fmt.Println(status, best)
	// Output: sat 9
}

func ExampleSolver_Check() {
	s := newSolver()
	x, y := s.IntVar(), s.IntVar()
	must(s.Assert(s.Eq(x, s.Int(3)), s.Lt(x, y), s.Le(s.Sub(y, x), s.Int(1))))
	status, _ := s.Check(context.Background())
	value, _ := s.Value(y)
	fmt.Println(status, value)
	// Output: sat 4
}

func ExampleSolver_Push() {
	s := newSolver()
	x, y := s.IntVar(), s.IntVar()
	must(s.Assert(s.Lt(x, y)))
	s.Push()
	must(s.Assert(s.Lt(y, x)))
	fmt.Println(s.Check(context.Background()))
	must(s.Pop())
	fmt.Println(s.Check(context.Background()))
	// Output:
	// unsat <nil>
	// sat <nil>
}

func ExampleSolver_Core() {
	s := newSolver()
	x, y, z := s.IntVar(), s.IntVar(), s.IntVar()
	rules := []idlsmt.Term{s.Lt(x, y), s.Lt(y, z), s.Le(y, x)}
	names := map[idlsmt.Term]string{rules[0]: "x < y", rules[1]: "y < z", rules[2]: "y ≤ x"}
	must(s.AssertTracked(rules...))
	if status, _ := s.Check(context.Background()); status == idlsmt.Unsat {
		core, _ := s.Core()
		for _, rule := range core {
			fmt.Println(names[rule])
		}
	}
	// Output:
	// x < y
	// y ≤ x
}

func ExampleSolver_Optima() {
	s := newSolver()
	x, y := s.IntVar(), s.IntVar()
	must(s.Assert(s.Le(s.Abs(s.Sub(x, y)), s.Int(7))))
	must(s.Maximize(s.Sub(x, y)))
	must(s.Minimize(x))
	_, err := s.Check(context.Background())
	must(err)
	optima, _ := s.Optima()
	fmt.Println(optima[0].Upper, optima[1].Unbounded)
	// Output: 7 true
}

// Separate propagators crawl through this domain, so only the deadline ends the check.
func ExampleSolver_Check_cancellation() {
	s, err := idlsmt.New(idlsmt.Options{Mode: idlsmt.ModeSeparate})
	must(err)
	x, y := s.IntVar(), s.IntVar()
	for _, v := range []idlsmt.Term{x, y} {
		must(s.Assert(s.Ge(v, s.Int(0)), s.Le(v, s.Int(1e14))))
	}
	must(s.Assert(s.Le(x, y), s.Le(y, s.Sub(x, s.Int(2)))))
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	status, err := s.Check(ctx)
	fmt.Println(status, errors.Is(err, context.DeadlineExceeded))

	must(s.SetOptions(idlsmt.Options{}))
	fmt.Println(s.Check(context.Background()))
	// Output:
	// unknown true
	// unsat <nil>
}

func ExampleSolver_Format() {
	var s idlsmt.Solver
	x, y := s.IntVar(), s.IntVar()
	names := map[idlsmt.Term]string{x: "x", y: "y"}
	name := func(variable idlsmt.Term) string { return names[variable] }
	fmt.Println(s.Format(s.Or(s.Lt(x, s.Int(-2)), s.Ge(x, s.Add(y, s.Int(3)))), name))
	// Output: (or (<= x (- 3)) (<= (- y x) (- 3)))
}

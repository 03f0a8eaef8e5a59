package explain

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/partition"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Chart is a model laid out in time.
type Chart struct {
	Resources []Row
	Variables []Bar // each without a length
}

// Row is a resource.
type Row struct {
	Name     string
	Capacity int64
	Tasks    []Bar
}

// Bar is a task or a variable.
type Bar struct {
	Name       string
	Start, End *big.Rat
	Demand     int64
	Job        int  // the same number for all tasks that precedences connect
	Critical   bool // it is on a chain
}

// Chart lays out the model, with the given chains marked.
func (s *Subject) Chart(ctx context.Context, chains []Reason) (chart Chart) {
	u := s.allUnits()
	edges := append(u.chosenEqualities(ctx), u.edges()...)
	resources, critical := u.resources(ctx, edges), map[term.ID]bool{}
	for _, chain := range chains {
		for _, e := range chain.steps {
			critical[e.from], critical[e.to] = true, true
		}
	}
	delete(critical, term.Zero)
	jobs, numbers := s.jobs(resources, edges), map[term.ID]int{}
	bar := func(t task) Bar {
		r, start := s.rulerOf(t.variable), s.value(t.variable).Add(t.offset)
		duration, _ := r.round(t.duration)
		job := jobs.Find(t.variable)
		numbers[job] = cmp.Or(numbers[job], len(numbers)+1)
		return Bar{s.label(t), r.exact(start), r.exact(start.Add(duration)), t.demand, numbers[job], critical[t.variable]}
	}
	for i, r := range resources {
		row := Row{Name: fmt.Sprint("machine ", i+1), Capacity: r.capacity}
		if r.capacity > 1 {
			row.Name = fmt.Sprint("resource ", i+1)
		}
		for _, t := range r.tasks {
			row.Tasks = append(row.Tasks, bar(t))
		}
		slices.SortStableFunc(row.Tasks, func(a, b Bar) int { return a.Start.Cmp(b.Start) })
		chart.Resources = append(chart.Resources, row)
	}
	for _, v := range s.variables {
		chart.Variables = append(chart.Variables, bar(task{variable: v}))
	}
	return chart
}

// chosenEqualities returns the conditional equalities that hold in the model, such as the duration of a task on its worker.
func (u *units) chosenEqualities(ctx context.Context) (equalities []edge) {
	edges := u.tightEdges(ctx, nil)
	byEnds := tightest(edges)
	for _, e := range edges {
		_, e.equal = byEnds[[2]term.ID{e.to, e.from}]
		if e.equal && e.gap.Sign() > 0 && u.isTime(e.from) && u.isTime(e.to) {
			equalities = append(equalities, e)
		}
	}
	return equalities
}

// jobs joins the tasks that an edge orders, also by way of a variable for the end of one.
func (s *Subject) jobs(resources []resource, edges []edge) partition.Sets[term.ID] {
	isTask, jobs := map[term.ID]bool{}, partition.New[term.ID](s.store.Len())
	for _, r := range resources {
		for _, t := range r.tasks {
			isTask[t.variable] = t.variable != term.Zero
		}
	}
	for _, e := range edges {
		if e.equal && isTask[e.from] && e.to != term.Zero && e.gap.Sign() > 0 {
			isTask[e.to] = true
		}
	}
	for _, e := range edges {
		if isTask[e.from] && isTask[e.to] {
			jobs.Join(e.from, e.to)
		}
	}
	return jobs
}

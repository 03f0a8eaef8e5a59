package explain

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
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
	Job        int  // tasks that precedences tie together have the same
	Critical   bool // it is on a chain
}

// Chart lays out the model, with the given chains marked.
func (s *Subject) Chart(ctx context.Context, chains []Reason) (chart Chart) {
	u := s.propagate(s.parts)
	edges := u.edges()
	resources, critical := u.resources(ctx, edges), map[term.ID]bool{}
	for _, chain := range chains {
		for _, e := range chain.steps {
			critical[e.from], critical[e.to] = true, true
		}
	}
	delete(critical, term.Zero)
	jobs := s.jobs(resources, edges)
	bar := func(t task) Bar {
		r, start := s.rulerOf(t.variable), s.value(t.variable).Add(t.offset)
		duration, _ := r.round(t.duration)
		return Bar{s.label(t), r.exact(start), r.exact(start.Add(duration)), t.demand, int(jobs.Find(t.variable)), critical[t.variable]}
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

// jobs joins the tasks that an edge orders, also by way of a variable for the end of one.
func (s *Subject) jobs(resources []resource, edges []edge) partition.Sets[term.ID] {
	isTask, jobs := map[term.ID]bool{}, partition.New[term.ID](s.store.Len())
	for _, r := range resources {
		for _, t := range r.tasks {
			isTask[t.variable] = t.variable != term.Zero
		}
	}
	for _, e := range edges {
		if e.equal && isTask[e.from] && e.to != term.Zero && e.gap.Cmp(num.Int{}) > 0 {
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

package benchmarks

import (
	"maps"
	"slices"
)

var randomShop = generator{
	Family: Family{"jobshop", "A job shop in which each job visits the machines in a random order", []Param{
		{"jobs", "number of jobs", 6, 1, 1000},
		{"machines", "number of machines", 6, 1, 1000},
		{"longest", "greatest duration", 99, 1, maxConstant},
		{"makespan", "time by which every job ends; 0 asks for the least", 0, 0, maxConstant},
		seedParam,
	}},
	write: writeRandomShop,
}

type operation struct {
	machine  int
	duration int64
}

// jobShop lists the operations of each job in running order.
type jobShop [][]operation

func writeRandomShop(s *script, v values) {
	r := v.random()
	shop := make(jobShop, v["jobs"])
	for j := range shop {
		for _, machine := range r.permutation(v["machines"]) {
			shop[j] = append(shop[j], operation{machine, int64(r.between(1, v["longest"]))})
		}
	}
	var makespan *int64
	if v.on("makespan") {
		makespan = new(int64(v["makespan"]))
	}
	shop.encode(s, makespan)
}

func totalDuration(job []operation) (total int64) {
	for _, op := range job {
		total += op.duration
	}
	return total
}

// placed is an operation with the window that its job leaves for its start.
type placed struct {
	job                        int
	start                      string
	duration, earliest, latest int64
}

func (shop jobShop) encode(s *script, makespan *int64) {
	var horizon int64 // the jobs fit one after another
	for _, job := range shop {
		horizon += totalDuration(job)
	}
	if makespan == nil || *makespan >= horizon {
		s.expect(sat)
	} else {
		s.expect(unknown)
		horizon = *makespan
	}
	start, end := s.integer("start"), s.integer("end")
	onMachine := map[int][]placed{}
	for j, job := range shop {
		float := horizon - totalDuration(job)
		previous := placed{start: start}
		for k, op := range job {
			head := previous.earliest + previous.duration
			p := placed{j, s.integer(name("s", j, k)), op.duration, head, head + float}
			s.assert(atLeast(p.start, previous.start, previous.duration))
			if op.duration > 0 {
				onMachine[op.machine] = append(onMachine[op.machine], p)
			}
			previous = p
		}
		s.assert(atLeast(end, previous.start, previous.duration))
	}
	for _, machine := range slices.Sorted(maps.Keys(onMachine)) {
		ops := onMachine[machine]
		if s.globals {
			var args []string
			for _, op := range ops {
				args = append(args, op.start, numeral(op.duration))
			}
			s.assert(apply("no-overlap", args...))
			continue
		}
		for i, a := range ops {
			for _, b := range ops[i+1:] {
				if a.job != b.job {
					assertEither(s, a.precedes(b), b.precedes(a))
				}
			}
		}
	}
	if makespan == nil || *makespan > horizon {
		s.assert(atMost(end, start, horizon))
	}
	s.solveSchedule(start, end, makespan)
}

func (a placed) precedes(b placed) condition {
	return condition{
		atom:     atLeast(b.start, a.start, a.duration),
		certain:  a.latest+a.duration <= b.earliest,
		possible: a.earliest+a.duration <= b.latest,
	}
}

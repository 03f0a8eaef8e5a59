package benchmarks

import "slices"

var flexibleShop = generator{
	Family: Family{"flexible", "A job shop in which every operation chooses its machine", []Param{
		{"jobs", "number of jobs", 10, 1, 1000},
		{"operations", "operations in each job", 2, 1, 100},
		{"machines", "number of machines", 5, 1, 1000},
		{"shortest", "least duration", 2, 1, 10_000},
		{"longest", "greatest duration", 4, 1, 10_000},
		{"makespan", "time by which every job ends", 16, 1, maxConstant},
		seedParam,
	}},
	check: func(v values) error { return v.ordered("shortest", "longest") },
	write: writeFlexibleShop,
}

func writeFlexibleShop(s *script, v values) {
	r := v.random()
	durations := make([][]int, v["jobs"])
	for j := range durations {
		for range v["operations"] {
			durations[j] = append(durations[j], r.between(v["shortest"], v["longest"]))
		}
	}
	s.expect(flexibleStatus(durations, v["machines"], v["makespan"]))

	type task struct {
		start, machine string
		duration       int
	}
	var earlier []task // those of the jobs written so far
	ref := s.integer("ref")
	for j, job := range durations {
		previous := task{start: ref}
		otherJobs := earlier
		for k, duration := range job {
			t := task{s.integer(name("s", j, k)), s.integer(name("m", j, k)), duration}
			s.assert(and(atLeast(t.machine, ref, 0), atMost(t.machine, ref, v["machines"]-1)))
			s.assert(atLeast(t.start, previous.start, previous.duration))
			for _, u := range otherJobs {
				s.assert(or(not(exactly(u.machine, t.machine, 0)), atLeast(u.start, t.start, t.duration), atLeast(t.start, u.start, u.duration)))
			}
			earlier, previous = append(earlier, t), t
		}
		s.assert(atMost(previous.start, ref, v["makespan"]-previous.duration))
	}
	s.checkSat()
}

// flexibleStatus compares the makespan with the total work, and with a schedule
// that gives each whole job to the least loaded machine.
func flexibleStatus(durations [][]int, machines, makespan int) status {
	loads := make([]int, machines)
	work := 0
	for _, job := range durations {
		length := 0
		for _, duration := range job {
			length += duration
		}
		if length > makespan {
			return unsat
		}
		work += length
		loads[slices.Index(loads, slices.Min(loads))] += length
	}
	switch {
	case slices.Max(loads) <= makespan:
		return sat
	case (work+machines-1)/machines > makespan:
		return unsat
	}
	return unknown
}

package benchmarks

// rcpsp is a project with renewable resources and minimum and maximum time lags.
type rcpsp struct {
	network
	durations  []int64
	demands    [][]int64 // by activity, then resource
	capacities []int64
}

// readProjectHeader reads the two counts that open a project file.
func readProjectHeader(in *records) (activities, resources int) {
	in.next("the numbers of activities and resources")
	return in.count("the number of activities", 0, maxActivities), in.count("the number of resources", 1, maxConstant)
}

func readRCPSP(in *records) instance {
	activities, resources := readProjectHeader(in)
	in.count("the number of non-renewable resources", 0, 0)
	in.count("the number of doubly constrained resources", 0, 0)
	p := rcpsp{network: readNetwork(in, activities)}
	for i := 0; i < p.nodes && in.ok(); i++ {
		in.next("the demands of activity %d", i)
		readActivity(in, i)
		p.durations = append(p.durations, in.number("a duration", 0, maxConstant))
		p.demands = append(p.demands, in.numbers("a demand", resources, 0))
	}
	in.next("the capacities")
	p.capacities = in.numbers("a capacity", resources, 0)
	return p
}

func (p rcpsp) encode(s *script, makespan *int64) {
	p.network.encode(s, p.durations, makespan, func(t timeline) {
		if s.globals {
			p.writeGlobals(s, t.starts)
			return
		}
		sums := sumEncoder{script: s}
		for i, duration := range p.durations {
			if duration == 0 {
				continue
			}
			for j := range i {
				if p.durations[j] > 0 && p.exclusive(i, j) {
					assertEither(s, t.follows(i, j, p.durations[j]), t.follows(j, i, duration))
				}
			}
			p.limitUseAtStart(&sums, t, i)
		}
	})
}

func (p rcpsp) writeGlobals(s *script, starts []string) {
	for k, capacity := range p.capacities {
		args := []string{numeral(capacity)}
		for i, duration := range p.durations {
			if duration > 0 && p.demands[i][k] > 0 {
				args = append(args, starts[i], numeral(duration), numeral(p.demands[i][k]))
			}
		}
		s.assert(apply("cumulative", args...))
	}
}

// exclusive reports whether two activities together need more than there is.
func (p rcpsp) exclusive(i, j int) bool {
	for k, capacity := range p.capacities {
		if p.demands[i][k]+p.demands[j][k] > capacity {
			return true
		}
	}
	return false
}

// limitUseAtStart keeps the resources of activity i within capacity when it
// starts. Use rises at no other time than a start.
func (p rcpsp) limitUseAtStart(sums *sumEncoder, t timeline, i int) {
	// absent[j] lists the ways for j not to be running then; it has no entry if j cannot be.
	absent := map[int][]string{}
	for j, duration := range p.durations {
		if j == i || duration == 0 || p.exclusive(i, j) {
			continue
		}
		if atoms, certain := either(t.follows(j, i, 1), t.follows(i, j, duration)); !certain {
			absent[j] = atoms
		}
	}
	for k, capacity := range p.capacities {
		if p.demands[i][k] == 0 {
			continue
		}
		room := capacity - p.demands[i][k]
		var rivals []int
		var worst int64
		for j, demands := range p.demands {
			switch atoms, mayRun := absent[j]; {
			case !mayRun || demands[k] == 0:
			case len(atoms) == 0:
				room -= demands[k]
			default:
				rivals = append(rivals, j)
				worst += demands[k]
			}
		}
		if worst <= room {
			continue
		}
		terms := make([]weighted, len(rivals))
		for n, j := range rivals {
			if len(absent[j]) > 1 {
				running := sums.boolean(name("run", j, i))
				sums.assert(or(append(absent[j], running)...))
				absent[j] = []string{not(running)}
			}
			terms[n] = weighted{p.demands[j][k], absent[j][0]}
		}
		sums.assertAtMost(terms, room)
	}
}

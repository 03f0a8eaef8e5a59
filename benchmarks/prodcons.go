package benchmarks

// prodCons is a project whose events fill and drain stocks.
type prodCons struct {
	network
	changes          [][]int64 // by event, then stock
	minimum, maximum []int64
}

func readProdCons(in *records) instance {
	events, stocks := readProjectHeader(in)
	p := prodCons{network: readNetwork(in, events)}
	for i := 0; i < p.nodes && in.ok(); i++ {
		in.next("the stock changes of activity %d", i)
		readActivity(in, i)
		p.changes = append(p.changes, in.numbers("a stock change", stocks, -maxConstant))
	}
	in.next("the minimum levels")
	p.minimum = in.numbers("a minimum level", stocks, -maxConstant)
	in.next("the maximum levels")
	p.maximum = in.numbers("a maximum level", stocks, -maxConstant)
	return p
}

func (p prodCons) encode(s *script, makespan *int64) {
	p.network.encode(s, nil, makespan, func(t timeline) {
		if s.globals {
			p.writeGlobals(s, t.starts)
			return
		}
		sums := sumEncoder{script: s}
		for i, changes := range p.changes {
			// A level can first pass a limit only at time 0 or at an event that moves it that way.
			for k, change := range changes {
				if i == 0 || change > 0 {
					sums.assertAtMost(p.level(t, i, k, +1, p.maximum[k]))
				}
				if i == 0 || change < 0 {
					sums.assertAtMost(p.level(t, i, k, -1, p.minimum[k]))
				}
			}
		}
	})
}

func (p prodCons) writeGlobals(s *script, times []string) {
	for k := range p.minimum {
		args := []string{times[0], numeral(p.minimum[k]), numeral(p.maximum[k])}
		for i, changes := range p.changes {
			if changes[k] != 0 {
				args = append(args, times[i], numeral(changes[k]))
			}
		}
		s.assert(apply("stock", args...))
	}
}

// level states sign*level <= sign*limit, for stock k at event i, as a sum of positive weights.
func (p prodCons) level(t timeline, i, k int, sign, limit int64) (terms []weighted, room int64) {
	room = sign * limit
	for j, changes := range p.changes {
		weight := sign * changes[k]
		if weight == 0 {
			continue
		}
		switch happened := t.follows(i, j, 0); {
		case happened.certain:
			room -= weight
		case !happened.possible:
		case weight > 0:
			terms = append(terms, weighted{weight, not(happened.atom)})
		default:
			// Count the change, and take it back if the event is still to come.
			room -= weight
			terms = append(terms, weighted{-weight, happened.atom})
		}
	}
	return terms, room
}

package checker

// usage is a task of a resource, or an event of a stock, which has no end.
type usage struct {
	start, end value
	amount     number
	present    literal
}

// resource spells out no-overlap, cumulative or stock.
func (s *script) resource(name string, args []value) literal {
	s.doubt = s.doubt || !s.sortsOnly // a solver takes one only where it is required
	next := func() (v value) {
		require(len(args) > 0, "wrong number of arguments")
		v, args = args[0].as(intSort), args[1:]
		return v
	}
	constant := func() value {
		v := next()
		readable(v.isConstant(), "an amount is not plainly a constant")
		return v
	}
	var from, least, most value
	switch name {
	case "stock":
		from, least, most = next(), constant(), constant()
	case "cumulative":
		most = constant()
	default:
		most = integer(linear{constant: one})
	}
	var usages []usage
	for len(args) > 0 {
		u := usage{start: next(), amount: one, present: s.truth(true)}
		if name != "stock" {
			u.end = total([]value{u.start, next()}, 2)
		}
		if name != "no-overlap" {
			u.amount = constant().constant
		}
		if len(args) > 0 && args[0].sort == boolSort {
			u.present, args = args[0].literal, args[1:]
		}
		require(name == "stock" || s.sortsOnly || !u.amount.less(zero), "a demand is negative")
		usages = append(usages, u)
	}
	if s.sortsOnly {
		return s.truth(true)
	}
	if name == "stock" {
		return s.stock(from, least, most, usages)
	}
	return s.cumulative(most, usages, name == "no-overlap")
}

// level returns the amounts together that have started by a time, and have not ended.
func (s *script) level(usages []usage, time value) value {
	counts := []value{integer(linear{})}
	for _, u := range usages {
		conditions := []literal{u.present, s.atMost(u.start, time)}
		if u.end.sort != nil {
			conditions = append(conditions, s.atMost(u.end, time).not())
		}
		counts = append(counts, s.count(s.and(conditions...), u.amount))
	}
	return total(counts, len(counts))
}

// cumulative looks at each start, since the level rises at no other time. The pairs follow from that, and are all of a machine.
func (s *script) cumulative(capacity value, tasks []usage, isMachine bool) literal {
	conjuncts := []literal{s.atMost(integer(linear{}), capacity)}
	for i, a := range tasks {
		empty := s.atMost(a.end, a.start)
		for _, b := range tasks[:i] {
			if capacity.constant.less(a.amount.plus(b.amount)) {
				conjuncts = append(conjuncts, s.or(a.present.not(), b.present.not(), empty, s.atMost(b.end, b.start), s.atMost(a.end, b.start), s.atMost(b.end, a.start)))
			}
		}
		if !isMachine {
			conjuncts = append(conjuncts, s.or(a.present.not(), empty, s.atMost(s.level(tasks, a.start), capacity)))
		}
	}
	return s.and(conjuncts...)
}

// stock looks at the first time, and at each later event.
func (s *script) stock(from, least, most value, events []usage) literal {
	within := func(time value) literal {
		level := s.level(events, time)
		return s.and(s.atMost(least, level), s.atMost(level, most))
	}
	conjuncts := []literal{within(from)}
	for _, e := range events {
		conjuncts = append(conjuncts, s.or(s.atMost(e.start, from), within(e.start)))
	}
	return s.and(conjuncts...)
}

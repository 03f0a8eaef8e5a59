package benchmarks

import "slices"

// These are written as people write them for Z3: with end times, sums and ite
// terms, and with no more bounds than the problem has of itself.

func jobsParam(standard int) Param { return Param{"jobs", "number of jobs", standard, 1, 1000} }

func machinesParam(standard int) Param {
	return Param{"machines", "number of machines", standard, 1, 100}
}

func model(name, summary string, write func(*script, values), params ...Param) generator {
	return generator{Family: Family{name, summary, append(params, seedParam)}, logic: linear, write: func(s *script, v values) {
		s.expect(sat)
		write(s, v)
		s.checkSat()
		s.line("(get-objectives)")
	}}
}

var (
	optionalTasks     = model("optional", "Tasks with windows and profits, of which one machine can take only some", writeOptional, jobsParam(25))
	workers           = model("workers", "Each task picks a worker, on whom its duration and cost depend", writeWorkers, jobsParam(5), machinesParam(3))
	flexibleDurations = model("durations", "A job shop whose durations can be shortened within a budget", writeDurations, jobsParam(4), machinesParam(3))
	tardiness         = model("tardiness", "A job shop with the least weighted tardiness", writeTardiness, jobsParam(7), machinesParam(4))
	periodic          = model("periodic", "A job shop in which each machine rests once a period", writePeriodic, jobsParam(5), machinesParam(4))
	deadlines         = model("deadlines", "A job shop with weighted soft deadlines", writeDeadlines, jobsParam(10), machinesParam(4))
)

// task is a task with variables for its start and its end.
type task struct{ start, end string }

func (s *script) newTask(duration string, job int, more ...int) task {
	t := task{s.integer(name("start", job, more...)), s.integer(name("end", job, more...))}
	s.assert(apply(">=", t.start, "0"))
	s.assert(apply("=", apply("+", t.start, duration), t.end))
	return t
}

func apart(a, b task) string { return or(apply("<=", a.end, b.start), apply("<=", b.end, a.start)) }

func total(terms []string) string { return connect("+", "0", terms) }

func costIf(condition string, cost int) string { return apply("ite", condition, numeral(cost), "0") }

// writeShop sends each job over all machines in an order of its own, and returns their ends.
func writeShop(s *script, v values, r random, operation func(job, step, machine int) task) (ends []string) {
	onMachine := make([][]task, v["machines"])
	for j := range v["jobs"] {
		end := ""
		for k, m := range r.permutation(v["machines"]) {
			t := operation(j, k, m)
			if k > 0 {
				s.assert(apply("<=", end, t.start))
			}
			for _, other := range onMachine[m] {
				s.assert(apart(other, t))
			}
			onMachine[m], end = append(onMachine[m], t), t.end
		}
		ends = append(ends, end)
	}
	return ends
}

func (s *script) minimizeLatest(ends []string) {
	makespan := s.integer("makespan")
	for _, end := range ends {
		s.assert(apply("<=", end, makespan))
	}
	s.line("(minimize ", makespan, ")")
}

func writeOptional(s *script, v values) {
	r := v.random()
	var tasks []task
	var profits []string
	for j := range v["jobs"] {
		duration, release := r.between(3, 15), r.below(4*v["jobs"])
		t, done := s.newTask(numeral(duration), j), s.boolean(name("done", j))
		s.assert(apply("<=", numeral(release), t.start))
		s.assert(apply("<=", t.end, numeral(release+duration+r.below(30))))
		for i, other := range tasks {
			s.assert(apply("=>", and(name("done", i), done), apart(other, t)))
		}
		tasks, profits = append(tasks, t), append(profits, costIf(done, r.between(1, 20)))
	}
	s.line("(maximize ", total(profits), ")")
}

func writeWorkers(s *script, v values) {
	const steps = 3
	r := v.random()
	var tasks []task
	var picks [][]string
	var ends, costs []string
	budget := 0
	for n := range steps * v["jobs"] {
		var pick, chosen, durations []string
		var prices []int
		for w := range v["machines"] {
			duration := r.between(2, 20)
			pick, prices = append(pick, s.boolean(name("by", n, w))), append(prices, 25-duration+r.below(6))
			chosen, durations, costs = append(chosen, costIf(pick[w], 1)), append(durations, costIf(pick[w], duration)), append(costs, costIf(pick[w], prices[w]))
		}
		s.assert(apply("=", total(chosen), "1"))
		t := s.newTask(total(durations), n)
		for i, other := range tasks {
			for w := range pick {
				s.assert(apply("=>", and(picks[i][w], pick[w]), apart(other, t)))
			}
		}
		if n%steps > 0 {
			s.assert(apply("<=", tasks[n-1].end, t.start))
		}
		tasks, picks, ends, budget = append(tasks, t), append(picks, pick), append(ends, t.end), budget+(slices.Min(prices)+slices.Max(prices)+1)/2
	}
	s.assert(apply("<=", total(costs), numeral(budget)))
	s.minimizeLatest(ends)
}

func writeDurations(s *script, v values) {
	r := v.random()
	var costs []string
	budget := 0
	ends := writeShop(s, v, r, func(job, step, _ int) task {
		duration, usual, price := s.integer(name("duration", job, step)), r.between(4, 30), r.between(1, 5)
		s.assert(apply("<=", numeral(usual/2), duration, numeral(usual)))
		costs, budget = append(costs, apply("*", numeral(price), apply("-", numeral(usual), duration))), budget+price*usual/8
		return s.newTask(duration, job, step)
	})
	s.assert(apply("<=", total(costs), numeral(budget)))
	s.minimizeLatest(ends)
}

// writeDueShop gives each job a due date of its own length times 1.3, plus some more in a crowded shop.
func writeDueShop(s *script, v values, late func(end, due string, weight int)) {
	r, lengths := v.random(), make([]int, v["jobs"])
	for j, end := range writeShop(s, v, r, func(job, step, _ int) task {
		duration := r.between(1, 30)
		lengths[job] += duration
		return s.newTask(numeral(duration), job, step)
	}) {
		late(end, numeral(lengths[j]*13/10+r.below(5*v["jobs"])), r.between(1, 5))
	}
}

func writeTardiness(s *script, v values) {
	var costs []string
	writeDueShop(s, v, func(end, due string, weight int) {
		costs = append(costs, apply("*", numeral(weight), apply("ite", apply(">", end, due), apply("-", end, due), "0")))
	})
	s.line("(minimize ", total(costs), ")")
}

func writeDeadlines(s *script, v values) {
	writeDueShop(s, v, func(end, due string, weight int) {
		s.line("(assert-soft ", apply("<=", end, due), " :weight ", numeral(weight), " :id late)")
	})
}

func writePeriodic(s *script, v values) {
	const period, rest = 24, 8
	r := v.random()
	s.minimizeLatest(writeShop(s, v, r, func(job, step, machine int) task {
		duration := r.between(1, 10)
		t := s.newTask(numeral(duration), job, step)
		hour := apply("mod", apply("+", t.start, numeral(3*machine)), numeral(period))
		s.assert(and(apply(">=", hour, numeral(rest)), apply("<=", apply("+", hour, numeral(duration)), numeral(period))))
		return t
	}))
}

var count = generator{
	Family: Family{"count", "One long count: of each two neighbours one is chosen, and no more than half of all", []Param{
		{"pairs", "half the number of Booleans", 50, 1, 5_000_000},
	}},
	logic: linear,
	write: func(s *script, v values) {
		s.expect(sat)
		var terms []string
		for i := range v["pairs"] {
			a, b := s.boolean(name("a", i)), s.boolean(name("b", i))
			s.assert(or(a, b))
			terms = append(terms, costIf(a, 1), costIf(b, 1))
		}
		s.assert(apply("<=", total(terms), numeral(v["pairs"])))
		s.checkSat()
	},
}

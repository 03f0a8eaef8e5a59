package checker

import (
	"cmp"
	"slices"
)

// task belongs to a machine, on which no two overlap. Its duration is positive.
type task struct {
	start    affine
	duration number
}

// machine takes some tasks, and for each two of them a clause that puts one before the other.
func (c *checker) machine() {
	place := c.index(len(c.machines) + 1)
	var tasks []task
	for c.listGoesOn() {
		t := task{duration: c.number(), start: c.term()}
		require(zero.less(t.duration), "a duration must be positive")
		t.start.offset = t.start.offset.plus(c.number())
		tasks = append(tasks, t)
	}
	for i, a := range tasks {
		for _, b := range tasks[:i] {
			first, second := c.precedes(a, b), c.precedes(b, a)
			for _, negation := range c.clause() {
				require(implies(negation.not(), first) || implies(negation.not(), second), "a clause lets two tasks overlap")
			}
		}
	}
	c.machines = put(c.machines, place, tasks)
}

func (c *checker) precedes(a, b task) literal {
	return c.affineOf(a.start.linear().minus(b.start.linear())).atMost(a.duration.negated())
}

// implies allows for two nodes with equal terms, since those that the problem lacks are in no table.
func implies(l, m literal) bool {
	return l.not().isTrue() || l.view.isNegative() == m.view.isNegative() && l.view.node.terms.equals(m.view.node.terms) && !m.max.less(l.max)
}

// findEdge moves the first of some tasks behind all the others, if they cannot all
// be done before the last of those is due. In reverse, time runs backwards.
func (c *checker) findEdge(reverse bool) {
	type window struct {
		task
		release number
	}
	tasks, used := c.machines[c.index(len(c.machines))], map[int]bool{}
	var windows []window
	bounded, work, deadline := true, zero, number{}
	for c.accept(',') {
		i := c.index(len(tasks))
		require(!used[i], "a task is listed twice")
		t := tasks[i]
		used[i] = true
		if reverse {
			t.start = t.start.negated()
			t.start.offset = t.start.offset.minus(t.duration)
		}
		earliest, latest := t.start.view.opposite.upper, t.start.view.upper
		bounded = bounded && earliest != infinity && (latest != infinity || len(windows) == 0)
		if !bounded {
			continue
		}
		if len(windows) > 0 {
			if end := t.start.offset.plus(t.start.scale.times(latest)).plus(t.duration); len(windows) == 1 || deadline.less(end) {
				deadline = end
			}
		}
		windows, work = append(windows, window{t, t.start.offset.minus(t.start.scale.times(earliest))}), work.plus(t.duration)
	}
	byRelease := func(a, b window) int { return cmp.Compare(a.release.minus(b.release).small, 0) }
	if !bounded || len(windows) < 2 || !deadline.less(slices.MinFunc(windows, byRelease).release.plus(work)) {
		return
	}
	others := windows[1:]
	slices.SortFunc(others, byRelease)
	end := others[0].release
	for _, w := range others {
		if end.less(w.release) {
			end = w.release
		}
		end = end.plus(w.duration)
	}
	c.assign(windows[0].start.negated().atMost(end.negated()))
}

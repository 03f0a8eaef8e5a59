package recognise

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/clique"
	"github.com/idlsmt/idlsmt/internal/base/partition"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Machine is a set of tasks of which no two overlap.
type Machine struct {
	Tasks []Task
	// Why has, for each task, the premises that keep it apart from each earlier one.
	Why [][]term.Why
}

// Task runs from Variable + Offset for Duration, which is positive.
type Task struct {
	Variable         term.ID
	Offset, Duration int64
}

// smallestMachine leaves out those on which the pairs alone do nearly as much.
const smallestMachine = 4

// FindMachines covers the pairs with cliques.
func FindMachines(s *Survey, pairs []Pair) []Machine { return FindCliques(s, pairs, smallestMachine) }

// FindCliques is FindMachines for those of at least the given size.
func FindCliques(s *Survey, pairs []Pair, smallest int) (machines []Machine) {
	byEnds, components := mergePairs(s, pairs), partition.New[term.ID](s.Store.Len())
	for ends := range byEnds {
		components.Join(ends[0], ends[1])
	}
	linked := map[term.ID][][2]term.ID{}
	for ends := range byEnds {
		linked[components.Find(ends[0])] = append(linked[components.Find(ends[0])], ends)
	}
	for _, links := range linked {
		for _, members := range cover(links, smallest) {
			if m, ok := newMachine(members, byEnds); ok {
				machines = append(machines, m)
			}
		}
	}
	slices.SortStableFunc(machines, func(a, b Machine) int { return cmp.Compare(a.Tasks[0].Variable, b.Tasks[0].Variable) })
	return machines
}

// Overlap reports whether a task is on two machines or more, on average.
func Overlap(machines []Machine) bool {
	variables, tasks := map[term.ID]bool{}, 0
	for _, m := range machines {
		for _, t := range m.Tasks {
			variables[t.Variable], tasks = true, tasks+1
		}
	}
	return tasks >= 2*len(variables)
}

// cover returns cliques of a connected graph, each in order.
func cover(links [][2]term.ID, smallest int) (cliques [][]term.ID) {
	places := map[term.ID]int{}
	for _, ends := range links {
		places[ends[0]], places[ends[1]] = 0, 0
	}
	if len(places) < smallest || len(places) > clique.MaxNodes {
		return nil
	}
	ids, graph := slices.Sorted(maps.Keys(places)), clique.NewGraph(len(places))
	for i, id := range ids {
		places[id] = i
	}
	for _, ends := range links {
		graph.Connect(places[ends[0]], places[ends[1]])
	}
	for _, members := range graph.Cover(smallest) {
		slices.Sort(members)
		variables := make([]term.ID, len(members))
		for i, member := range members {
			variables[i] = ids[member]
		}
		cliques = append(cliques, variables)
	}
	return cliques
}

func newMachine(members []term.ID, byEnds map[[2]term.ID]Pair) (Machine, bool) {
	n := len(members)
	m, gaps := Machine{Tasks: make([]Task, n), Why: make([][]term.Why, n)}, make([][]int64, n)
	for i, member := range members {
		m.Tasks[i].Variable, gaps[i] = member, make([]int64, n)
		for j := range i {
			p := byEnds[[2]term.ID{members[j], member}]
			gaps[j][i], gaps[i][j], m.Why[i] = p.Gaps[0], p.Gaps[1], append(m.Why[i], p.Why)
		}
	}
	return m, fit(m.Tasks, gaps)
}

// mergePairs keeps one pair, with X before Y, for any two variables other than the origin.
func mergePairs(s *Survey, pairs []Pair) map[[2]term.ID]Pair {
	byEnds := make(map[[2]term.ID]Pair, len(pairs))
	for _, p := range pairs {
		if p.X > p.Y {
			p = Pair{p.Y, p.X, [2]int64{p.Gaps[1], p.Gaps[0]}, p.Why}
		}
		switch old, found := byEnds[[2]term.ID{p.X, p.Y}]; {
		case p.X == s.Origin || p.Y == s.Origin:
			continue
		case !found:
		case p.Gaps[0]+old.Gaps[1] > 0 && p.Gaps[1]+old.Gaps[0] > 0: // what they rule out is one interval
			p.Gaps, p.Why = [2]int64{max(p.Gaps[0], old.Gaps[0]), max(p.Gaps[1], old.Gaps[1])}, s.Ledger.Join(p.Why, old.Why)
		case p.Gaps[0]+p.Gaps[1] <= old.Gaps[0]+old.Gaps[1]:
			continue
		}
		byEnds[[2]term.ID{p.X, p.Y}] = p
	}
	return byEnds
}

// fit finds offsets and durations that the gaps imply. A variable may be a task's
// start, its end or anything else, so the offsets are also read off a triangle.
func fit(tasks []Task, gaps [][]int64) bool {
	both := func(i, j int) int64 { return gaps[i][j] + gaps[j][i] }
	if len(tasks) == 2 {
		return setDurations(tasks, gaps) > 0
	}
	first := (both(0, 1) + both(0, 2) - both(1, 2)) / 2
	shifted := slices.Clone(tasks)
	for j := 1; j < len(tasks); j++ {
		shifted[j].Offset = first - gaps[0][j]
	}
	plain, better := setDurations(tasks, gaps), setDurations(shifted, gaps)
	if better > plain {
		copy(tasks, shifted)
	}
	return max(plain, better) > 0
}

// setDurations gives each task its shortest gap. It returns their sum, or zero if one is not positive.
func setDurations(tasks []Task, gaps [][]int64) (total int64) {
	for i := range tasks {
		t := &tasks[i]
		t.Duration = math.MaxInt64
		for j, other := range tasks {
			if i != j {
				t.Duration = min(t.Duration, gaps[i][j]-t.Offset+other.Offset)
			}
		}
		total += t.Duration
		if t.Duration <= 0 || total > 1<<58 {
			return 0
		}
	}
	return total
}

// Shop is a problem whose tasks compete for machines or resources.
type Shop struct {
	*Survey
	Pairs    []Pair
	Machines []Machine
}

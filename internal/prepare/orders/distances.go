package orders

import (
	"math"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// unrelated is the distance where there is no path. It stays far below any real one when a few of those are added.
const unrelated = math.MinInt64 / 2

// distances has the longest path between each two times of a cycle.
type distances struct {
	ledger *term.Ledger
	places []int32 // by ID: its row and column
	size   int
	gaps   []int64 // row by row
	work   uint64

	// These stay empty unless there are premises to track.
	lags []recognise.Lag
	last []int32 // parallel to gaps: the newest lag on the path

	columns []int32 // scratch
}

// reset starts on some times, which are in order, without any lag.
func (d *distances) reset(times []term.ID) {
	d.size, d.lags = len(times), d.lags[:0]
	d.gaps = make([]int64, d.size*d.size)
	if d.ledger.Len() > 0 {
		d.last = make([]int32, len(d.gaps))
	}
	for i := range d.gaps {
		d.gaps[i] = unrelated
	}
	d.places = slab.Extend(d.places, int(times[len(times)-1])+1, 0)
	for i, id := range times {
		d.places[id] = int32(i)
		d.gaps[i*d.size+i] = 0
	}
}

func (d *distances) cell(from, to term.ID) int { return int(d.places[from])*d.size + int(d.places[to]) }

func (d *distances) row(i int) []int64 { return d.gaps[i*d.size : (i+1)*d.size] }

func (d *distances) implies(l recognise.Lag) bool { return d.gaps[d.cell(l.From, l.To)] >= l.Gap }

func (d *distances) forbids(l recognise.Lag) bool { return d.gaps[d.cell(l.To, l.From)]+l.Gap > 0 }

// add takes a lag that is not forbidden. Only the paths that it lengthens at both ends can change.
func (d *distances) add(l recognise.Lag) {
	if d.implies(l) {
		return
	}
	if d.last != nil {
		d.lags = append(d.lags, l)
	}
	from, to := int(d.places[l.From]), int(d.places[l.To])
	direct, onward := d.row(from), d.row(to)
	d.columns = d.columns[:0]
	for j, gap := range onward {
		if gap != unrelated && l.Gap+gap > direct[j] {
			d.columns = append(d.columns, int32(j))
		}
	}
	d.work += 2 * uint64(d.size)
	for i := range d.size {
		row := d.row(i)
		through := row[from] + l.Gap
		if row[from] == unrelated || through <= row[to] {
			continue
		}
		d.work += uint64(len(d.columns))
		for _, j := range d.columns {
			if gap := through + onward[j]; gap > row[j] {
				row[j] = gap
				if d.last != nil {
					d.last[i*d.size+int(j)] = int32(len(d.lags) - 1)
				}
			}
		}
	}
}

// whyForbidden returns the premises of the path against a lag. The paths to and from the newest lag
// on it are older than that, since a longer one would have lengthened the whole.
func (d *distances) whyForbidden(l recognise.Lag) (why term.Why) {
	for todo := [][2]term.ID{{l.To, l.From}}; d.last != nil && len(todo) > 0; {
		from, to := todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		if from != to {
			newest := d.lags[d.last[d.cell(from, to)]]
			why = d.ledger.Join(why, newest.Why)
			todo = append(todo, [2]term.ID{from, newest.From}, [2]term.ID{newest.To, to})
		}
	}
	return why
}

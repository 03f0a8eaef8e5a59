package jump

import (
	"context"
	"math/rand/v2"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
)

// search lowers the weighted sum of the rows' excesses, one column at a time. Where no move does, the violated rows get heavier.
type search struct {
	*recognise.Program
	random   *rand.Rand
	values   []int64
	uses     [][]use // by column
	rows     []row
	violated []int32
	moved    []uint64 // by column, the step of its last move
	steps    uint64
	visits   uint64 // of entries
}

type use struct {
	row         int32
	coefficient int64
}

type row struct {
	excess       int64
	weight, unit float64
	place        int32 // among the violated ones, plus one
}

// A step looks at so many columns of so many violated rows.
const sampledRows, sampledColumns = 2, 24

func newSearch(p *recognise.Program, seed uint64) *search {
	n := len(p.Columns)
	s := &search{Program: p, random: rand.New(rand.NewPCG(seed, 9)), values: make([]int64, n), uses: make([][]use, n), moved: make([]uint64, n), rows: make([]row, len(p.Rows))}
	for i, r := range p.Rows {
		total := 1.0
		for _, e := range r.Entries {
			s.uses[e.Column] = append(s.uses[e.Column], use{int32(i), e.Coefficient})
			total += float64(max(e.Coefficient, -e.Coefficient))
		}
		unit := float64(1+len(r.Entries)) / total // so that the scale of a row does not matter
		s.rows[i] = row{weight: unit, unit: unit}
		s.shift(int32(i), -r.Limit)
	}
	for i, c := range p.Columns {
		s.move(int32(i), min(max(c.Low, 0), c.High))
	}
	return s
}

// shift adds to the excess of a row.
func (s *search) shift(i int32, by int64) {
	r := &s.rows[i]
	r.excess += by
	switch {
	case r.excess > 0 && r.place == 0:
		s.violated = append(s.violated, i)
		r.place = int32(len(s.violated))
	case r.excess <= 0 && r.place != 0:
		last := s.violated[len(s.violated)-1]
		s.violated[r.place-1], s.rows[last].place = last, r.place
		s.violated, r.place = s.violated[:len(s.violated)-1], 0
	}
}

func (s *search) move(column int32, by int64) {
	s.values[column] += by
	s.moved[column] = s.steps
	for _, u := range s.uses[column] {
		s.shift(u.row, by*u.coefficient)
	}
}

func (s *search) gain(column int32, by int64) (gain float64) {
	s.visits += uint64(len(s.uses[column]))
	for _, u := range s.uses[column] {
		r := &s.rows[u.row]
		gain += r.weight * float64(max(r.excess, 0)-max(r.excess+by*u.coefficient, 0))
	}
	return gain
}

// jump returns the least move that removes an excess, or as much of that as the column's range allows.
func (s *search) jump(e recognise.Entry, excess int64) int64 {
	c, value := &s.Columns[e.Column], s.values[e.Column]
	if e.Coefficient > 0 {
		return max(c.Low-value, -((excess-1)/e.Coefficient + 1))
	}
	return min(c.High-value, (excess-1)/-e.Coefficient+1)
}

// run reports whether it has satisfied all rows before the count of visits has reached stop.
func (s *search) run(ctx context.Context, stop uint64) bool {
	const pollEvery = 256
	for len(s.violated) > 0 && s.visits < stop && (s.steps%pollEvery != 0 || ctx.Err() == nil) {
		s.step()
	}
	return len(s.violated) == 0
}

func (s *search) step() {
	s.steps++
	var best int32
	var bestMove int64
	var bestGain float64
	for range sampledRows {
		i := s.violated[s.random.IntN(len(s.violated))]
		entries := s.Rows[i].Entries
		for k := range min(len(entries), sampledColumns) {
			if len(entries) > sampledColumns {
				k = s.random.IntN(len(entries))
			}
			column, by := entries[k].Column, s.jump(entries[k], s.rows[i].excess)
			if by == 0 {
				continue
			}
			if gain := s.gain(column, by); gain > bestGain || gain == bestGain && s.moved[column] < s.moved[best] {
				best, bestMove, bestGain = column, by, gain
			}
		}
		s.visits += 1 + uint64(min(len(entries), sampledColumns))
	}
	if bestGain > 0 {
		s.move(best, bestMove)
		return
	}
	for _, i := range s.violated {
		s.rows[i].weight += s.rows[i].unit
	}
	s.visits += uint64(len(s.violated))
}

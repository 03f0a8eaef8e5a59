package idlsmt

import (
	"errors"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// boxModels has the best model of each objective of a box. Each is kept as its changes to the one before.
type boxModels struct {
	changes []change
	ends    map[int]int // by goal: how many changes give its model
	latest  []num.Int   // by ID
}

type change struct {
	variable term.ID
	value    num.Int // 1 or 0 for a Boolean, and the numerator of a real
}

var errNoObjective = errors.New("there is no such objective")

// keepModel notes that the model of the search is the best for some goals.
func (s *Solver) keepModel(goals []int) {
	m, b := s.engine.Model(), &s.boxed
	if s.store.HasReals() {
		m = term.NewModel(s.store)
		s.scaled.ReadModel(m)
	}
	for id := range term.ID(len(b.latest)) {
		if kind := s.store.Kind(id); kind != term.BoolVar && kind != term.IntVar && kind != term.RealVar {
			continue
		}
		if value := m.Value(term.Int{Plus: id}); value.Cmp(b.latest[id]) != 0 {
			b.latest[id] = value
			b.changes = append(b.changes, change{id, value})
		}
	}
	for _, goal := range goals {
		b.ends[goal] = len(b.changes)
	}
}

// SelectModel makes the model the best one for an objective, which counts from 0 as in Optima.
// Only those of OrderBox differ, and a check leaves that of the first.
func (s *Solver) SelectModel(objective int) error {
	switch {
	case !s.hasModel:
		return ErrNoModel
	case objective < 0 || objective >= len(s.goals):
		return errNoObjective
	case len(s.boxed.ends) == 0:
		return nil
	}
	end, kept := s.boxed.ends[objective]
	if !kept { // a limit struck before its turn
		end = len(s.boxed.changes)
	}
	scale := s.engine.Model().Scale
	return s.engine.Adopt(engine.Query{Assumptions: s.assumed}, func(m *term.Model) {
		m.Clear()
		m.Scale = scale
		for id := range term.ID(len(s.boxed.latest)) {
			if s.store.ApplicationOf(id) != nil {
				m.SetInt(id, num.Int{}) // one without a value would take that of another
			}
		}
		for _, c := range s.boxed.changes[:end] {
			m.SetInt(c.variable, c.value)
		}
	})
}

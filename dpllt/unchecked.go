//go:build !checked

package dpllt

const checked = false

// patience scales the thresholds that only long searches reach.
const patience = 100

type auditor struct{}

func (*Solver) auditReason([]Lit, []Bound, moment)      {}
func (*Solver) auditLemma([]Lit, []Bound, cell, moment) {}
func (s *Solver) auditState()                           { _ = s.audit }

//go:build !checked

package dpllt

const checked = false

// thresholdScale scales the thresholds that only long searches reach.
const thresholdScale = 100

type auditor struct{}

func (*Solver) auditReason([]Lit, []Bound, moment)      {}
func (*Solver) auditLemma([]Lit, []Bound, cell, moment) {}
func (s *Solver) auditState()                           { _ = s.audit }

//go:build !checked

package dpllt

const checked = false

type auditor struct{}

func (*Solver) auditReason([]Lit, []Bound, moment)      {}
func (*Solver) auditLemma([]Lit, []Bound, cell, moment) {}
func (s *Solver) auditState()                           { _ = s.audit }

//go:build !checked

package engine

import (
	"github.com/idlsmt/idlsmt/internal/num"
	"github.com/idlsmt/idlsmt/theory/idl"
)

type auditor struct{}

func (auditor) auditEdge(idl.Edge)              {}
func (auditor) auditWideEdge(idl.Edge, num.Int) {}
func (auditor) auditPush()                      {}
func (auditor) auditPop()                       {}

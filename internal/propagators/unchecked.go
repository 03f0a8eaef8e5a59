//go:build !checked

package propagators

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Auditor does nothing outside the checking build.
type Auditor struct{}

// AuditEdge is described in the checking build.
func (*Host) AuditEdge(idl.Edge, num.Int) {}

// AuditWith is described in the checking build.
func (*Host) AuditWith(func([]dpllt.Lit, []dpllt.Bound) bool) {}

// AuditPush is described in the checking build.
func (*Auditor) AuditPush() {}

// AuditPop is described in the checking build.
func (*Auditor) AuditPop() {}

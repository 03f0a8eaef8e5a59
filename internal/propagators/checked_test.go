//go:build checked

package propagators

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/theory/idl"
)

func TestOnlyNegativeCyclesInScopeAreConfirmed(t *testing.T) {
	h := &Host{Sat: dpllt.New(dpllt.Config{})}
	there, level, back := h.Sat.NewVar().Lit(), h.Sat.NewVar().Lit(), h.Sat.NewVar().Lit()
	h.AuditEdge(idl.Edge{Guard: there, From: 1, To: 2}, num.Of(3))
	h.AuditEdge(idl.Edge{Guard: level, From: 2, To: 1}, num.Of(-3))
	h.AuditPush()
	h.AuditEdge(idl.Edge{Guard: back, From: 2, To: 1}, num.Of(-4))
	assert.True(t, h.contradictory([]dpllt.Lit{there, back}, nil))
	assert.False(t, h.contradictory([]dpllt.Lit{there, level}, nil))
	h.AuditPop()
	assert.False(t, h.contradictory([]dpllt.Lit{there, back}, nil))
}

package technique

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNamesMatchTheConstants(t *testing.T) {
	assert.Equal(t, "bounds,local-search,parts,elimination", (Bounds | LocalSearch | Parts | Elimination).String())
	assert.Equal(t, 2*Ranks-1, Except(nil))
	assert.Equal(t, Except(nil)&^Tables, Except([]string{"tables"}))
}

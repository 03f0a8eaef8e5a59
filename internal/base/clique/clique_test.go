package clique

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFindsCliquesThatShareANode(t *testing.T) {
	g, large, small := NewGraph(130), []int{1, 60, 64, 100, 129}, []int{0, 2, 64, 70}
	for _, members := range [][]int{large, small, {5, 6, 60}} {
		for i, a := range members {
			for _, b := range members[:i] {
				g.Connect(a, b)
			}
		}
	}
	assert.ElementsMatch(t, large, g.Largest())
	cover := g.Cover(4)
	require.Len(t, cover, 2)
	assert.ElementsMatch(t, small, cover[0])
	assert.ElementsMatch(t, large, cover[1])
}

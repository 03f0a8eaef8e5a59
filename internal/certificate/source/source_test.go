package source_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
)

// There are far more nodes than places among the recent ones, so many share a hash.
func TestOnlyEqualNodesAreShared(t *testing.T) {
	g := source.NewGraph()
	for i := range int64(20_000) {
		value := source.Fraction{Numerator: num.Of(i / 2), Denominator: num.Of(1 + i%2)}
		k := g.Constant(source.Real, value)
		n, _ := g.Node(k)
		require.Equal(t, value, g.Numbers[n.Index])

		sum := source.Node{Op: source.Sum, Sort: source.Real, Index: int32(i % 3)}
		r := g.Add(sum, k, k)
		require.Equal(t, r, g.Add(sum, k, k))
		n, args := g.Node(r)
		require.Equal(t, sum.Index, n.Index)
		require.Equal(t, []source.Ref{k, k}, args)
	}
}

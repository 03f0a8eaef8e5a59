package benchmarks

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func randomTerms(r random, n, heaviest int) (terms []weighted, total int64) {
	for i := range n {
		terms = append(terms, weighted{int64(r.between(1, heaviest)), name("b", i)})
		total += terms[i].weight
	}
	return terms, total
}

func TestDiagramDecidesEverySubset(t *testing.T) {
	r := newRandom(1)
	for range 200 {
		terms, total := randomTerms(r, r.below(8), []int{3, 20, maxConstant / 8}[r.below(3)])
		bound := int64(r.between(-1, int(total)))
		for _, order := range [][]weighted{terms, binaryDigits(terms)} {
			d := newDiagram(order, math.MaxInt)
			root := d.build(0, bound).node
			for subset := range 1 << len(terms) {
				counts, sum := map[string]bool{}, int64(0)
				for i, term := range terms {
					if subset>>i&1 == 1 {
						counts[term.unless] = true
						sum += term.weight
					}
				}
				at := root
				for at >= 0 {
					if n := d.nodes[at]; counts[n.unless] {
						at = n.with
					} else {
						at = n.without
					}
				}
				require.Equal(t, sum <= bound, at == fits, "%v <= %d, subset %b", terms, bound, subset)
			}
		}
	}
}

func TestDiagramIsReduced(t *testing.T) {
	// At most 3 of 10 has 4 * 7 nodes, whatever the common weight.
	d := newDiagram(slices.Repeat([]weighted{{1000, "b"}}, 10), math.MaxInt)
	d.build(0, 3999)
	assert.Len(t, d.nodes, 28)
}

func TestHeavySumStaysPolynomial(t *testing.T) {
	terms, total := randomTerms(newRandom(1), 50, maxConstant)
	var out strings.Builder
	e := sumEncoder{script: newScript(&out, differences, "")}
	e.assertAtMost(terms, total/2)
	require.NoError(t, e.finish())
	assert.Positive(t, e.declared)
	assert.Less(t, e.declared, 30*len(terms)*len(terms))
}

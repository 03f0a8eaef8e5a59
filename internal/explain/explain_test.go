package explain

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

func TestLongestPathsAgainstPlainRelaxation(t *testing.T) {
	const nodes = 7
	random, cycles := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		edges := make([]edge, 1+random.IntN(14))
		for i := range edges {
			edges[i] = edge{from: term.ID(random.IntN(nodes)), to: term.ID(random.IntN(nodes)), gap: num.Of(random.Int64N(12) - 8)}
		}
		want, settled := map[term.ID]num.Int{0: {}}, false
		for range nodes + 1 {
			settled = true
			for _, e := range edges {
				from, reached := want[e.from]
				if old, known := want[e.to]; reached && (!known || from.Add(e.gap).Cmp(old) > 0) {
					want[e.to], settled = from.Add(e.gap), false
				}
			}
		}
		f := longestPaths(t.Context(), edges, false, 0)
		require.Equal(t, settled, f.cycle == nil)
		if !settled {
			cycles++
			assert.Positive(t, walk(t, f.cycle, f.cycle[0].from, f.cycle[0].from).Sign())
			continue
		}
		for id := range term.ID(nodes) {
			length, reached := f.lengthOf(id)
			_, wanted := want[id]
			if require.Equal(t, wanted, reached); reached {
				assert.Equal(t, want[id], length)
				assert.Equal(t, length, walk(t, f.path(0, id), 0, id))
			}
		}
	}
	assert.Positive(t, cycles)
}

func walk(t *testing.T, path []edge, from, to term.ID) (length num.Int) {
	t.Helper()
	for _, e := range path {
		require.Equal(t, from, e.from)
		from, length = e.to, length.Add(e.gap)
	}
	require.Equal(t, to, from)
	return length
}

// Three tasks choose between two workers, and have ends of their own.
func TestChartFollowsTheModelsChoices(t *testing.T) {
	store := term.NewStore()
	var starts, ends []term.ID
	var first, parts []term.Ref
	for i := range 3 {
		start, end, by := store.NewInt().Plus, store.NewInt().Plus, store.NewBool()
		lasts := func(k int64) term.Ref { return store.NewAtom(term.Eq, end, start, num.Of(k)) }
		parts = append(parts, store.Ite(by, lasts(2), lasts(5)))
		for j := range i {
			apart := store.Or([]term.Ref{store.NewAtom(term.Le, end, starts[j], num.Int{}), store.NewAtom(term.Le, ends[j], start, num.Int{})})
			parts = append(parts, store.Or([]term.Ref{store.Xor(by, first[j]), apart}))
		}
		starts, ends, first = append(starts, start), append(ends, end), append(first, by)
	}
	model := term.NewModel(store)
	model.Clear()
	for i, times := range [][2]int64{{4, 6}, {0, 5}, {1, 3}} {
		model.SetBool(first[i].ID(), i != 1)
		model.SetInt(starts[i], num.Of(times[0]))
		model.SetInt(ends[i], num.Of(times[1]))
	}
	s, err := New(t.Context(), Problem{Store: store, Parts: parts, Model: model, Name: func(term.ID) string { return "v" }})
	require.NoError(t, err)
	chart := s.Chart(t.Context(), nil)
	require.Len(t, chart.Resources, 1)
	var spans []string
	for _, b := range chart.Resources[0].Tasks {
		spans = append(spans, Decimal(b.Start)+"-"+Decimal(b.End))
	}
	assert.Equal(t, []string{"1-3", "4-6"}, spans)
	assert.Len(t, chart.Variables, 6)
}

package explain

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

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

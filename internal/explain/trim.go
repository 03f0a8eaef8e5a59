package explain

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

// trimResources replaces each resource among some formulas by one without the tasks that only resources mention.
// Those can run alone, long after all others, so any subset has a model just if it had one before.
// A conflict of a few tasks is then tested without scheduling hundreds. It returns what each formula stands for.
func trimResources(store *term.Store, formulas []term.Ref) map[term.Ref]term.Ref {
	isResource := func(r term.Ref) bool { return store.Kind(r.ID()) == term.Resource }
	tied := make([]bool, store.Len())
	for _, r := range formulas {
		if isResource(r) {
			markTied(store, store.Tasks(r.ID()), tied)
		} else {
			tied[r.ID()] = true
		}
	}
	store.Reach(tied)
	originals := map[term.Ref]term.Ref{}
	for i, r := range formulas {
		if isResource(r) && !store.MayClash() {
			small := *store.Tasks(r.ID())
			small.Tasks = slices.DeleteFunc(slices.Clone(small.Tasks), func(t term.Task) bool { return !tied[t.Start.Plus] })
			formulas[i] = store.NewResource(small)
		}
		originals[formulas[i]] = r
	}
	return originals
}

// markTied marks all parts of a resource but the variables that start just one task, of a fixed duration.
func markTied(store *term.Store, r *term.Limited, tied []bool) {
	isStock, starts := slices.ContainsFunc(r.Tasks, func(t term.Task) bool { return t.Endless }), map[term.ID]bool{}
	for _, t := range r.Tasks {
		if _, fixed := t.Duration(); isStock || !fixed || starts[t.Start.Plus] || store.Kind(t.Start.Plus) != term.IntVar {
			tied[t.Start.Plus], tied[t.End.Plus] = true, true
		}
		starts[t.Start.Plus], tied[t.Present.ID()] = true, true
	}
}

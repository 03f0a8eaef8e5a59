package engine

import "github.com/idlsmt/idlsmt/dpllt"

const (
	// A round of clashes evaluates every application, and a lemma costs about as much as this many of those.
	applicationsPerLemma = 4
	// maxLemmasAhead keeps those that no model has asked for to some hundred megabytes.
	maxLemmasAhead = 200_000
)

// ruleOutClashes adds the lemmas that the last model lacked, and some that later models are likely to.
//
// A lookup in a table would take a round for each entry. So a function gets
// all its lemmas at once when the rounds have cost as much as those would.
func (e *Engine) ruleOutClashes() error {
	before := len(e.lemmas)
	for _, clash := range e.clashes {
		e.lemmas = append(e.lemmas, e.store.Congruence(clash))
	}
	e.lemmaCredit = min(e.lemmaCredit+e.store.NumApplications()/applicationsPerLemma, maxLemmasAhead)
	all := e.spare.AllPairs(e.clashes, e.lemmaCredit)
	e.lemmaCredit -= len(all)
	for _, pair := range append(all, e.spare.CongruentPairs()...) {
		size := e.store.Len()
		lemma := e.store.Congruence(pair)
		if isNew := e.store.Len() > size; isNew {
			e.lemmas = append(e.lemmas, lemma)
		}
	}
	e.Count("function-rounds", 1)
	e.Count("function-lemmas", len(e.lemmas)-before)
	if e.store.Full() != nil {
		return dpllt.ErrTrailLimit // as for any search that has outgrown its memory
	}
	return nil
}

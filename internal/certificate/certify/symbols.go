package certify

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/prepare/recentre"
	"github.com/idlsmt/idlsmt/internal/term"
)

// symbols gives one variable to each constant, and to each function at some arguments.
type symbols struct {
	variables []variable
	functions map[function]*applications
	order     []*applications   // of their first use
	centres   map[int32]num.Int // by index in the Graph
	lemmas    int               // of congruence
	thrifty   bool              // some of those were left out
}

type variable struct {
	id     term.ID
	index  int32 // in the Graph
	isReal bool
}

type function struct {
	source.Symbol
	sort  source.Sort
	arity int
}

type applications struct {
	sort    source.Sort
	results map[string]number // by arguments
	all     []application
	open    []application // those with an argument that is no constant
}

type application struct {
	index  int32 // in the Graph
	args   []number
	result number
}

func newSymbols(centres map[int32]num.Int) symbols {
	return symbols{functions: map[function]*applications{}, centres: centres}
}

// findCentres returns what to subtract from each variable, so that few huge constants are left, or nil.
func (t *translator) findCentres() map[int32]num.Int {
	byNode := recentre.FindCentres(t.Store, t.Facts)
	if byNode == nil {
		return nil
	}
	centres := map[int32]num.Int{}
	for _, v := range t.variables {
		centres[v.index] = byNode[v.id]
		if v.isReal {
			centres[v.index] = byNode[v.id].Div(t.grid.subdivision).Mul(t.grid.subdivision) // which keeps it on the grid
		}
	}
	return centres
}

// valuesIn returns the value of each variable of the Graph, which is 0 if the certificate lacks it. Only a real has a denominator.
func (t *translator) valuesIn(m *term.Model) []source.Fraction {
	values := make([]source.Fraction, len(t.Graph.Variables))
	for _, v := range t.variables {
		value := &values[v.index]
		switch {
		case t.Store.Kind(v.id) == term.IntVar:
			value.Numerator = m.Value(term.Int{Plus: v.id}).Add(t.centres[v.index])
		case m.Holds(v.id.Ref()):
			value.Numerator = num.One
		}
		if v.isReal {
			value.Denominator = t.unit
		}
	}
	return values
}

func (t *translator) variable(n source.Node, sources []source.Ref) number {
	if len(sources) == 0 {
		return t.newVariable(n, nil)
	}
	own, key, isOpen := application{index: n.Index, args: make([]number, len(sources))}, "", false
	for i, r := range sources {
		if arg, _ := t.Graph.Node(r); arg.Sort == source.Bool {
			own.args[i] = t.count(t.formula(r), num.One)
		} else {
			own.args[i] = t.number(r)
		}
		id, offset := t.Store.Name(own.args[i].Numerator)
		key, isOpen = key+fmt.Sprint(id, offset, own.args[i].Denominator, " "), isOpen || id != term.Zero
	}
	name := function{t.Graph.Variables[n.Index], n.Sort, len(sources)}
	if t.functions[name] == nil {
		t.functions[name] = &applications{sort: n.Sort, results: map[string]number{}}
		t.order = append(t.order, t.functions[name])
	}
	f := t.functions[name]
	if result, known := f.results[key]; known {
		return result
	}
	own.result = t.newVariable(n, own.args)
	rivals := f.open
	if isOpen {
		rivals, f.open = f.all, append(f.open, own)
	}
	t.lemmas += len(rivals)
	if t.lemmas > maxEagerLemmas {
		t.thrifty = true
		rivals = t.clashed[own.index].among(f)
	}
	for _, other := range rivals {
		t.assert(t.congruence(n.Sort, own, other))
	}
	f.results[key], f.all = own.result, append(f.all, own)
	return own.result
}

// maxEagerLemmas is how many lemmas of congruence are stated outright. Each
// further one waits for a model that violates it, which costs a new search.
const maxEagerLemmas = 100_000

// rivals is the earlier applications of a function that a model has made clash with a later one.
type rivals []int

func (r rivals) among(f *applications) (list []application) {
	for _, place := range r {
		if place < len(f.all) {
			list = append(list, f.all[place])
		}
	}
	return list
}

// noteClashes reports whether a model gives some function two values at one point. The next translation rules those out.
func (t *translator) noteClashes(m *term.Model) (found bool) {
	valueOf := func(n number) string {
		return new(big.Rat).SetFrac(m.Value(n.Numerator).Big(), n.Denominator.Big()).String() + " "
	}
	for _, f := range t.order {
		latest := map[string]int{}
		results := make([]string, len(f.all))
		for i, a := range f.all {
			point := ""
			for _, arg := range a.args {
				point += valueOf(arg)
			}
			if f.sort == source.Bool {
				results[i] = strconv.FormatBool(m.Holds(term.Ref(a.result.Numerator.Plus)))
			} else {
				results[i] = valueOf(a.result)
			}
			if other, known := latest[point]; known && results[other] != results[i] && !slices.Contains(t.clashed[a.index], other) {
				t.clashed[a.index] = append(t.clashed[a.index], other)
				found = true
			}
			latest[point] = i
		}
	}
	return found
}

// congruence returns the formula that equal arguments give equal results.
func (t *translator) congruence(of source.Sort, a, b application) term.Ref {
	equalities := make([]term.Ref, len(a.args))
	for i := range equalities {
		equalities[i] = t.compare(term.Eq, a.args[i], b.args[i])
	}
	var differ term.Ref
	if of == source.Bool {
		differ = t.Store.Xor(term.Ref(a.result.Numerator.Plus), term.Ref(b.result.Numerator.Plus))
	} else {
		differ = t.compare(term.Eq, a.result, b.result).Not()
	}
	return t.Store.And2(t.Store.And(equalities), differ).Not()
}

func (t *translator) newVariable(n source.Node, args []number) (result number) {
	declared := t.Graph.Variables[n.Index]
	symbol := &proof.Symbol{Name: declared.Name, Sort: "bir"[n.Sort:][:1], Args: slices.Clone(args)}
	if t.HasNamesakes {
		symbol.Epoch = strconv.Itoa(declared.Epoch)
	}
	var id term.ID
	if n.Sort == source.Bool {
		id = t.Store.NewBool().ID()
		result = whole(term.Int{Plus: term.ID(id.Ref())})
	} else {
		result = whole(t.Store.NewInt())
		id, symbol.Centre = result.Numerator.Plus, t.centres[n.Index]
		result = t.total(2, result, whole(t.Store.Const(symbol.Centre)))
	}
	t.Symbols[id], t.variables = symbol, append(t.variables, variable{id, n.Index, n.Sort == source.Real})
	if n.Sort == source.Real {
		result.Denominator, t.spreads[id], t.reals = t.unit, spread{up: 1}, t.reals+1
	}
	if declared.Size > 0 {
		symbol.Sort = strconv.Itoa(declared.Size)
		t.assert(t.Store.NewAtom(term.Le, term.Zero, id, symbol.Centre))
		t.assert(t.Store.NewAtom(term.Le, id, term.Zero, num.Of(int64(declared.Size-1)).Sub(symbol.Centre)))
	}
	return result
}

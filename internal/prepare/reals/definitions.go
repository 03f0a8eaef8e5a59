package reals

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Definitions shows that comparisons of reals are differences, once the asserted equalities that pin
// or name a variable are put in. The search gets all of them as they are: this only finds a grid for it.
type Definitions struct {
	store   *term.Store
	seen    map[term.ID]bool
	byNode  map[term.ID]*comparison
	all     []*comparison
	using   map[term.ID][]*comparison // by real variable; some may have lost it
	defined map[term.ID]*comparison
	changed []*comparison // since they were last looked at
	names   int           // definitions that have another real variable, and so were a choice
}

// comparison is an atom as a sum, without the variables that others define.
type comparison struct {
	atom      term.Ref
	sum       []term.Monomial // the constant is that of term.Zero
	assertion term.Ref        // the assertion that requires it to be zero, or term.True
	defines   term.ID
}

// SumError is a comparison that is no difference.
type SumError term.Ref

func (SumError) Error() string { return term.ErrRealSum.Error() }

func (SumError) Unwrap() error { return term.ErrRealSum }

// Define finds the definitions among some assertions. The other formulas and the numbers may use them.
func Define(store *term.Store, asserted, others []term.Ref, numbers []term.Int) (*Definitions, error) {
	d := newDefinitions(store)
	_, err := d.Add(asserted, others, numbers)
	return d, err
}

func newDefinitions(store *term.Store) *Definitions {
	return &Definitions{
		store: store, seen: map[term.ID]bool{}, byNode: map[term.ID]*comparison{},
		using: map[term.ID][]*comparison{}, defined: map[term.ID]*comparison{},
	}
}

// Add is Define for more terms. After an error d is of no further use, unless it is intact.
// Then the error is also final. Otherwise, a new start may choose better which variables are names.
func (d *Definitions) Add(asserted, others []term.Ref, numbers []term.Int) (intact bool, err error) {
	return d.add(context.Background(), asserted, others, numbers)
}

// add also fails if ctx ends, since long sums take quadratic time.
func (d *Definitions) add(ctx context.Context, asserted, others []term.Ref, numbers []term.Int) (intact bool, err error) {
	nodes := d.reach(slices.Concat(asserted, others), numbers)
	var fresh []*comparison
	for _, id := range nodes {
		if kind := d.store.Kind(id); kind == term.RealLe || kind == term.RealEq {
			fresh = append(fresh, d.newComparison(id))
		}
	}
	equalities := d.equalitiesIn(asserted)
	if i := slices.IndexFunc(fresh, d.isSum); i >= 0 && len(equalities) == 0 && d.names == 0 {
		for _, id := range nodes {
			delete(d.seen, id)
		}
		return true, SumError(fresh[i].atom)
	}
	for _, c := range fresh {
		d.byNode[c.atom.ID()] = c
		d.all = append(d.all, c)
		d.register(c, c.sum)
	}
	for _, e := range equalities {
		if c := d.byNode[e.atom.ID()]; c.assertion == term.True {
			c.assertion = e.assertion
			d.changed = append(d.changed, c)
		}
	}
	return false, d.settle(ctx)
}

// reach returns the new nodes under some terms.
func (d *Definitions) reach(formulas []term.Ref, numbers []term.Int) (nodes []term.ID) {
	visit := func(id term.ID) {
		if id > term.Zero && !d.seen[id] {
			d.seen[id] = true
			nodes = append(nodes, id)
		}
	}
	for _, r := range formulas {
		visit(r.ID())
	}
	for _, n := range numbers {
		visit(n.Plus)
		visit(n.Minus)
	}
	for i := 0; i < len(nodes); i++ {
		d.store.Parts(nodes[i], visit)
		if a := d.store.ApplicationOf(nodes[i]); a != nil {
			for _, arg := range a.Args {
				visit(arg.Plus)
			}
		}
	}
	return nodes
}

func (d *Definitions) equalitiesIn(asserted []term.Ref) (equalities []comparison) {
	shared := map[term.ID]bool{}
	for _, assertion := range asserted {
		for _, r := range d.store.Conjuncts(nil, assertion, shared) {
			if !r.Negated() && d.store.Kind(r.ID()) == term.RealEq {
				equalities = append(equalities, comparison{atom: r, assertion: assertion})
			}
		}
	}
	return equalities
}

func (d *Definitions) newComparison(id term.ID) *comparison {
	x, y, k, denominator := d.store.RealAtom(id)
	monomials, _ := d.store.Linear(term.Int{Plus: x, Minus: y})
	sum := combine(denominator, monomials, k.Neg(), []term.Monomial{{ID: term.Zero, Coefficient: num.One}})
	for _, m := range monomials {
		if definition := d.defined[m.ID]; definition != nil {
			sum = eliminate(sum, m.ID, definition.sum)
		}
	}
	return &comparison{atom: id.Ref(), sum: sum}
}

// register notes that c has changed, and may have gained some variables.
func (d *Definitions) register(c *comparison, gained []term.Monomial) {
	for _, m := range d.reals(gained) {
		d.using[m.ID] = append(d.using[m.ID], c)
	}
	d.changed = append(d.changed, c)
}

func (d *Definitions) reals(sum []term.Monomial) []term.Monomial {
	return slices.DeleteFunc(slices.Clone(sum), func(m term.Monomial) bool { return d.store.Kind(m.ID) != term.RealVar })
}

func (d *Definitions) isSum(c *comparison) bool { return !d.store.IsRealDifference(c.sum) }

// settle takes the pins first, since they spoil no difference. An equality that is still a sum then has to name a variable.
func (d *Definitions) settle(ctx context.Context) error {
	var sums []*comparison
	for named := 0; len(d.changed) > 0 || named < len(sums); {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if len(d.changed) == 0 {
			d.chooseName(sums[named])
			named++
			continue
		}
		c := d.changed[0]
		d.changed = d.changed[1:]
		if reals := d.reals(c.sum); len(reals) == 1 && c.isCandidate() {
			d.define(reals[0].ID, c)
		} else if d.isSum(c) || c.defines != term.Zero {
			sums = append(sums, c)
		}
	}
	for _, c := range sums {
		if c.defines == term.Zero && d.isSum(c) || c.defines != term.Zero && !d.staysOnGrid(c.defines, c.sum) {
			return SumError(c.atom)
		}
	}
	return nil
}

func (c *comparison) isCandidate() bool { return c.assertion != term.True && c.defines == term.Zero }

// staysOnGrid holds if a variable is a whole multiple of each other real in its definition.
func (d *Definitions) staysOnGrid(v term.ID, definition []term.Monomial) bool {
	own := coefficient(definition, v).Abs()
	return !slices.ContainsFunc(d.reals(definition), func(m term.Monomial) bool { return !own.Divides(m.Coefficient) })
}

// chooseName takes the variable that spoils the fewest differences, and among those the least used, and then the newest.
func (d *Definitions) chooseName(c *comparison) {
	if !c.isCandidate() || !d.isSum(c) {
		return
	}
	candidates := d.reals(c.sum)
	slices.Reverse(candidates)
	slices.SortStableFunc(candidates, func(a, b term.Monomial) int { return len(d.using[a.ID]) - len(d.using[b.ID]) })
	best, least := term.Zero, 0
	for _, m := range candidates {
		if !d.staysOnGrid(m.ID, c.sum) {
			continue
		}
		if harm := d.harm(m.ID, c); best == term.Zero || harm < least {
			best, least = m.ID, harm
		}
		if least == 0 {
			break
		}
	}
	if best != term.Zero {
		d.names++
		d.define(best, c)
	}
}

// harm weighs the comparisons that are sums once a definition is put in. An equality may yet be a definition itself, and so weighs little.
func (d *Definitions) harm(v term.ID, definition *comparison) (total int) {
	const fatal = 1 << 20
	for _, c := range d.using[v] {
		switch {
		case c == definition || coefficient(c.sum, v).Sign() == 0 || d.store.IsRealDifference(eliminate(c.sum, v, definition.sum)):
		case c.assertion == term.True:
			total += fatal
		default:
			total++
		}
	}
	return total
}

func (d *Definitions) define(v term.ID, definition *comparison) {
	definition.defines = v
	d.defined[v] = definition
	users := d.using[v]
	for _, c := range users {
		if c != definition && coefficient(c.sum, v).Sign() != 0 {
			c.sum = eliminate(c.sum, v, definition.sum)
			d.register(c, definition.sum)
		}
	}
	delete(d.using, v)
}

func coefficient(sum []term.Monomial, v term.ID) num.Int {
	i, found := slices.BinarySearchFunc(sum, v, func(m term.Monomial, v term.ID) int { return int(m.ID - v) })
	if !found {
		return num.Int{}
	}
	return sum[i].Coefficient
}

// eliminate returns a multiple of a sum, without v.
func eliminate(sum []term.Monomial, v term.ID, definition []term.Monomial) []term.Monomial {
	return combine(coefficient(definition, v), sum, coefficient(sum, v).Neg(), definition)
}

// combine returns p × a + q × b, without a common factor. All three are in order of ID.
func combine(p num.Int, a []term.Monomial, q num.Int, b []term.Monomial) (sum []term.Monomial) {
	var common num.Int
	for len(a) > 0 || len(b) > 0 {
		var m term.Monomial
		fromA, fromB := len(b) == 0 || len(a) > 0 && a[0].ID <= b[0].ID, len(a) == 0 || len(b) > 0 && b[0].ID <= a[0].ID
		if fromA {
			m, a = term.Monomial{ID: a[0].ID, Coefficient: a[0].Coefficient.Mul(p)}, a[1:]
		}
		if fromB {
			m, b = term.Monomial{ID: b[0].ID, Coefficient: m.Coefficient.Add(b[0].Coefficient.Mul(q))}, b[1:]
		}
		if m.Coefficient.Sign() != 0 {
			sum = append(sum, m)
			common = common.GCD(m.Coefficient)
		}
	}
	for i := range sum {
		sum[i].Coefficient = sum[i].Coefficient.Div(common)
	}
	return sum
}

// denominator returns one that all the differences, and the values of the defined variables, can have.
func (d *Definitions) denominator() num.Int {
	common := num.One
	for _, c := range d.all {
		factor := coefficient(c.sum, c.defines)
		if c.defines == term.Zero {
			reals := append(d.reals(c.sum), term.Monomial{Coefficient: num.One})
			factor = reals[0].Coefficient
		}
		if common.Words() <= maxScaleWords {
			common = common.LCM(factor.Abs())
		}
	}
	return common
}

// weight returns how much a variable moves if every one without a definition moves by 1. A nil d has none.
func (d *Definitions) weight(v term.ID) num.Int {
	if d == nil || d.defined[v] == nil {
		return num.One
	}
	var total num.Int
	for _, m := range d.reals(d.defined[v].sum) {
		total = total.Add(m.Coefficient.Abs())
	}
	return total.Div(coefficient(d.defined[v].sum, v).Abs())
}

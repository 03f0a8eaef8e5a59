// Package certify proves a check's answer a second time, and writes that down.
//
// It copies the terms as their user built them to a Store that rewrites no more than the
// checker does. Whatever else it does to them, it states as lemmas. One new search then refutes the copy.
package certify

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// ErrBeyond says that the format has no way to state or prove something.
var ErrBeyond = errors.New("no certificate can be given")

// Stream is where the certificates of one script go. A Solver that is given one as its writer leaves the numbering to the caller.
type Stream struct {
	io.Writer
	// Check is the number of the current one in the script.
	Check int
	// Lacking says that the script has a constraint that the Solver never got, so that no model proves anything.
	Lacking bool
	// Epoch tells apart the declarations of one name. Certificates give it only once HasNamesakes says that a name has been declared twice.
	Epoch        int
	HasNamesakes bool

	started   bool
	announced int
	grid      grid // it changes seldom, since the checker then reads the script again
}

// Claim is what one certificate proves: that the formulas have no model, or none that is better.
type Claim struct {
	Formulas []source.Ref
	// Objectives are to minimise.
	Objectives []source.Ref
	// Optimum is nil unless the claim is about a model.
	Optimum *Optimum
	// Front has the values of the objectives in the latest optima, each of which a model would have to beat in some objective.
	Front [][]source.Fraction
}

// Optimum says that no model is better in one objective, and as good in some others.
type Optimum struct {
	Objective int
	Others    []int
	// Values has that of each objective, and Model that of each variable.
	Values, Model []source.Fraction
}

// Certifier writes the certificates about one Graph.
type Certifier struct {
	*Stream
	Graph *source.Graph
	// Problem, unless it is nil, gets a script that has one check for each call of Announce.
	Problem io.Writer

	images  []image // by node
	pass    uint32
	clashed map[int32]rivals // for the current claim, by the index of an application
}

// Write has refute derive the empty clause from what a claim denies. If that
// has a model instead, it returns the value of each variable.
func (c *Certifier) Write(ctx context.Context, claim Claim, allowed technique.Set, refute func(*proof.Writer) (*term.Model, error)) ([]source.Fraction, error) {
	c.clashed = map[int32]rivals{}
	for {
		t, err := c.translate(ctx, claim, allowed)
		if err != nil {
			return nil, err
		}
		model, err := t.write(claim, refute)
		switch {
		case model == nil:
			return nil, err
		case !t.thrifty || !t.noteClashes(model):
			return t.valuesIn(model), nil
		}
	}
}

func (t *translator) write(claim Claim, refute func(*proof.Writer) (*term.Model, error)) (*term.Model, error) {
	c := t.Certifier
	if !c.started {
		t.Line("idlcert", num.One)
	}
	if c.grid == coarsest {
		t.Line("check", num.Of(int64(c.Check)))
	} else {
		t.Line("check", num.Of(int64(c.Check)), c.grid.denominator, c.grid.subdivision)
	}
	if claim.Optimum != nil {
		t.writeOptimum(claim.Optimum)
	} else if len(claim.Front) > 0 {
		t.Line("front", num.Of(int64(len(claim.Front))))
	}
	model, err := refute(t.Writer)
	failure := t.End(model == nil && err == nil)
	c.started = c.started || t.Flushed()
	if failure != nil {
		return nil, fmt.Errorf("writing the certificate: %w", failure)
	}
	return model, err
}

// translate starts again whenever the grid or the tables turn out not to fit, or the variables are better shifted.
func (c *Certifier) translate(ctx context.Context, claim Claim, allowed technique.Set) (*translator, error) {
	const mostPasses = 32
	if c.grid == (grid{}) {
		c.grid = coarsest
	}
	given := c.grid
	var centres map[int32]num.Int
	for range mostPasses {
		t := c.newTranslator(ctx, allowed.Has(technique.Tables), centres)
		t.skipsResources = allowed.Has(technique.Orders)
		t.state(claim)
		finer := t.neededGrid(claim.Optimum)
		switch {
		case errors.Is(t.err, errTables):
			allowed &^= technique.Tables
		case t.err != nil:
			c.grid = given
			return nil, t.err
		case finer != c.grid:
			c.grid = finer
		case t.offGrid:
			c.grid = given
			return nil, errOffGrid
		case t.skipsResources && !t.keepToOrders(ctx) && t.hasSkipped:
			allowed &^= technique.Orders
		case allowed.Has(technique.Recentring) && t.Store.HasHugeAtoms():
			allowed, centres = allowed&^technique.Recentring, t.findCentres()
			if centres == nil {
				return t, nil
			}
		default:
			return t, nil
		}
	}
	c.grid = given
	return nil, errOffGrid
}

func (t *translator) writeOptimum(o *Optimum) {
	t.Best = term.NewModel(t.Store)
	t.Best.Clear()
	for _, v := range t.variables {
		value := o.Model[v.index]
		if v.isReal {
			value.Numerator = value.Numerator.Mul(t.unit).Div(value.Denominator)
		}
		t.Value(v.id, value.Numerator)
		if t.Store.Kind(v.id) == term.IntVar {
			t.Best.SetInt(v.id, value.Numerator.Sub(t.centres[v.index]))
		} else {
			t.Best.SetBool(v.id, value.Numerator.Sign() != 0)
		}
	}
	for id := range term.ID(t.Store.Len()) {
		if formula := t.Resolve(id.Ref()); formula != id.Ref() {
			t.Best.SetBool(id, t.Best.Holds(formula))
		}
	}
	numbers := []num.Int{num.Of(int64(o.Objective + 1))}
	for _, other := range o.Others {
		numbers = append(numbers, num.Of(int64(other+1)))
	}
	t.Line("best", numbers...)
}

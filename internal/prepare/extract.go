package prepare

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Extractor copies one piece of a problem after another, each into a Store of its own and in time
// that depends on the piece alone. It takes no reals, and applications become plain variables.
type Extractor struct{ *Copier }

// NewExtractor returns one for the terms of a Store.
func NewExtractor(from *term.Store) Extractor {
	x := Extractor{&Copier{From: from, Ledger: &term.Ledger{}, Unit: num.One}}
	x.pass = x
	return x
}

// Piece is the image of some formulas and a sum.
type Piece struct {
	Store    *term.Store
	Formulas []term.Ref
	Sum      term.Int
	// Variables has the image of each variable.
	Variables map[term.ID]term.ID
}

// Extract copies a piece.
func (x Extractor) Extract(ctx context.Context, formulas []term.Ref, sum []term.Monomial) (Piece, error) {
	x.To = term.NewStore()
	x.begin(ctx)
	x.Push()
	p := Piece{Store: x.To, Variables: map[term.ID]term.ID{}}
	for _, r := range formulas {
		image, _ := x.Formula(r)
		p.Formulas = append(p.Formulas, image)
	}
	p.Sum, _ = x.Sum(sum, num.Int{})
	for _, id := range x.variables {
		if image := x.copies[id].image - 1; x.From.Kind(id) == term.BoolVar {
			p.Variables[id] = term.Ref(image).ID()
		} else {
			p.Variables[id] = x.integers[image].ID
		}
	}
	x.forget()
	return p, x.err
}

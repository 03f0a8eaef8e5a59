package substitute

import (
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// colouring finds the fixed variables of a graph colouring, which are better kept. Replaced by
// its value, such a variable would leave holes in its neighbours' domains, and hide that the colours are interchangeable.
type colouring struct {
	apart    map[term.ID]bool // it has a disequality with another variable
	mentions map[term.ID]int  // in the other atoms
}

func findColouring(p *prepare.Problem) *colouring {
	store := p.Store
	c := &colouring{apart: map[term.ID]bool{}, mentions: map[term.ID]int{}}
	for _, f := range p.Facts {
		if d, ok := store.Literal(f.Formula); ok && d.Relation == term.Distinct && d.Y != term.Zero {
			c.apart[d.X], c.apart[d.Y] = true, true
		}
	}
	for id := term.ID(0); len(c.apart) > 0 && int(id) < store.Len(); id++ {
		if d, ok := store.Literal(id.Ref()); ok && (d.Relation != term.Equal || p.Known.Value(id.Ref()) >= 0) {
			c.mentions[d.X]++
			c.mentions[d.Y]++
		}
	}
	return c
}

// pins reports whether an equality between x and y gives such a variable its
// distance from the one that they are all measured from.
func (c *colouring) pins(x, y term.ID) bool {
	if c.apart[y] {
		x, y = y, x
	}
	return c.apart[x] && !c.apart[y] && c.mentions[y] >= len(c.apart)
}

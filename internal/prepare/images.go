package prepare

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// FormulaImage returns what a formula of the first Store has become, unless the facts do without it.
func (p *Problem) FormulaImage(r term.Ref) (image term.Ref, ok bool) {
	for _, c := range p.copiers {
		if int(r.ID()) >= len(c.copies) || !c.HasImage(r.ID()) {
			return 0, false
		}
		r = term.Ref(c.copies[r.ID()].image-1) ^ r&1
	}
	return r, true
}

// IntegerImage is FormulaImage for a variable, which equals Unit times the node of its image, plus the offset.
func (p *Problem) IntegerImage(id term.ID) (image Shifted, ok bool) {
	image.ID = id
	unit := num.One
	for _, c := range p.copiers {
		if int(image.ID) >= len(c.copies) || !c.HasImage(image.ID) {
			return image, false
		}
		next := c.integers[c.copies[image.ID].image-1]
		image = Shifted{next.ID, image.Offset.Add(next.Offset.Mul(unit))}
		unit = unit.Mul(c.Unit)
	}
	return image, true
}

// Unit returns the factor by which the passes have divided all integers.
func (p *Problem) Unit() num.Int {
	unit := num.One
	for _, c := range p.copiers {
		unit = unit.Mul(c.Unit)
	}
	return unit
}

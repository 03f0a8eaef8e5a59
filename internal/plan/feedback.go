package plan

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Feedback is what earlier searches of a problem have shown about it.
type Feedback struct {
	Hard      bool          // a check took many conflicts
	Exact     bool          // machine words could overflow
	Box       int64         // a box must be at least this wide
	Sums      encode.Sums   // later formulas need this much
	Resources bool          // and they have resources
	Products  bool          // and products
	ByLemmas  bool          // products are not to be propagated
	SpellOut  bool          // resources have to be replaced by plain formulas
	Splits    bool          // the search serves to split the problem
	Without   technique.Set // these do not fit

	optimises  bool
	functions  bool // some are applied to variables
	dispatches bool // the resources are large, and dispatching has yet to fail on them
}

// MisfitError says that a search cannot go on under its plan, and what the next plan has to allow for.
type MisfitError struct {
	Reason string
	Amend  func(*Feedback)
}

func (e *MisfitError) Error() string { return e.Reason }

var (
	// ErrOverflow says that the weights need exact integers.
	ErrOverflow = &MisfitError{"the weights could overflow a machine word", func(f *Feedback) { f.Exact = true }}
	// ErrNoHorizon says that the search for start times has no end in sight.
	ErrNoHorizon = &MisfitError{"the tasks have no horizon", func(f *Feedback) { f.SpellOut = true }}
)

// BoxError says how wide the box around the variables has to be.
func BoxError(radius int64) error {
	return &MisfitError{"the box is too narrow", func(f *Feedback) { f.Box = radius }}
}

// Covers returns a MisfitError if a batch has more than p was made for.
func (p *Plan) Covers(b *encode.Batch) error {
	if sums := b.Sums; sums > p.Encoding.Sums {
		return &MisfitError{"the problem has gained sums", func(f *Feedback) { f.Sums = sums }}
	}
	if len(b.Resources) > 0 && !p.Resources {
		return &MisfitError{"the problem has gained resources", func(f *Feedback) { f.Resources = true }}
	}
	if len(b.Products) > 0 && !p.Products {
		return &MisfitError{"the problem has gained products", func(f *Feedback) { f.Products = true }}
	}
	return nil
}

// Note reports whether another plan can avoid an error, and amends f so that the next one does.
func (f *Feedback) Note(err error) bool {
	unfit, isUnfit := errors.AsType[technique.UnfitError](err)
	f.Without |= technique.Set(unfit)
	misfit, isMisfit := errors.AsType[*MisfitError](err)
	if isMisfit {
		misfit.Amend(f)
	}
	return isUnfit || isMisfit
}

// Preparation chooses the passes that precede Make, and notes in f what those leave to the search.
// optimises says that further checks will improve on the model.
func (f *Feedback) Preparation(c Config, store *term.Store, optimises bool) prepare.Config {
	allowed := c.Techniques &^ f.Without
	if c.Mode != Auto {
		allowed = technique.Pairs &^ f.Without // they are part of the paper's models
	}
	if c.Mode == Simplified {
		allowed |= technique.Orders &^ f.Without
	}
	f.optimises, f.functions = optimises, store.MayClash()
	f.dispatches = allowed.Has(technique.Dispatch) && !f.Hard && suitsDispatch(store.Resources(), optimises)
	return prepare.Config{Allowed: allowed, Thorough: f.Hard, SpellOut: f.Exact || f.SpellOut || c.Mode == SMT, KeepResources: f.dispatches}
}

var (
	// From so many tasks in all, pairs or a timetable cost an easy problem most of its time.
	manyTasks = build.Threshold(256, 4)
	// HugeResource is a number of tasks on one resource from which their square is too much memory.
	HugeResource = build.Threshold(2000, 5)
)

// suitsDispatch reports whether the resources are so large that a pass without inference should be tried first.
// An optimisation needs inference from its second check on, so there it takes a huge resource.
// Plain machines are left to tabu search, which starts from a schedule of its own.
func suitsDispatch(resources []term.Limited, optimises bool) bool {
	total, largest, isShop := 0, 0, true
	varies := func(t term.Task) bool {
		_, fixed := t.Duration()
		return !fixed || t.Present != term.True
	}
	for _, r := range resources {
		isShop = isShop && r.IsMachine() && !slices.ContainsFunc(r.Tasks, varies)
		total += len(r.Tasks)
		largest = max(largest, len(r.Tasks))
	}
	return !isShop && (largest > HugeResource || !optimises && total >= manyTasks)
}

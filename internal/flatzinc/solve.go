package flatzinc

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// Config is a call of a FlatZinc solver.
type Config struct {
	Options idlsmt.Options
	// All asks for every solution, and Improving for every better one of an optimisation. Solutions, if positive, is the most to list.
	All, Improving bool
	Solutions      int
	// Free lets the solver's own search take turns with the annotations from the start.
	Free       bool
	Statistics bool
	// Name is that of the file, for warnings.
	Name           string
	Stdout, Stderr io.Writer
}

// grace is how long a search that is stopped gets to hand over its statistics.
const grace = 100 * time.Millisecond

// Run solves a model. If ctx ends, it prints the best solution and returns at once, without waiting
// for a long step of reading or building. An error in the file is a *model.Error.
func Run(ctx context.Context, input io.Reader, config Config) error {
	p := &printer{Config: config, start: time.Now()}
	done := make(chan error, 1)
	go func() { done <- solve(ctx, input, p) }()
	select {
	case err := <-done:
		return p.finish(err)
	case <-ctx.Done():
	}
	p.flush()
	if config.Statistics {
		select {
		case err := <-done:
			return p.finish(err)
		case <-time.After(grace):
		}
	}
	return p.finish(context.Canceled)
}

// errUnbounded ends an optimisation that has no best solution.
var errUnbounded = errors.New("the objective is unbounded")

// solve returns nil if the search is complete.
func solve(ctx context.Context, input io.Reader, p *printer) error {
	m, err := model.Read(input)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var t *translator
	options := p.Options
	options.Improved = func() {
		solution, err := t.solution()
		if err == nil {
			err = p.solution(m, solution)
		}
		if err != nil {
			stop(err)
		}
	}
	s, err := idlsmt.New(options)
	if err != nil {
		return err
	}
	t, err = translate(ctx, s, m)
	if err != nil {
		return err
	}
	t.guide(!p.Free)
	if t.err != nil {
		return t.err
	}
	p.begin(m)
	defer func() { p.noteStatistics(m, s) }()
	if m.Goal == model.Satisfy {
		return t.satisfy(ctx, p)
	}
	_, err = s.Check(ctx)
	if optima, _ := s.Optima(); err == nil && len(optima) > 0 && optima[0].Unbounded {
		return errUnbounded
	}
	if cause := context.Cause(ctx); err == nil && cause != nil && !isLimit(cause) {
		return cause // the last solution has failed its check
	}
	return err
}

func (t *translator) satisfy(ctx context.Context, p *printer) error {
	wanted := p.Solutions
	if wanted <= 0 && !p.All {
		wanted = 1
	}
	e := enumerator{translator: t, found: func(s model.Solution) (bool, error) {
		wanted--
		return wanted != 0, p.solution(t.model, s)
	}}
	listed := map[int32]bool{0: true}
	for _, output := range t.model.Outputs {
		for _, o := range output.Items {
			if !listed[o.Variable] {
				listed[o.Variable], e.shown = true, append(e.shown, o)
			}
		}
	}
	return e.list(ctx, nil)
}

// isLimit holds for the errors that leave a search incomplete, and are no fault.
func isLimit(err error) bool {
	limits := []error{errEnough, context.Canceled, context.DeadlineExceeded, idlsmt.ErrMemoryLimit, idlsmt.ErrResourceLimit, idlsmt.ErrIncomplete}
	return slices.ContainsFunc(limits, func(limit error) bool { return errors.Is(err, limit) })
}

// HasSolution decides a model, whatever its goal. A solution has passed Model.Check.
func HasSolution(ctx context.Context, m model.Model) (bool, error) {
	m.Goal = model.Satisfy
	t, err := translate(ctx, new(idlsmt.Solver), &m)
	if err != nil {
		return false, err
	}
	if status, err := t.Check(ctx); status != idlsmt.Sat {
		return false, err
	}
	solution, err := t.solution()
	if err == nil {
		err = m.Check(solution)
	}
	return err == nil, err
}

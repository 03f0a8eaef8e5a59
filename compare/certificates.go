package compare

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/internal/checker"
)

// untilDone lets an interruption end the reading of a long certificate.
type untilDone struct {
	io.Reader
	ctx context.Context
}

func (r untilDone) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

// certificatesDue returns how many the answer to a check calls for, at least.
func certificatesDue(c results.Check) int {
	switch {
	case c.Answer == results.Unsat:
		return 1
	case !c.Optimal || slices.ContainsFunc(c.Objectives, func(o results.Objective) bool { return o.Open || o.Value.Infinite() }):
		return 0
	}
	return len(c.Objectives)
}

// checkCertificates gives its verdict on the checks that call for one, up to the first
// that is invalid. A run that was killed may leave one unfinished, for a check without an answer.
func checkCertificates(ctx context.Context, problem io.ReadSeeker, path string, checks []results.Check) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	claims := map[int]int{}
	err = checker.Check(problem, untilDone{file, ctx}, func(c checker.Claim) { claims[c.Check]++ })
	why := "there is none"
	if invalid, ok := errors.AsType[*checker.Invalid](err); ok {
		why = "line " + invalid.Error()
	} else if err != nil {
		return err
	}
	for i := range checks {
		switch c, due := &checks[i], certificatesDue(checks[i]); {
		case due == 0:
		case claims[i+1] >= due:
			c.Certificate = results.Valid
		default:
			c.Certificate, c.Why = results.Invalid, why
			return nil
		}
	}
	return nil
}

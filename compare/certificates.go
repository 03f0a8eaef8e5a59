package compare

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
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

// claimsDue returns what the answer to a check needs to have proved.
func claimsDue(number int, c results.Check) (claims []checker.Claim) {
	switch {
	case c.Answer == results.Unsat:
		return []checker.Claim{{Check: number}}
	case !c.Optimal || slices.ContainsFunc(c.Objectives, func(o results.Objective) bool { return o.Open || o.Value.Infinite() }):
		return nil
	}
	for i, o := range c.Objectives {
		claims = append(claims, checker.Claim{Check: number, Objective: i + 1, Value: string(o.Value)})
	}
	return claims
}

// checkCertificates gives its verdict on the checks that call for one, up to the first
// that is invalid. A run that was killed may leave one unfinished, for a check without an answer.
func checkCertificates(ctx context.Context, problem io.ReadSeeker, path string, checks []results.Check) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := problem.Seek(0, io.SeekStart); err != nil { // validating the models has read it
		return err
	}
	proved := map[checker.Claim]bool{}
	err = checker.Check(problem, untilDone{file, ctx}, func(c checker.Claim) {
		c.Text = ""
		proved[c] = true
	})
	why := "there is none for this answer"
	if invalid, ok := errors.AsType[*checker.Invalid](err); ok {
		why = "line " + invalid.Error()
	} else if err != nil {
		return err
	}
	for i := range checks {
		switch c, due := &checks[i], claimsDue(i+1, checks[i]); {
		case due == nil:
		case !slices.ContainsFunc(due, func(claim checker.Claim) bool { return !proved[claim] }):
			c.Certificate = results.Valid
		default:
			c.Certificate, c.Why = results.Invalid, why
			return nil
		}
	}
	return nil
}

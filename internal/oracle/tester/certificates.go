package tester

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
)

// dossier is the certificates of one run, the script that they are about, and what they must prove.
type dossier struct {
	problem, certificates bytes.Buffer
	refutations, optima   int
}

// expect takes an answer. Where some optimum is not attained, the others may or may not have a certificate.
func (d *dossier) expect(a answer) {
	if a.status == idlsmt.Unsat {
		d.refutations++
	}
	for _, o := range a.optima {
		if o.unbounded || o.epsilon || a.status != idlsmt.Sat {
			return
		}
	}
	d.optima += len(a.optima)
}

func (d *dossier) verify(tally map[string]uint64) error {
	if d.certificates.Len() == 0 && d.refutations+d.optima == 0 {
		return nil
	}
	refutations, optima := 0, 0
	err := checker.Check(bytes.NewReader(d.problem.Bytes()), bytes.NewReader(d.certificates.Bytes()), func(c checker.Claim) {
		if c.Objective > 0 {
			optima++
		} else {
			refutations++
		}
	})
	tally["certificates"] += uint64(refutations + optima)
	if invalid, ok := errors.AsType[*checker.Invalid](err); ok {
		lines := strings.Split(d.certificates.String(), "\n")
		if invalid.Line < len(lines) { // otherwise all have been abandoned, or the count is off
			return fmt.Errorf("the certificate is invalid: %w: %.300s", err, lines[invalid.Line-1])
		}
	} else if err != nil {
		return err
	}
	if refutations != d.refutations || optima < d.optima {
		return fmt.Errorf("%d refutations and %d optima have certificates, not %d and %d", refutations, optima, d.refutations, d.optima)
	}
	return nil
}

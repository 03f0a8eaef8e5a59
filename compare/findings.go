package compare

import (
	"errors"
	"fmt"

	"github.com/idlsmt/idlsmt/compare/internal/plain"
)

// ErrDisagreement is wrapped by the error of a Run or Report that has done
// all its work, and found an answer that contradicts a file's :status, a
// model, a certificate or another answer.
var ErrDisagreement = errors.New("the answers disagree")

func disagreement(found []string) error {
	if len(found) == 0 {
		return nil
	}
	return fmt.Errorf("%w (disagreements: %d)", ErrDisagreement, len(found))
}

// warner passes each text on as one printable line.
type warner func(line string)

func (w warner) say(texts ...string) {
	for _, text := range texts {
		if w != nil {
			w(plain.Line(text))
		}
	}
}

package smtlib_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/idlsmt/idlsmt/smtlib"
)

func Example() {
	interpreter, err := smtlib.New(smtlib.Config{Stdout: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	script := `
		(declare-const start Int)
		(declare-const end Int)
		(assert (>= (- end start) 5))
		(minimize (- end start))
		(check-sat)
		(get-value ((- end start)))`
	if err := interpreter.Run(context.Background(), strings.NewReader(script)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// sat
	// (((- end start) 5))
}

// Command idlcheck verifies the certificates of idlsmt --proof against their SMT-LIB script.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"

	"github.com/idlsmt/idlsmt/internal/certificate/checker"
)

// The exit statuses.
const (
	exitValid   = 0
	exitInvalid = 1
	exitBadCall = 2
)

const usage = `Usage: idlcheck PROBLEM CERTIFICATE

Checks what idlsmt --proof CERTIFICATE PROBLEM has written, and prints what each
certificate in it proves. With - for CERTIFICATE, it reads standard input.

Exit status: 0 if all are valid, 1 with the first bad step if not, 2 for a wrong
call or an unreadable file.
`

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300) // nearly all of a problem stays alive
	}
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	switch {
	case slices.Contains(args, "--help") || slices.Contains(args, "-h"):
		fmt.Fprint(stdout, usage)
		return exitValid
	case len(args) != 2:
		fmt.Fprint(stderr, usage)
		return exitBadCall
	}
	err := check(args[0], args[1], stdin, func(c checker.Claim) { fmt.Fprintf(stdout, "check %d: %s\n", c.Check, c.Text) })
	if invalid, ok := errors.AsType[*checker.Invalid](err); ok {
		fmt.Fprintf(stdout, "invalid: %s:%v\n", args[1], invalid)
		return exitInvalid
	}
	if err != nil {
		fmt.Fprintln(stderr, "idlcheck:", err)
		return exitBadCall
	}
	fmt.Fprintln(stdout, "valid")
	return exitValid
}

func check(problemPath, certificatePath string, certificates io.Reader, proved func(checker.Claim)) error {
	problem, err := os.Open(problemPath)
	if err != nil {
		return err
	}
	defer problem.Close()
	if certificatePath != "-" {
		file, err := os.Open(certificatePath)
		if err != nil {
			return err
		}
		defer file.Close()
		certificates = file
	}
	return checker.Check(problem, certificates, proved)
}

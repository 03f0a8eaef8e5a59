package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"idlbench": main})
}

func TestScripts(t *testing.T) {
	golden, err := filepath.Abs("../../compare/internal/results/testdata/version1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	built := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", built, "../fzn-idlsmt").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GOLDEN", golden)
			env.Setenv("BUILT", built)
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
		// [lacks:NAME] holds if a tool is missing. CI installs all but Yices.
		Condition: func(condition string) (bool, error) {
			tool := strings.TrimPrefix(condition, "lacks:")
			_, err := exec.LookPath(tool)
			if err != nil && os.Getenv("CI") == "true" && tool != "yices-smt2" {
				return false, err
			}
			return err != nil, nil
		},
		// "exits N ARG..." runs idlbench and requires that exit status.
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				exit, ok := errors.AsType[*exec.ExitError](ts.Exec("idlbench", args[1:]...))
				if !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
					ts.Fatalf("want exit status %s, got %v", args[0], exit)
				}
			},
		},
	})
}

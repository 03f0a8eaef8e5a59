package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fzn-idlsmt": main}) }

func TestScripts(t *testing.T) {
	docs, err := filepath.Abs("../../docs")
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("DOCS", docs)
			return nil
		},
		// [lacks:NAME] holds if a tool is missing, which in CI is a failure.
		Condition: func(condition string) (bool, error) {
			_, err := exec.LookPath(strings.TrimPrefix(condition, "lacks:"))
			if os.Getenv("CI") != "" {
				return false, err
			}
			return err != nil, nil
		},
		// "same MODEL" requires the solutions that Gecode finds with MiniZinc's own decompositions.
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"same": func(ts *testscript.TestScript, _ bool, args []string) {
				var sets [2][]string
				for i, solver := range [][]string{{"idlsmt"}, {"gecode", "-G", "std"}} {
					ts.Check(ts.Exec("minizinc", slices.Concat([]string{"-a", "--solver"}, solver, args)...))
					sets[i] = slices.Sorted(strings.SplitSeq(ts.ReadFile("stdout"), "----------\n"))
				}
				if len(sets[0]) < 3 || !slices.Equal(sets[0], sets[1]) {
					ts.Fatalf("%d solutions, against Gecode's %d", len(sets[0])-1, len(sets[1])-1)
				}
			},
		},
	})
}

// The search has its first solution at once, and could never prove it the best: it has to fit 14 pigeons into 13 holes.
func TestASignalPrintsTheBestSolution(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no signals")
	}
	text := "var 1..14: last :: output_var;"
	for i := range 14 {
		text += fmt.Sprintf("var 1..14: x%d; constraint int_le(x%[1]d, last);", i)
		for j := range i {
			text += fmt.Sprintf("constraint int_ne(x%d, x%d);", i, j)
		}
	}
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		var out strings.Builder
		command := exec.CommandContext(t.Context(), "fzn-idlsmt", "-v", "--mode", "smt", "-")
		command.Stdin, command.Stdout = strings.NewReader(text+"solve minimize last;"), &out
		log, err := command.StderrPipe()
		require.NoError(t, err)
		require.NoError(t, command.Start())
		for lines := bufio.NewScanner(log); lines.Scan(); {
			if lines.Text() == "% objective: 14" {
				require.NoError(t, command.Process.Signal(signal))
			}
		}
		require.NoError(t, command.Wait())
		assert.Equal(t, "last = 14;\n----------\n", out.String())
	}
}

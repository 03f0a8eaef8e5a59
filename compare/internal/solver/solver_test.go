package solver

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPresetSizes(t *testing.T) {
	for description, want := range map[string]int{
		"sweep": 162, "sweep --level=1": 54, "modes": 6, "options": 10, "techniques": len(setting("disable").Values) + 1,
	} {
		solvers, err := Parse([]string{description})
		require.NoError(t, err)
		assert.Len(t, solvers, want, description)
	}
	shared, err := Parse([]string{"sweep", "options", "modes"})
	require.NoError(t, err)
	assert.Len(t, shared, 162+5)
}

func TestArguments(t *testing.T) {
	plain := Task{File: "f", Timeout: 10 * time.Second}
	rich := Task{File: "f", Timeout: 10 * time.Second, Incremental: true, Optimises: true}
	for _, c := range []struct {
		description, name string
		task              Task
		want              []string
	}{
		{"idlsmt", "auto", plain, []string{"--mode=auto", "f"}},
		{"idlsmt --incimp --mode=gp --level=3", "gp incimp=on", rich, []string{"--timeout=9000ms", "--mode=gp", "--incimp=on", "f"}},
		{"brief=idlsmt --timeout=1s", "brief", rich, []string{"--mode=auto", "--timeout=1s", "f"}},
		{"yices", "yices", plain, []string{"f"}},
		{"yices", "yices", rich, []string{"--incremental", "f"}},
		{"cvc5", "cvc5", Task{File: "f", Blocks: true}, []string{"--produce-models", "f"}},
		{"z3 a=1", "z3 a=1", rich, []string{"-t:9000", "a=1", "f"}},
		{"m=./m 'a b' --in={file} -t {timeout}", "m", plain, []string{"a b", "--in=f", "-t", "9"}},
	} {
		solvers, err := Parse([]string{c.description})
		require.NoError(t, err)
		assert.Equal(t, c.name, solvers[0].Name)
		assert.Equal(t, c.want, solvers[0].Arguments(c.task))
	}
}

func TestRefusals(t *testing.T) {
	for description, want := range map[string]string{
		"idlsmt --mode=fast": "choose from", "idlsmt --mode=sp --level=2": "makes no sense", "idlsmt --colour=red": "unknown setting",
		"idlsmt --mode gp": "expected --name=value", "a=modes": "one name", "a=": "empty", "a 'b": "Unterminated", "z3=cvc5": "two different",
	} {
		_, err := Parse([]string{"z3", description})
		assert.ErrorContains(t, err, want)
	}
}

package benchmarks

import (
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	statusInfo = regexp.MustCompile(`\(set-info :status (\w+)\)`)
	answerLine = regexp.MustCompile(`(?m)^(?:sat|unsat|unknown)$`)
	objective  = regexp.MustCompile(`\(objectives\s+\(\(- \w+ \w+\) (\d+)\)`)
)

// z3 runs the scripts in one process, without showing it their statuses, and returns the output of each.
func z3(t *testing.T, scripts ...string) []string {
	t.Helper()
	if _, err := exec.LookPath("z3"); err != nil {
		require.NotEqual(t, "true", os.Getenv("CI"), "CI must have z3 on PATH")
		t.Skip("z3 is not on PATH")
	}
	const separator = "end-of-script"
	var input strings.Builder
	for _, script := range scripts {
		input.WriteString(strings.TrimSuffix(statusInfo.ReplaceAllString(script, ""), "(exit)\n"))
		input.WriteString(`(echo "` + separator + `")(reset)`)
	}
	cmd := exec.CommandContext(t.Context(), "z3", "-in")
	cmd.Stdin = strings.NewReader(input.String())
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	outputs := strings.Split(strings.ReplaceAll(string(out), "\r", ""), separator+"\n")
	require.Len(t, outputs, len(scripts)+1)
	return outputs[:len(scripts)]
}

func statuses(script string) (list []string) {
	for _, match := range statusInfo.FindAllStringSubmatch(script, -1) {
		list = append(list, match[1])
	}
	return list
}

func answers(output string) []string { return answerLine.FindAllString(output, -1) }

func optimum(t *testing.T, output string) int {
	t.Helper()
	match := objective.FindStringSubmatch(output)
	require.NotNil(t, match, output)
	value, err := strconv.Atoi(match[1])
	require.NoError(t, err)
	return value
}

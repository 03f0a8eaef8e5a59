package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// manyFiles makes benchmarks in a new working directory, under names that a shell would act on.
func manyFiles(t *testing.T, count int) (paths []string) {
	t.Chdir(t.TempDir())
	for i := range count {
		paths = append(paths, fmt.Sprintf("#it's {} $(touch hacked) %%s %04d.smt2", i))
		require.NoError(t, os.WriteFile(paths[i], []byte("(check-sat)"), 0o600))
	}
	return paths
}

// printedJobs runs the program, not the function, because jobs call the executable that printed them.
func printedJobs(t *testing.T, paths []string, flags ...string) string {
	t.Helper()
	out, err := exec.Command("idlbench", append(append([]string{"jobs"}, flags...), paths...)...).Output()
	require.NoError(t, err)
	return string(out)
}

func TestJobLinesStayShort(t *testing.T) {
	const parts = "-a $part's"
	paths := manyFiles(t, 2500)
	flags := []string{"-s", `a=sh -c "echo sat"`, "--parts=" + parts}
	lines := strings.Split(strings.TrimSpace(printedJobs(t, paths, flags...)), "\n")
	require.Len(t, lines, 1000)
	assert.Less(t, len(lines[999]), maxJobLine)

	printedJobs(t, paths[:1000], flags...) // another list must leave the first as it is
	out, err := exec.Command("sh", "-c", lines[1]).CombinedOutput()
	require.NoError(t, err, string(out))
	results, err := os.ReadFile(filepath.Join(parts, "2-of-1000.jsonl"))
	require.NoError(t, err)
	assert.Equal(t, 3, strings.Count(string(results), `"answer":"sat"`))
	assert.Contains(t, string(results), "2001.smt2")
	assert.NoFileExists(t, "hacked")
}

func TestSlurmScriptNamesEachFileOnce(t *testing.T) {
	script := printedJobs(t, manyFiles(t, 120), "--slurm", "-s", "sweep")
	assert.Contains(t, script, "#SBATCH --array=1-1000\n")
	assert.Equal(t, 1, strings.Count(script, "0119.smt2"))
}

func TestSlurmScriptAsksForTheThreads(t *testing.T) {
	paths := manyFiles(t, 1)
	for solver, want := range map[string]int{
		"modes": 1, "idlsmt --threads=2": 2, "wide=idlsmt --threads='3'": 3, "techniques --threads=4": 4, "old=./idlsmt --threads 16": 16,
	} {
		script := printedJobs(t, paths, "--slurm", "-s", solver, "-s", "one=idlsmt --threads=1")
		assert.Contains(t, script, fmt.Sprintf("\n#SBATCH --cpus-per-task=%d\n", want), solver)
	}
}

func TestJobsExampleRunsOneAtATime(t *testing.T) {
	assert.Contains(t, jobsCommand().Example, "| parallel -j 1\n")
}

package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/idlsmt/idlsmt/compare"
)

const (
	// Each run gets this much on top of its limit, for copying the file and validating the model.
	slackSeconds = 10
	// Checking a certificate can take several times as long as its run.
	checkingFactor = 5
	// idlbench itself needs room in the job too.
	slackMemory = humanize.GiByte
)

// slurmArray holds the command once, since Slurm limits the size of a script.
func slurmArray(list jobList, plan compare.Plan, runs int) string {
	var b strings.Builder
	runsPerJob := (runs-1)/list.count + 1
	seconds := plan.Timeout.Seconds() + slackSeconds
	if plan.Proofs {
		seconds += checkingFactor * plan.Timeout.Seconds()
	}
	minutes := math.Ceil(float64(runsPerJob)*seconds/60) + 1
	fmt.Fprintf(&b, "#!/bin/sh\n#SBATCH --job-name=idlbench\n#SBATCH --array=1-%d\n#SBATCH --time=%.0f\n", list.count, minutes)
	if plan.Memory > 0 {
		fmt.Fprintf(&b, "#SBATCH --mem=%dM\n", (plan.Memory+slackMemory)/humanize.MiByte)
	}
	fmt.Fprintf(&b, "#SBATCH --cpus-per-task=%d\n", mostThreads(plan.Solvers))
	fmt.Fprintf(&b, "job=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch}\n%s\n", list.command(`"$job"`))
	return b.String()
}

var threadsFlag = regexp.MustCompile(`--threads[=\s]['"\s]*\+?(\d+)`)

// mostThreads searches the text of the descriptions, so that it also finds
// the flag of another build of idlsmt, or inside a shell command.
func mostThreads(solvers []string) int {
	most := 1
	for _, match := range threadsFlag.FindAllStringSubmatch(strings.Join(solvers, ";"), -1) {
		if n, err := strconv.Atoi(match[1]); err == nil {
			most = max(most, n)
		}
	}
	return most
}

package flatzinc_test

import (
	"bytes"
	"flag"
	"io"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/flatzinc"
)

var file = flag.String("file", "", "the FlatZinc file that BenchmarkFile solves, for a profile")

func BenchmarkFile(b *testing.B) {
	if *file == "" {
		b.Skip("-file names none")
	}
	text, err := os.ReadFile(*file)
	require.NoError(b, err)
	for b.Loop() {
		config := flatzinc.Config{Free: true, Options: idlsmt.Options{Timeout: 3 * time.Second}, Stdout: io.Discard, Stderr: io.Discard}
		require.NoError(b, flatzinc.Run(b.Context(), bytes.NewReader(text), config))
	}
}

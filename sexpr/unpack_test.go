package sexpr_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/sexpr"
)

// zstdFrame holds "()" in a raw block, as zstd --long=windowLog frames a pipe.
func zstdFrame(windowLog byte) string {
	return "\x28\xb5\x2f\xfd\x00" + string([]byte{(windowLog - 10) << 3}) + "\x11\x00\x00()"
}

func TestLongZstdWindow(t *testing.T) {
	items, end := scan(strings.NewReader(zstdFrame(30)))
	assert.Equal(t, []string{"1:1 (", "1:2 )"}, items)
	assert.Equal(t, io.EOF, end)
}

func TestPackedInputNamesTheCause(t *testing.T) {
	packed := gzipped(t, sample)
	for input, want := range map[string]string{
		zstdFrame(32): "window is above the limit",
		"\x28\xb5\x2f\xfd\x01\x00\x07\x11\x00\x00()":        "zstd dictionary",
		packed + "\x00\x00more than zeros":                  "damaged compressed input",
		packed + "\x00\x1f":                                 "damaged compressed input",
		packed[:len(packed)-8] + strings.Repeat("\x00", 99): "damaged compressed input",
	} {
		_, end := scan(strings.NewReader(input))
		assert.ErrorContains(t, end, want)
	}
}

func archived(t *testing.T, name string, format tar.Format) string {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	require.NoError(t, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(sample)), Format: format}))
	_, err := io.WriteString(w, sample)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return archive.String()
}

// withoutMagic turns an archive into one of the oldest format.
func withoutMagic(archive string) string {
	old, sum := []byte(archive), 0
	clear(old[257:512])
	copy(old[148:], "        ")
	for _, b := range old[:512] {
		sum += int(b)
	}
	copy(old[148:], fmt.Sprintf("%06o\x00", sum))
	return string(old)
}

func TestTarIsRefused(t *testing.T) {
	for _, archive := range []string{
		archived(t, "a.smt2", tar.FormatGNU),
		archived(t, "a", tar.FormatUSTAR), // starts like UTF-16
		archived(t, "(copy) of a.smt2", tar.FormatUSTAR),
		archived(t, strings.Repeat("é", 200), tar.FormatPAX),
		withoutMagic(archived(t, "a.smt2", tar.FormatUSTAR)),
	} {
		for _, input := range []string{archive, gzipped(t, archive), zstdPacked(t, archive)} {
			items, end := scan(strings.NewReader(input))
			assert.Empty(t, items)
			assert.ErrorContains(t, end, "tar archive")
			_, end = scan(iotest.OneByteReader(strings.NewReader(input)))
			assert.ErrorContains(t, end, "tar archive")
		}
	}
}

func TestTextIsNoTar(t *testing.T) {
	expectItems(t, ";"+strings.Repeat(" ", 256)+"ustar  "+strings.Repeat(" ", 300)+"\nx", []string{"2:1 symbol x"})
}

func TestUnpackingDoesNotReadAhead(t *testing.T) {
	stall := readFunc(func([]byte) (int, error) {
		t.Error("the reader asked for a byte that it does not need")
		return 0, io.EOF
	})
	for _, input := range []string{"word ", "()\x00\x00\x00", gzipped(t, "(a)"), zstdPacked(t, "(a)")} {
		_, err := sexpr.NewReader(io.MultiReader(strings.NewReader(input), stall)).Read()
		assert.NoError(t, err)
	}
}

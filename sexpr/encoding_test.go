package sexpr_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sample = "(echo |é𝄞|)\n; note\n(a \"b\nc\")\n"

func utf16Text(text string, bigEndian bool) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		first, second := byte(unit), byte(unit>>8)
		if bigEndian {
			first, second = second, first
		}
		encoded = append(encoded, first, second)
	}
	return string(encoded)
}

func gzipped(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func zstdPacked(t *testing.T, text string) string {
	w, err := zstd.NewWriter(nil)
	require.NoError(t, err)
	return string(w.EncodeAll([]byte(text), nil))
}

func TestEncodingsReadTheSame(t *testing.T) {
	want, _ := scan(strings.NewReader(sample))
	require.Len(t, want, 8)
	for name, input := range map[string]string{
		"byte-order mark":  "\ufeff" + sample,
		"CRLF":             strings.ReplaceAll(sample, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(sample, "\n", "\r"),
		"no final newline": strings.TrimSpace(sample),
		"UTF-16LE":         utf16Text("\ufeff"+sample, false),
		"UTF-16BE":         utf16Text("\ufeff"+sample, true),
		"bare UTF-16LE":    utf16Text(sample, false),
		"bare UTF-16BE":    utf16Text(sample, true),
		"gzip":             gzipped(t, sample),
		"joined gzip":      gzipped(t, sample[:9]) + gzipped(t, sample[9:]),
		"gzip of UTF-16":   gzipped(t, utf16Text("\ufeff"+sample, false)),
		"zstd":             zstdPacked(t, sample),
		"padded gzip":      gzipped(t, sample) + strings.Repeat("\x00", 10_000),
		"gzip and a zero":  gzipped(t, sample) + "\x00",
		"padded parts":     gzipped(t, sample[:9]) + "\x00\x00" + gzipped(t, "") + gzipped(t, sample[9:]),
		"skippable frame":  "\x5e\x2a\x4d\x18\x01\x00\x00\x00x" + zstdPacked(t, sample),
		"pzstd":            "\x50\x2a\x4d\x18\x04\x00\x00\x00size" + zstdPacked(t, sample),
	} {
		t.Run(name, func(t *testing.T) { expectItems(t, input, want) })
	}
}

func TestUnreadableInputNamesTheCause(t *testing.T) {
	for input, want := range map[string]string{
		"\xff\xfe\x00\x00(\x00\x00\x00": "UTF-32",
		"\x00\x00\xfe\xff":              "UTF-32",
		"\xfd7zXZ\x00":                  "packed with xz",
		"BZh91AY":                       "bzip2",
		"PK\x03\x04":                    "zip",
		"\x1f\x8b":                      "damaged compressed input",
		gzipped(t, sample)[:30]:         "damaged compressed input",
		zstdPacked(t, sample)[:20]:      "damaged compressed input",
	} {
		_, end := scan(strings.NewReader(input))
		assert.ErrorContains(t, end, want)
	}
}

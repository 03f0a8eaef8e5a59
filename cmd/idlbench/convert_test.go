package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const oneJobShop = "1 2\n0 3 1 4\n"

func TestConvertMakespanFlag(t *testing.T) {
	out, err := problemFrom(convertCommand(), oneJobShop, "jobshop", "-")
	require.NoError(t, err)
	assert.Contains(t, out, "(minimize (- end start))\n(check-sat)\n(get-objectives)\n")

	out, err = problemFrom(convertCommand(), oneJobShop, "jobshop", "-", "--makespan", "0")
	require.NoError(t, err)
	assert.Contains(t, out, "(assert (<= (- end start) 0))\n(check-sat)\n(exit)\n")
}

func TestConvertFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"good.txt": oneJobShop, "good.jsp": oneJobShop, "bad": "1 2\n0 3\n"} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	for want, args := range map[string][]string{
		`"bad": line 2: expected a machine`:   {"jobshop", "bad", "good.txt", "--dir", "out"},
		`"bad": line 2`:                       {"jobshop", "bad", "-o", "good.jsp"},
		"is both the input and the output":    {"jobshop", "good.txt", "-o", "./good.txt"},
		"would both be written to":            {"jobshop", "good.txt", "good.jsp", "--dir", "clash"},
		"several inputs need --dir":           {"jobshop", "good.txt", "bad"},
		"standard input has no name":          {"jobshop", "-", "--dir", "clash"},
		`unknown format "good.txt": choose o`: {"good.txt", "jobshop"},
		"open missing":                        {"jobshop", "missing"},
	} {
		_, err := problemFrom(convertCommand(), "", args...)
		assert.ErrorContains(t, err, want)
	}
	assert.Contains(t, problemIn(t, "out/good.smt2"), "(minimize")
	assert.NoFileExists(t, "out/bad.smt2")
	assert.NoDirExists(t, "clash")
	assert.Equal(t, oneJobShop, problemIn(t, "good.txt"))
	assert.Equal(t, oneJobShop, problemIn(t, "good.jsp"))
}

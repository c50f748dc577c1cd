package repl

import (
	"io"
	"strings"
	"testing"
)

// The sessions themselves are tested through the command, in tests/testdata/script.

func TestIsRule(t *testing.T) {
	for entry, want := range map[string]bool{
		"f x = x":                     true,
		"x=1":                         true,
		"f (x:_) | x == 1 = 'a'":      true,
		"f :: Int\nf = 1 where y = 2": true,
		"f x' = x'":                   true,
		"1 == 2":                      false,
		"x =:= 1 where x free":        false,
		"x where x = 1":               false,
		"1 + let x = 1 in x":          false,
		"p { name = 1 }":              false,
		`putStrLn "a = b"`:            false,
		"elem '=' s":                  false,
		"a >>= b <= c -- d = e":       false,
	} {
		if got := isRule(entry); got != want {
			t.Errorf("isRule(%q) = %t", entry, got)
		}
	}
}

func TestProgramReadsNoLaterEntry(t *testing.T) {
	input := Pipe(strings.NewReader("data\nentry"))
	stdin, _ := input.ForProgram()
	buffer := make([]byte, 100)
	n, _ := stdin.Read(buffer)
	entry, _ := input.Line("")
	if _, end := input.Line(""); string(buffer[:n]) != "data\n" || entry != "entry" || end != io.EOF {
		t.Errorf("the program read %q, the prompt %q, and then %v", buffer[:n], entry, end)
	}
}

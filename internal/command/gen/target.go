package gen

import (
	"bytes"
	"cmp"
	"go/build"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A target is what the name of a Go file says about when it is built, as in
// rules_linux_test.go. The zero target is always.
type target struct {
	os, arch string
	test     bool
}

// unfitToStart reports whether the go command ignores or rejects a file whose name starts with r.
func unfitToStart(r rune) bool {
	return r < utf8.RuneSelf && !unicode.IsLetter(r) && !unicode.IsDigit(r)
}

func targetOf(name string) (t target) {
	t.test = strings.HasSuffix(name, "_test.go")
	stem, _, _ := strings.Cut(name, ".")
	words := strings.Split(strings.TrimSuffix(stem, "_test"), "_")[1:]
	// Package build does not export its lists of systems and processors, so it is asked about names.
	builds := func(suffix string, tags ...string) bool {
		return matches(build.Context{GOOS: "none", GOARCH: "none", BuildTags: tags}, "x_"+suffix+".go", []byte("package p"))
	}
	isArch := func(word string) bool { return !builds("linux_"+word, word) && word != "linux" }
	isOS := func(word string) bool { return !builds(word) && !isArch(word) }
	if n := len(words); n > 0 && isArch(words[n-1]) {
		t.arch, words = words[n-1], words[:n-1]
	}
	if n := len(words); n > 0 && isOS(words[n-1]) {
		t.os = words[n-1]
	}
	return t
}

// matches reports whether a file is built in a context, by its name and its constraint.
func matches(context build.Context, name string, text []byte) bool {
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(text)), nil }
	ok, _ := context.MatchFile("", name) // a malformed constraint is for the go command to report
	return ok
}

// context returns this computer's build context, changed so that it builds t.
func (t target) context() build.Context {
	context := build.Default
	context.GOOS, context.GOARCH = cmp.Or(t.os, context.GOOS), cmp.Or(t.arch, context.GOARCH)
	return context
}

// parentSystems has the systems that also build the files of another.
var parentSystems = map[string]string{"android": "linux", "illumos": "solaris", "ios": "darwin"}

// covers reports whether t is built whenever u is.
func (t target) covers(u target) bool {
	return (t.os == "" || t.os == u.os || t.os == parentSystems[u.os]) && (t.arch == "" || t.arch == u.arch) && (!t.test || u.test)
}

// meets reports whether some build has both t and u.
func (t target) meets(u target) bool {
	systems := target{os: t.os}.covers(target{os: u.os}) || target{os: u.os}.covers(target{os: t.os})
	return systems && (t.arch == "" || u.arch == "" || t.arch == u.arch)
}

// narrowness orders targets so that one comes before those that it covers.
func (t target) narrowness() (n int) {
	for _, narrow := range []bool{t.os != "", parentSystems[t.os] != "", t.arch != "", t.test} {
		if narrow {
			n++
		}
	}
	return n
}

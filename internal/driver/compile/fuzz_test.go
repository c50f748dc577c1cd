package compile

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/curryspec/curryspec/source"
)

// seeds returns the programs of the tests of messages, and of the language's cases.
func seeds(f *testing.F) (texts []string) {
	for _, pattern := range []string{"testdata/*.txtar", "../../../tests/testdata/cases/l[ao]*/*.curry"} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			f.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			if filepath.Ext(path) != ".txtar" {
				texts = append(texts, string(data))
				continue
			}
			for _, section := range txtar.Parse(data).Files {
				text, _, _ := strings.Cut(string(section.Data), "=====\n")
				texts = append(texts, text)
			}
		}
	}
	return texts
}

// refusedOrSound sees that a text is either refused with a place, or becomes well-typed FlatCurry.
func refusedOrSound(t *testing.T, text string) {
	u, err := loadText(text, Config{Lint: true})
	var rejected *source.Diagnostics
	switch {
	case err == nil:
		u.Warnings.Render(false)
		if err := verify(u.Modules, u.Main()); err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
	case !errors.As(err, &rejected) || !rejected.List[0].Span.Known() || rejected.Error() == "":
		t.Fatalf("%s\nan error without a place: %v", text, err)
	}
}

func FuzzCheck(f *testing.F) {
	for _, text := range seeds(f) {
		f.Add(text)
	}
	f.Fuzz(refusedOrSound)
}

// FuzzEdit removes signatures and exchanges words. Unlike changed bytes, such
// edits mostly get past the parser, and so try the later passes.
func FuzzEdit(f *testing.F) {
	texts := seeds(f)
	signature := regexp.MustCompile(`(?m)^[^ =]+ ::.*$`)
	word := regexp.MustCompile(`[\pL_][\w']*|\d+|\([^()\n]*\)|\[[^\[\]\n]*\]`)
	f.Add(uint64(1))
	f.Fuzz(func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 0))
		text := texts[r.IntN(len(texts))]
		if r.IntN(2) == 0 {
			text = signature.ReplaceAllString(text, "")
		}
		for range r.IntN(4) {
			if words := word.FindAllStringIndex(text, -1); words != nil {
				i := r.IntN(len(words))
				old, near := words[i], words[min(max(i+r.IntN(41)-20, 0), len(words)-1)]
				text = text[:old[0]] + text[near[0]:near[1]] + text[old[1]:]
			}
		}
		refusedOrSound(t, text)
	})
}

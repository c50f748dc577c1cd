package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

// Each program says what it prints at both sizes, and those that have a Haskell twin do so at the small one.
func TestPrograms(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	// A program may write files, so this runs in a copy.
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "bench"), os.DirFS(filepath.Join(root, "bench"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	b := &bench{ctx: t.Context(), rounds: 1}
	for _, group := range []string{"thesis", "futamura", "interp", "classic", "everyday"} {
		if len(programs(group)) == 0 {
			t.Errorf("%s has no programs", group)
		}
		for _, p := range programs(group) {
			if w, err := p.workload("large"); err != nil || w.output == "" {
				t.Errorf("%s has no large workload: %v", p, err)
			}
			if _, err := os.Stat(p.file(".hs")); err != nil {
				continue
			}
			if cost, _, err := b.cost(p, ".curry", pipeline.Auto); err != nil || cost == 0 {
				t.Errorf("%s costs %d: %v", p, cost, err)
			}
		}
	}
}

func TestPageAndChart(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	const kept = "<!-- speed -->\n| a/Fast | 8 s | 1 s | 8.00 |  |  |\n<!-- end -->\ntext\n<!-- haskell -->\n"
	if err := os.WriteFile(page, []byte(kept+"old\n<!-- end -->\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	b := &bench{ctx: t.Context(), page: page, only: regexp.MustCompile("")}
	b.header("program", "simple", "auto", "speed-up", "twin", "auto / twin")
	b.row("b/<Slow>", func() ([]string, error) { return []string{"2 s", "2 s", "1.00", "1 s", "2.00"}, nil })
	if err := b.updatePage("haskell"); err != nil {
		t.Fatal(err)
	}
	if b.updatePage("scale") == nil {
		t.Error("a table without a place is no error")
	}
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	if want := kept + "\n" + b.printed.String() + "\n<!-- end -->\n"; string(text) != want {
		t.Errorf("the page is\n%s\nwant\n%s", text, want)
	}
	chart := string(chartOf(string(text)))
	if slices.ContainsFunc([]string{">a/Fast<", ">8.00×<", ">b/&lt;Slow&gt;<", ">0.50×<"}, func(s string) bool { return !strings.Contains(chart, s) }) {
		t.Errorf("the chart lacks a name or a factor:\n%s", chart)
	}
}

func TestThePageHasAPlaceForEachTable(t *testing.T) {
	page, err := os.ReadFile("../docs/performance.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range tables {
		if _, _, _, found := cutTable(string(page), table.name); !found {
			t.Errorf("there is none for %s", table.name)
		}
	}
}

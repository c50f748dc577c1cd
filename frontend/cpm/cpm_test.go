package cpm

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// enter makes a folder with the given files the working directory.
func enter(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for path, text := range files {
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestConstraints(t *testing.T) {
	for constraint, versions := range map[string][2]string{ // those allowed, and those not
		"1.2.3":                       {"1.2.3", "1.2.4 1.2.3-rc"},
		"= 1.2.3-rc":                  {"1.2.3-rc", "1.2.3"},
		">= 2.0.0, < 10.0.0":          {"2.0.0 9.10.0", "1.99.0 10.0.0 3.0.0-rc"},
		">1.0.0,<=1.1.0||>= 4.0.0":    {"1.0.1 1.1.0 5.0.0", "1.0.0 1.1.1"},
		"^1.2.0":                      {"1.2.0 1.10.0", "1.1.9 2.0.0"},
		"~ 1.2.1":                     {"1.2.1 1.2.10", "1.2.0 1.3.0"},
		"~> 1.2.1":                    {"1.2.1 1.2.10", "1.2.0 1.3.0"},
		"> 1.0.0-9, < 1.0.0-beta":     {"1.0.0-10 1.0.0-rc", "1.0.0-08 1.0.0-alpha"},
		"whatever another tool wants": {"1.0.0", ""},
	} {
		for i, want := range []bool{true, false} {
			for _, version := range strings.Fields(versions[i]) {
				if allows(constraint, version) != want {
					t.Errorf("%q allows %s: got %t", constraint, version, !want)
				}
			}
		}
	}
}

func TestChoiceOfVersions(t *testing.T) {
	for _, test := range []struct {
		name, needs string
		installed   map[string]string // the needs of each
		linked      string
		want        string
	}{
		{"the newest that fits", `"a": "< 11.0.0"`, map[string]string{"a-9.0.0": "", "a-10.0.0": "", "a-11.0.0": ""}, "", "a-10.0.0"},
		{"the linked one", `"a": "> 0.0.0"`, map[string]string{"a-1.0.0": "", "a-2.0.0": ""}, "a-1.0.0", "a-1.0.0"},
		{"a link that no longer fits", `"a": "^2.0.0"`, map[string]string{"a-1.0.0": "", "a-2.0.0": ""}, "a-1.0.0", "a-2.0.0"},
		{
			"a dependency's constraint", `"a": "> 0.0.0", "b-c": "1.0.0"`,
			map[string]string{"a-1.0.0": "", "a-2.0.0": "", "b-c-1.0.0": `"a": "< 2.0.0", "b-c": "1.0.0"`}, "", "a-1.0.0 b-c-1.0.0",
		},
		{"none fits", `"a": "^2.0.0"`, map[string]string{"a-1.0.0": ""}, "", "a-1.0.0?"},
		{"a former dependency", `"base": "1.0.0", "z": "1.0.0"`, map[string]string{"a-1.0.0": "", "base-3.0.0": "", "z-1.0.0": ""}, "", "z-1.0.0 a-1.0.0?"},
		{"a missing one", `"a": "1.0.0"`, map[string]string{"a-1.0.0": `"gone": "1.0.0"`}, "", "a-1.0.0 -gone"},
		{"a damaged old one", `"a": "^2.0.0"`, map[string]string{"a-1.0.0": "{", "a-2.0.0": ""}, "", "a-2.0.0"},
	} {
		t.Run(test.name, func(t *testing.T) {
			files := map[string]string{ManifestName: `{"dependencies": {` + test.needs + `}}`, ".cpm/packages/.DS_Store": ""}
			for id, needs := range test.installed {
				files[".cpm/packages/"+id+"/"+ManifestName] = `{"dependencies": {` + needs + `}}`
			}
			files[".cpm/package_cache/"+test.linked+"/"+ManifestName] = "{}"
			enter(t, files)
			own, err := Around(".")
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			packages, missing := own.Installed()
			for _, p := range packages {
				got = append(got, filepath.Base(p.Dir)+strings.Repeat("?", min(1, len(p.Doubt))))
			}
			for _, name := range missing {
				got = append(got, "-"+name)
			}
			if strings.Join(got, " ") != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

func TestWhoseManifest(t *testing.T) {
	const curry = `{"synopsis": "", "sourceDirs": []}`
	for _, test := range []struct{ outer, inner, want string }{
		{"", `{"name": "p"}`, "[web/src]"},
		{"", `{"name": 7, "dependencies": [], "testsuite": 1}`, "[web/src]"},
		{"", `{{#if tests}}`, "none"},
		{"", `[]`, "none"},
		{curry, `{{#if tests}}`, "[src]"},
		{curry, `{"scripts": {}}`, "[web/src src]"},
		{curry, `{"sourceDirs": ["a", "b/c"]}`, "[web/a web/b/c]"},
		{curry, `{"synopsis": "cut sh`, "error"},
		{curry, `{"sourceDirs": "src"}`, "error"},
	} {
		enter(t, map[string]string{ManifestName: test.outer, "web/" + ManifestName: test.inner})
		got := "none"
		if p, err := Around("web"); err != nil {
			got = "error"
		} else if p != nil {
			got = filepath.ToSlash(fmt.Sprint(p.SourceDirs))
		}
		if got != test.want {
			t.Errorf("%s within %s: got %s, want %s", test.inner, test.outer, got, test.want)
		}
	}
}

func TestSuites(t *testing.T) {
	for manifest, want := range map[string][]Suite{
		`{"testsuite": {"src-dir": "t", "modules": ["A"], "options": "-m4"}}`: {{Dir: "t", Modules: []string{"A"}, Options: "-m4"}},
		`{"testsuite": [{"src-dir": "t", "script": "s"}, {"src-dir": "."}]}`:  {{Dir: "t", Script: "s"}, {Dir: "."}},
		`{"exportedModules": ["B"]}`:                                          {{Dir: "src", Modules: []string{"B"}}},
		`{"synopsis": ""}`:                                                    {{Dir: "src", Modules: []string{"A.C", "B"}}},
		`{"testsuite": 7}`:                                                    nil,
	} {
		enter(t, map[string]string{ManifestName: manifest, "src/A/C.curry": "", "src/B.lcurry": "", "src/.curry/D.curry": ""})
		p, err := Around(".")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := p.Suites(); !reflect.DeepEqual(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s: got %+v (%v), want %+v", manifest, got, err, want)
		}
	}
}

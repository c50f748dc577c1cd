package compile

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"
)

// Each spelling must give the FlatCurry of the first in its group.
func TestSpellings(t *testing.T) {
	const plain = "f x = g x\n  where g y = \"é\"\n        h = 1\n"
	wide := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	for _, group := range [][]string{
		{
			plain, strings.ReplaceAll(plain, "\n", "\r\n"), "\uFEFF" + plain, strings.TrimSpace(plain), strings.ReplaceAll(plain, "\n", "\r"),
			strings.ReplaceAll(plain, "        ", "\t"), strings.ReplaceAll(plain, "é", "\xe9"),
			wide(binary.LittleEndian, "\uFEFF"+plain), wide(binary.BigEndian, "\uFEFF"+plain), wide(binary.LittleEndian, plain),
			"#!/usr/bin/env curryspec\n" + plain, "module M where { f x = g x where {\ng y = \"\\233\"; ; h = 1 } }",
			"{-# LANGUAGE CPP #-}\n#if !defined(__CURRYSPEC__) || N < 3\nf = (\n#elif N == 3\n" + plain + "#else\n)\n#endif",
		},
		{
			"f c = do { if c then print 1 else print 2; let { x = 'a' } in print x }",
			"f c = do\n  if c\n  then print 1\n  else print 2\n  let x = 'a'\n  in print x",
			"f c = do if c; then print 1; else print 2; let x = 'a' in print x",
		},
		{
			"f x = [case x of { True -> 1 }, let { y = 2 } in y] where {}",
			"f x = [case x of True -> 1, let y = 2 in y] where",
			"f x = [ case x of\n          True -> 1\n      , let y = 2\n        in y ]",
		},
		{"f = (not . not, enumFromTo False True, enumFrom LT)", "f = (not Prelude.. not, [False..True], [LT.. ])", "f = ((Prelude..) not not, [False .. True], [ LT.. ])"},
		{"f = (39 :: Int, '\\'', 100.0 :: Float)", "f = (0x27 :: Int, ''', 1e2 :: Float)", "f = (0b100111 :: Int, '\\o47', 100 :: Float)"},
		{"f = (negate (2 * 3)) + ((4 - 5) - 6) : (7 : []) :: [Int]", "f = - 2 * 3 + (4 - 5 - 6) : 7 : [] :: [Int]"},
		{"(<+>) x y z = x", "(x <+> y) z = x"},
	} {
		want := printed(mustLoad(t, group[0], Config{}))
		for _, text := range group[1:] {
			if got := printed(mustLoad(t, text, Config{Defines: map[string]int{"N": 3}})); got != want {
				t.Errorf("%q gives\n%s\nbut %q gives\n%s", text, got, group[0], want)
			}
		}
	}
}

func TestModuleSearch(t *testing.T) {
	const tree = `
-- p/package.json --
{"name": "p", "description": "two
lines", "sourceDirs": ["src", "more"]}
-- p/src/App/Main.curry --
module App.Main where
import App.Near; import Asked; import Listed; import More; import Dependency; import Data.Char
f = (near, asked, listed, more, dependency, isAscii)
-- p/src/App/Near.curry --
near = 'a'
-- asked/App/Near.curry --
hidden by the one beside the main file
-- asked/Asked.curry --
asked = 'a'
-- listed/Asked.curry --
hidden by the folder that was asked for
-- listed/Listed.lcurry --
> listed = 'a'
-- p/more/Listed.curry --
hidden by CURRYPATH
-- p/more/More.curry --
more = 'a'
-- p/.cpm/packages/dep-1.0.0/src/Dependency.curry --
dependency = 'a'
-- p/.cpm/packages/base-3.4.0/package.json --
{"name": "base"}
-- p/.cpm/packages/base-3.4.0/src/Data/Char.curry --
replaced by the library
-- own/Main.curry --
import Data.List; import Data.Maybe
f = (nub "", own)
-- own/Data/Maybe.curry --
module Data.Maybe where
own = ()
listToMaybe xs = case xs of { [] -> Nothing; x : _ -> Just x }
-- clash/Main.curry --
import A; import B
f = x
-- clash/A.curry --
x = 1
-- clash/B.curry --
x = 2
-- misnamed/Main.curry --
import A
-- misnamed/A.curry --
module B where
-- misnamed/my café.curry --
f = Main.f
`
	root := t.TempDir()
	for _, file := range txtar.Parse([]byte(tree)).Files {
		path := filepath.Join(root, file.Name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, file.Data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("CURRYPATH", filepath.Join(root, "listed"))
	for path, complaint := range map[string]string{
		"p/src/App/Main.curry": "", "own/Main.curry": "", "misnamed/my café.curry": "",
		"clash/Main.curry": "x is ambiguous", "misnamed/Main.curry": "holds the module B",
		"none.curry": "cannot read", "p": "cannot read",
	} {
		u, err := Load(filepath.Join(root, path), Config{ImportDirs: []string{filepath.Join(root, "asked")}})
		if err == nil {
			_, err = u.Goal("const () f")
		}
		if complaint == "" && err != nil || complaint != "" && (err == nil || !strings.Contains(err.Error(), complaint)) {
			t.Errorf("%s: got %v, want %q", path, err, complaint)
		}
	}
}

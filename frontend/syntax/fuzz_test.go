package syntax

import (
	"testing"

	"github.com/curryspec/curryspec/source"
)

var seeds = []string{
	"module A.B (T (..), module C, (+)) where\nimport qualified C as D hiding (x)\n",
	"data T a = A a | a :+ Int | R { x, y :: [a] -> () } deriving (Eq)\nnewtype N = N Int\ntype S = (,) Int\n",
	"class (A a) => C a b | a -> b where\n  infixl 5 <+>\n  m :: a\ninstance C Int [a] where m = 1\ndefault ()\n",
	"f x@(~y) [_] | g = do { a <- b; let { c = 1 }; if a then -b else \\z -> (+ 1) }\n where\n\tz free\n",
	"x = [(a, b) | a <- [1, 2 .. 9], let b = fcase a of { 1 -> r { l = 0x1F } }] :: T\ne external\n",
	"s = \"a\\n\\SOH\\^A\\1234\\&\\  \\\" ++ ['\\'', '''] {- {- -} -} -- c\nn = 1.5e-3 `M.f` M..\n",
	"{-# LANGUAGE CPP #-}\n#define N 2\n#if N > 1 && defined(N)\n> x = 1\n#else\n#endif\n",
}

// FuzzScan sees that the tokens cover a text in order.
func FuzzScan(f *testing.F) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file := source.NewFile("M.curry", Decode(data))
		var diags source.Diagnostics
		tokens, end := scan(file, file.Text, &diags), int32(0)
		for _, token := range tokens[:len(tokens)-1] {
			if token.start < end || token.end <= token.start || token.text != file.Text[token.start:token.end] {
				t.Fatalf("the token %+v does not follow offset %d", token, end)
			}
			end = token.end
		}
		diags.Render(false)
	})
}

// FuzzParse sees that the parser ends, and that its spans lie in the text.
func FuzzParse(f *testing.F) {
	for _, seed := range seeds {
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, literate bool) {
		file := source.NewFile("M.curry", Decode([]byte(text)))
		if literate {
			file.Name = "M.lcurry"
		}
		var diags source.Diagnostics
		for _, d := range Parse(file, nil, &diags).Decls {
			if d.Pos().Text() == "" {
				t.Fatalf("%T has no text", d)
			}
		}
		ParseGoal(file, &diags)
		diags.Render(false)
	})
}

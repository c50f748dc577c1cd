package gosyntax

import (
	"bytes"
	"cmp"
	"fmt"
	"go/format"
	"go/token"
	"go/types"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"

	"github.com/curryspec/curryspec/source"
)

// Int returns an integer constant.
func Int(n int64) dst.Expr {
	digits, negative := strings.CutPrefix(strconv.FormatInt(n, 10), "-")
	literal := &dst.BasicLit{Kind: token.INT, Value: digits}
	if negative {
		return &dst.UnaryExpr{Op: token.SUB, X: literal}
	}
	return literal
}

// Hex returns a constant in hexadecimal.
func Hex(n uint64) dst.Expr {
	return &dst.BasicLit{Kind: token.INT, Value: "0x" + strconv.FormatUint(n, 16)}
}

// Rune returns a constant for a code point, which may be a surrogate.
func Rune(r rune) dst.Expr {
	if !utf8.ValidRune(r) {
		return CallName("rune", Hex(uint64(r)))
	}
	return &dst.BasicLit{Kind: token.CHAR, Value: strconv.QuoteRuneToASCII(r)}
}

// String returns a literal for any bytes. It is ASCII, so that it does not
// depend on the version of Unicode.
func String(s string) dst.Expr {
	return &dst.BasicLit{Kind: token.STRING, Value: strconv.QuoteToASCII(s)}
}

// Document puts text, of any lines, above a node. It stays a comment whatever
// it holds: no line of it is a directive or a build constraint.
func Document[N dst.Node](node N, text string) N {
	if text = strings.TrimSpace(text); text == "" {
		return node
	}
	decorations := node.Decorations()
	decorations.Before = max(decorations.Before, dst.NewLine)
	for line := range strings.SplitSeq(text, "\n") {
		decorations.Start.Append(Comment(line))
	}
	return node
}

// Comment returns a line comment for any text.
func Comment(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == '\uFEFF' {
			return ' '
		}
		return r
	}, text)
	// Go's tools take these two for constraints even behind blanks.
	if tight := strings.Join(strings.Fields(text), ""); strings.HasPrefix(tight, "+build") || strings.HasPrefix(tight, "go:build") {
		text = `\` + strings.TrimSpace(text)
	}
	return strings.TrimRightFunc("// "+text, unicode.IsSpace)
}

// Place returns "File.curry:line" without the folder, or "" for a place that is not the user's.
func Place(at source.Span) string {
	if !at.InUserCode() || strings.HasPrefix(at.File.Name, "<") {
		return ""
	}
	line, _ := at.File.Position(int(at.Start))
	return fmt.Sprintf("%s:%d", filepath.Base(at.File.Name), line)
}

// Capitalize returns name with its first letter in upper case.
func Capitalize(name string) string { return mapFirst(unicode.ToUpper, name) }

// Uncapitalize returns name with its first letter in lower case.
func Uncapitalize(name string) string { return mapFirst(unicode.ToLower, name) }

func mapFirst(f func(rune) rune, name string) string {
	if name == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(name)
	return string(f(first)) + name[size:]
}

// Camel returns the ASCII letters and digits of text as an unexported name, or
// otherwise if it has no letter.
func Camel(text, otherwise string) string {
	words := strings.FieldsFunc(text, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	for i, word := range words {
		words[i] = Capitalize(word)
	}
	name := strings.TrimLeft(strings.Join(words, ""), "0123456789")
	if name == "" {
		return otherwise
	}
	return Uncapitalize(name[:min(len(name), 48)])
}

// A Scope hands out distinct names. It maps each to the last number tried after it.
type Scope map[string]int

// NewScope returns a scope in which the given names are taken.
func NewScope(taken ...string) Scope {
	s := Scope{Machine: 1}
	for _, name := range taken {
		s[name] = 1
	}
	return s
}

// Fresh returns stem, with a number if it is taken, a keyword or predeclared.
func (s Scope) Fresh(stem string) string {
	name := stem
	for s[name] > 0 || token.IsKeyword(name) || types.Universe.Lookup(name) != nil {
		s[stem] = max(s[stem], 1) + 1
		name = stem + strconv.Itoa(s[stem])
	}
	s[name] = 1
	return name
}

// Format prints declarations as gofmt does, each followed by an empty line.
func Format(decls ...dst.Decl) ([]byte, error) {
	texts, errs := make([][]byte, len(decls)), make([]error, len(decls))
	var workers sync.WaitGroup
	for first, step := 0, runtime.GOMAXPROCS(0); first < min(step, len(decls)); first++ {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := first; i < len(decls); i += step {
				texts[i], errs[i] = formatOne(decls[i])
			}
		}()
	}
	workers.Wait()
	return slices.Concat(texts...), cmp.Or(errs...)
}

func formatOne(d dst.Decl) (_ []byte, err error) {
	defer func() { // no caller could recover on this goroutine
		if r := recover(); r != nil {
			err = fmt.Errorf("a declaration cannot be printed: %v", r)
		}
	}()
	d.Decorations().Before = dst.EmptyLine
	var printed bytes.Buffer
	if err := decorator.Fprint(&printed, &dst.File{Name: Name("p"), Decls: []dst.Decl{d}}); err != nil {
		return nil, err
	}
	// Doc comments and alignment settle only when gofmt reads its own output.
	text := printed.Bytes()
	for range 4 {
		again, err := format.Source(text)
		if err != nil {
			return nil, err
		}
		if bytes.Equal(again, text) {
			break
		}
		text = again
	}
	return append(bytes.TrimPrefix(text, []byte("package p\n\n")), '\n'), nil
}

// RenameMachine makes nodes that name the machine's package from name it to.
func RenameMachine(decls []dst.Decl, from, to string) {
	for _, d := range decls {
		dst.Inspect(d, func(n dst.Node) bool {
			if s, ok := n.(*dst.SelectorExpr); ok {
				if x, ok := s.X.(*dst.Ident); ok && x.Name == from {
					x.Name = to
				}
			}
			return true
		})
	}
}

// Reserved reports whether a function of that name would break generated code.
func Reserved(name string) bool {
	return types.Universe.Lookup(name) != nil || slices.Contains([]string{"_", "init", "main", "context", "iter", Machine}, name)
}

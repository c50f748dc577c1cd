package syntax

import (
	"bytes"
	"encoding/binary"
	"go/ast"
	goparser "go/parser"
	gotoken "go/token"
	"maps"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/curryspec/curryspec/source"
)

// The steps in this file come before the scanner. Those that drop text put
// blanks in its place, so that offsets remain those of the file.

// Decode returns the text of a file in UTF-8, without a byte-order mark. It also
// reads UTF-16, takes what is neither for Latin-1, and knows lines that end in CR alone.
func Decode(data []byte) string {
	text := toUTF8(data)
	if !strings.Contains(text, "\n") {
		return strings.ReplaceAll(text, "\r", "\n")
	}
	return text
}

func toUTF8(data []byte) string {
	var order binary.ByteOrder
	switch {
	case len(data) < 2:
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		order = binary.LittleEndian
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		order = binary.BigEndian
	}
	var text []rune
	switch {
	case order != nil:
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = utf16.Decode(units)
	case utf8.Valid(data):
		return strings.TrimPrefix(string(data), "\uFEFF")
	default:
		for _, b := range bytes.TrimPrefix(data, []byte("\uFEFF")) {
			text = append(text, rune(b))
		}
	}
	return strings.TrimPrefix(string(text), "\uFEFF")
}

func blank(line string) string {
	content := strings.TrimSuffix(line, "\n")
	return strings.Repeat(" ", len(content)) + line[len(content):]
}

// unliterate keeps the lines that begin with a bird track.
func unliterate(text string) string {
	var code strings.Builder
	for line := range strings.Lines(text) {
		if line[0] == '>' {
			code.WriteString(" " + line[1:])
		} else {
			code.WriteString(blank(line))
		}
	}
	return code.String()
}

// A conditional is an #if whose #endif is still to come.
type conditional struct {
	at              source.Span
	active, decided bool
}

// preprocess carries out the directives of conditional compilation.
func preprocess(file *source.File, text string, predefined map[string]int, diags *source.Diagnostics) string {
	defines := map[string]int{"__CURRYSPEC__": 1}
	maps.Copy(defines, predefined)
	var code strings.Builder
	open := []conditional{{active: true}}
	for line := range strings.Lines(text) {
		at := file.Span(code.Len(), code.Len()+len(strings.TrimRight(line, "\r\n")))
		directive, argument := splitDirective(line)
		top := &open[len(open)-1]
		holds := func() bool {
			value, ok := condition(directive, argument, defines)
			if !ok {
				diags.Errorf(at, "cannot read the condition of this #%s", directive).
					Hintf("a condition is built from defined(NAME), NAME < 3, !, && and ||")
			}
			return value
		}
		switch directive {
		case "if", "ifdef", "ifndef":
			active := top.active && holds()
			open = append(open, conditional{at, active, active || !top.active})
		case "elif", "else", "endif":
			if len(open) == 1 {
				diags.Errorf(at, "#%s without #if", directive)
			} else if directive == "endif" {
				open = open[:len(open)-1]
			} else {
				top.active = !top.decided && (directive == "else" || holds())
				top.decided = top.decided || top.active
			}
		case "define", "undef":
			name, value, _ := strings.Cut(argument, " ")
			if top.active && directive == "undef" {
				delete(defines, name)
			} else if n, err := strconv.Atoi(strings.TrimSpace(value)); top.active {
				if err != nil && value != "" {
					diags.Errorf(at, "#define gives a name a whole number, and cannot define a macro")
				}
				defines[name] = n
			}
		default:
			if top.active {
				code.WriteString(line)
				continue
			}
		}
		code.WriteString(blank(line))
	}
	for _, c := range open[1:] {
		diags.Errorf(c.at, "this #if has no #endif")
	}
	return code.String()
}

func splitDirective(line string) (directive, argument string) {
	rest, ok := strings.CutPrefix(strings.TrimSpace(line), "#")
	if !ok {
		return "", ""
	}
	rest, _, _ = strings.Cut(strings.TrimSpace(rest), "--")
	argument = strings.TrimLeftFunc(rest, unicode.IsLetter)
	return rest[:len(rest)-len(argument)], strings.TrimSpace(argument)
}

// condition evaluates the argument of a directive. Its grammar is a part of Go's.
func condition(directive, argument string, defines map[string]int) (value, ok bool) {
	if directive == "ifdef" || directive == "ifndef" {
		_, defined := defines[argument]
		return defined == (directive == "ifdef"), argument != ""
	}
	parsed, err := goparser.ParseExpr(argument)
	ok = err == nil
	number := map[bool]int{true: 1}
	var eval func(ast.Expr) int
	eval = func(e ast.Expr) int {
		switch e := e.(type) {
		case *ast.ParenExpr:
			return eval(e.X)
		case *ast.Ident:
			return defines[e.Name]
		case *ast.BasicLit:
			if n, err := strconv.Atoi(e.Value); err == nil {
				return n
			}
		case *ast.UnaryExpr:
			if e.Op == gotoken.NOT {
				return number[eval(e.X) == 0]
			}
		case *ast.CallExpr:
			if f, _ := e.Fun.(*ast.Ident); f != nil && f.Name == "defined" && len(e.Args) == 1 {
				if name, isName := e.Args[0].(*ast.Ident); isName {
					_, defined := defines[name.Name]
					return number[defined]
				}
			}
		case *ast.BinaryExpr:
			x, y := eval(e.X), eval(e.Y)
			results := map[gotoken.Token]bool{
				gotoken.LAND: x != 0 && y != 0, gotoken.LOR: x != 0 || y != 0,
				gotoken.EQL: x == y, gotoken.NEQ: x != y,
				gotoken.LSS: x < y, gotoken.LEQ: x <= y, gotoken.GTR: x > y, gotoken.GEQ: x >= y,
			}
			if result, known := results[e.Op]; known {
				return number[result]
			}
		}
		ok = false
		return 0
	}
	value = ok && eval(parsed) != 0
	return value, ok
}

// DocOfLine is [Doc] for the declaration whose line the given place is in.
func DocOfLine(at source.Span) string {
	const longestLine = 200
	if at.Known() {
		from := max(0, at.Start-longestLine)
		at.Start = from + int32(strings.LastIndexByte(at.File.Text[from:at.Start], '\n')+1)
	}
	return Doc(at)
}

// Doc returns the text of the line comments that stand directly above the
// declaration at the given place, if that begins its line.
func Doc(at source.Span) string {
	if !at.Known() {
		return ""
	}
	before := strings.TrimRight(at.File.Text[:at.Start], " \t|=")
	var doc string
	for strings.HasSuffix(before, "\n") {
		start := strings.LastIndexByte(before[:len(before)-1], '\n') + 1
		comment, ok := strings.CutPrefix(strings.TrimSpace(before[start:]), "--")
		if !ok {
			break
		}
		doc = strings.TrimSpace(strings.TrimPrefix(strings.TrimLeft(comment, "-"), " |")) + "\n" + doc
		before = before[:start]
	}
	return strings.TrimSpace(doc)
}

package syntax

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/source"
)

// Parse reads a module, which is literate if the file's name ends in .lcurry.
// Conditional compilation sees the given names. After an error, the tree lacks
// the declarations that could not be read.
func Parse(file *source.File, defines map[string]int, diags *source.Diagnostics) *Module {
	m := &Module{File: file}
	text := file.Text
	if strings.HasSuffix(strings.ToLower(file.Name), ".lcurry") {
		text = unliterate(text)
	}
	m.Extensions, m.Options = pragmas(file, text)
	var own source.Diagnostics
	if m.Extensions.Has("CPP") {
		text = preprocess(file, text, defines, &own)
	}
	m.Code = text
	parse(file, text, &own, func(p *parser) { p.module(m) })
	if others := m.preprocessing().others; others != nil && own.HasErrors() {
		own.List[0].Notef(others[0].Span, "this file asks for a preprocessor, which curryspec does not run")
	}
	diags.Merge(&own)
	return m
}

// ParseGoal reads an expression that may end with a where clause.
// The result is nil after an error.
func ParseGoal(file *source.File, diags *source.Diagnostics) (goal *Rhs) {
	var own source.Diagnostics
	parse(file, file.Text, &own, func(p *parser) {
		rhs := &Rhs{Arms: []Arm{{Body: p.expr()}}}
		rhs.Where = p.where()
		if p.kind() != endToken {
			p.unexpected("the end of the expression")
		}
		goal = rhs
	})
	diags.Merge(&own)
	return goal
}

// ParseName reads a name. An operator may be in parentheses. The result is nil for any other text.
func ParseName(text string) (name *Name) {
	file := source.NewFile("<name>", text)
	parse(file, text, &source.Diagnostics{}, func(p *parser) {
		var read Expr
		if p.atOperator() {
			read = p.operator()
		} else {
			read = p.primary()
		}
		if p.kind() == endToken {
			name, _ = read.(*Name)
		}
	})
	return name
}

func parse(file *source.File, text string, diags *source.Diagnostics, start func(*parser)) {
	if len(text) > MaxFileSize {
		diags.Errorf(file.Span(0, 0), "this file is larger than the limit of %d MB", MaxFileSize>>20)
		return
	}
	p := &parser{file: file, tokens: scan(file, text, diags), diags: diags, closed: -1}
	if !diags.HasErrors() {
		p.attempt(func() { start(p) })
	}
}

// A parser descends recursively, and applies the layout rule as it goes: a token
// that begins a line, no further right than the items of the innermost block,
// is a boundary. A block also ends at a token that cannot continue it.
type parser struct {
	file   *source.File
	tokens []token
	pos    int
	diags  *source.Diagnostics

	indent    int32 // the column of the innermost block; 0 within braces
	margin    int32 // the column of the module's declarations
	itemStart int   // the token that begins the current item, and is no boundary
	depth     int
	// rule is the innermost equation whose right-hand side is being read, and not yet its where clause.
	rule *openRule

	closed       int // the token at which a block last ended, and that block's column
	closedColumn int32
}

// bailout is the panic that leaves a declaration after a syntax error.
type bailout struct{}

func (p *parser) attempt(parse func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil && r != (bailout{}) {
			panic(r)
		}
	}()
	parse()
	return true
}

func (p *parser) token() *token { return &p.tokens[p.pos] }

// ahead returns a later token, without regard to layout.
func (p *parser) ahead(n int) *token { return &p.tokens[min(p.pos+n, len(p.tokens)-1)] }

func (p *parser) kind() tokenKind {
	t := p.token()
	if t.first && t.column <= p.indent && p.pos != p.itemStart && t.kind != endToken {
		return boundaryToken
	}
	return t.kind
}

func (p *parser) at(text string) bool { return p.token().text == text && p.kind() != boundaryToken }

func (p *parser) accept(text string) bool {
	ok := p.at(text)
	if ok {
		p.pos++
	}
	return ok
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected("`" + text + "`")
	}
}

// acceptAligned is accept for then, else and in, which may be aligned with the
// items of the block that they stand in.
func (p *parser) acceptAligned(keyword string) bool {
	if p.at(";") && p.ahead(1).text == keyword {
		p.pos++
	}
	ok := p.token().text == keyword && (p.at(keyword) || p.token().column == p.indent)
	if ok {
		p.pos++
	}
	return ok
}

// closing expects the token that ends what the token at open began.
func (p *parser) closing(text string, open source.Span) {
	if !p.acceptAligned(text) {
		p.complain("`"+text+"`").Notef(open, "it belongs to this `%s`", open.Text())
		panic(bailout{})
	}
}

func (p *parser) here() source.Span {
	return source.Span{File: p.file, Start: p.token().start, End: p.token().end}
}

// since returns the span from start to the last token that was read.
func (p *parser) since(start source.Span) source.Span {
	start.End = max(start.Start, p.tokens[max(p.pos-1, 0)].end)
	return start
}

func (p *parser) failf(at source.Span, format string, args ...any) {
	p.diags.Errorf(at, format, args...)
	panic(bailout{})
}

func (p *parser) unexpected(wanted string) {
	p.complain(wanted)
	panic(bailout{})
}

func (p *parser) complain(wanted string) *source.Diagnostic {
	t := p.token()
	switch p.kind() {
	case endToken:
		return p.diags.Errorf(p.here(), "expected %s, but the text ends here", wanted)
	case boundaryToken:
		end := int(p.tokens[max(p.pos-1, 0)].end)
		d := p.diags.Errorf(p.file.Span(end, end), "expected %s after this", wanted)
		return d.Notef(p.here(), "this line is not indented enough to continue the one before")
	}
	found := "`" + t.text + "`"
	if t.kind == literalToken {
		found = "a literal"
	}
	d := p.diags.Errorf(p.here(), "expected %s, but found %s", wanted, found)
	line := p.pos
	for !p.tokens[line].first {
		line--
	}
	switch {
	case p.closed == p.pos && t.first && t.column < p.closedColumn && startsItem(t):
		d.Hintf("to belong to the block above, this line must begin in column %d", p.closedColumn)
	case (t.text == "=" || t.text == "->" || t.text == "<-" || t.text == "::") && line > p.itemStart:
		d.Hintf("this line continues the one before, because it is indented further")
	case t.text == "=" && wanted != "`->`":
		d.Hintf("to compare, write ==; to name a value in a do block, use let")
	case t.text == "#":
		d.Hintf("conditional compilation needs {-# LANGUAGE CPP #-} at the top of the file")
	case slices.Contains([]string{"class", "data", "default", "external", "free", "instance", "module", "type"}, t.text):
		d.Hintf("%s is a keyword, and cannot be a name", t.text)
	}
	return d
}

// nested guards the recursion of the parser, and so of every later pass.
func (p *parser) nested() {
	if p.depth++; p.depth > MaxNesting {
		p.failf(p.here(), "this is nested deeper than the limit of %d levels", MaxNesting)
	}
}

func (p *parser) unnested() { p.depth-- }

// limit refuses to go on with a sequence that has reached its greatest length.
func (p *parser) limit(length, most int, parts string) {
	if length >= most {
		p.failf(p.here(), "here are more %s than the limit of %d", parts, most)
	}
}

func startsItem(t *token) bool {
	switch t.kind {
	case endToken:
		return false
	case operatorToken:
		return t.text == "-"
	}
	switch t.text {
	case ")", "]", "}", ",", "`", "then", "else", "of", "in", "where", "|", "=", "->", "::", "..", "deriving":
		return false
	}
	return true
}

// nonEmptyBlock is block for statements and alternatives. Since there must be one,
// they may begin in the column of the enclosing block, unless that is the module's.
func (p *parser) nonEmptyBlock(item func()) {
	if t := p.token(); t.first && t.column == p.indent && p.indent > p.margin && startsItem(t) {
		p.indent--
		defer func(column int32) { p.indent = column }(t.column)
	}
	p.block(item)
}

// block = "{" item { ";" item } "}" | items that begin in one column.
func (p *parser) block(item func()) {
	if p.at("{") {
		p.braces(func() {
			for more := true; more; more = p.accept(";") {
				if startsItem(p.token()) && !p.at(";") {
					item()
				}
			}
		})
		return
	}
	if p.kind() == boundaryToken {
		return
	}
	outer := p.indent
	p.indent = p.token().column
	for more := true; more; more = p.at(";") || p.kind() == boundaryToken {
		for p.token().text == ";" && p.token().column >= p.indent {
			p.pos++
		}
		if t := p.token(); t.first && t.column < p.indent || !startsItem(t) || t.text == ";" {
			break
		}
		p.itemStart = p.pos
		item()
	}
	if p.closed != p.pos || p.indent > p.token().column {
		p.closed, p.closedColumn = p.pos, p.indent
	}
	p.indent = outer
}

// braces reads what stands between braces, where layout means nothing.
func (p *parser) braces(content func()) {
	open, outer := p.here(), p.indent
	p.expect("{")
	p.indent = 0
	content()
	p.closing("}", open)
	p.indent = outer
}

// commas = item { "," item }.
func commas[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		p.limit(len(items), MaxLength, "elements")
		items = append(items, item())
	}
	return items
}

// parens = "(" [ item { "," item } ] ")".
func parens[T any](p *parser, item func() T) (items []T) {
	open := p.here()
	p.expect("(")
	if !p.at(")") {
		items = commas(p, item)
	}
	p.closing(")", open)
	return items
}

// name consumes the current token as a name.
func (p *parser) name() *Name {
	t := p.token()
	n := &Name{Span: p.here(), Text: t.text[t.qualifier:]}
	if t.qualifier > 0 {
		n.Qualifier = t.text[:t.qualifier-1]
	}
	p.pos++
	return n
}

func (p *parser) identifier(wanted string) *Name {
	if p.kind() != identToken {
		p.unexpected(wanted)
	}
	return p.name()
}

// atOperatorName reports whether "(" operator ")" comes next.
func (p *parser) atOperatorName() bool {
	return p.at("(") && p.ahead(1).kind == operatorToken && p.ahead(2).text == ")"
}

// variable = identifier | "(" operator ")".
func (p *parser) variable() *Name {
	if !p.atOperatorName() {
		return p.identifier("a name")
	}
	open := p.here()
	p.pos++
	n := p.name()
	p.pos++
	n.Span = p.since(open)
	return n
}

func (p *parser) atOperator() bool { return p.kind() == operatorToken || p.at("`") }

// operator = symbols | "`" identifier "`".
func (p *parser) operator() *Name {
	if p.kind() == operatorToken {
		return p.name()
	}
	if !p.accept("`") {
		p.unexpected("an operator")
	}
	n := p.identifier("a name")
	p.expect("`")
	return n
}

// unqualified rejects a qualified name in the place where a name is defined.
func (p *parser) unqualified(n *Name) *Name {
	if n.Qualifier != "" {
		p.failf(n.Span, "a definition cannot have the qualified name %s", n)
	}
	return n
}

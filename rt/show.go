package rt

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Show writes terms as derived Show instances would, and evaluates nothing. Free
// variables are _a, _b, … across all the terms, and a suspension is "_". A text
// that passes limit bytes is cut short with "…"; a cyclic term needs such a limit.
func (m *Machine) Show(limit int, terms ...Word) []string {
	return printer{m: m, limit: int(min(int64(limit), m.maxText()))}.all(terms)
}

// showAnswers is Show for the values of a goal. It hides the name and the
// arguments of a function, since those depend on the passes that have run.
func (m *Machine) showAnswers(terms ...Word) []string {
	return printer{m: m, limit: int(min(math.MaxInt, m.maxText())), hidesFunctions: true}.all(terms)
}

func (p printer) all(terms []Word) []string {
	p.names = map[Word]string{}
	texts := make([]string, len(terms))
	for i, term := range terms {
		texts[i] = p.print(term)
	}
	return texts
}

// A printer works off a stack, as terms may be of any depth.
type printer struct {
	m     *Machine
	names map[Word]string
	limit int
	todo  []piece // the next is last

	hidesFunctions bool
}

// A piece is a term in a context of some precedence, or without one a text.
type piece struct {
	text       string
	term       Word
	precedence int
}

const (
	consPrecedence     = 5
	negatePrecedence   = 6
	argumentPrecedence = 11
)

func (p *printer) print(term Word) string {
	var b strings.Builder
	for p.todo = append(p.todo[:0], piece{term: term}); len(p.todo) > 0; {
		if b.Len() > p.limit || len(p.todo)/8 > p.limit {
			return b.String() + "…"
		}
		n := len(p.todo) - 1
		next := p.todo[n]
		p.todo = p.todo[:n]
		if next.term == 0 {
			b.WriteString(next.text)
			continue
		}
		p.expand(p.m.Deref(next.term), next.precedence)
		slices.Reverse(p.todo[n:])
	}
	return b.String()
}

func (p *printer) text(text string) { p.todo = append(p.todo, piece{text: text}) }

func (p *printer) term(w Word, precedence int) {
	p.todo = append(p.todo, piece{term: w, precedence: precedence})
}

// open writes a parenthesis if one is needed, and returns what closes it.
func (p *printer) open(needed bool) func() {
	if !needed {
		return func() {}
	}
	p.text("(")
	return func() { p.text(")") }
}

func (p *printer) separated(terms []Word, separator string, precedence int) {
	for i, w := range terms {
		if i > 0 {
			p.text(separator)
		}
		p.term(w, precedence)
	}
}

// expand adds the pieces of a term, in the order of the text.
func (p *printer) expand(w Word, precedence int) {
	m := p.m
	number := func(digits string) {
		defer p.open(digits[0] == '-' && precedence > negatePrecedence)()
		p.text(digits)
	}
	switch {
	case w.IsSmall() || w.Is(bigTag):
		number(m.showInt(w))
	case w.Is(floatTag):
		number(showFloat(m.Float(w)))
	case w.Is(charTag):
		p.text(showChar(w.Rune()))
	case w.Is(Variable):
		p.text(p.variable(w))
	case w.Lazy():
		p.text("_")
	case w.Is(Cons):
		p.list(w, precedence)
	case w.Is(ObjectTag(idRef, 1)):
		p.text("<IORef>")
	case m.kinds[w.ID()] == Partial && p.hidesFunctions:
		p.text("<function>")
	case m.kinds[w.ID()] == Constructor || m.kinds[w.ID()] == Partial:
		p.application(&m.prog.shapes[w.ID()], m.words(w), precedence)
	default:
		p.text("<action>")
	}
}

func (p *printer) variable(x Word) string {
	if p.names[x] == "" {
		p.names[x] = variableName(len(p.names))
	}
	return p.names[x]
}

func variableName(n int) string {
	name := "_" + string(rune('a'+n%26))
	if n >= 26 {
		name += strconv.Itoa(n / 26)
	}
	return name
}

func (p *printer) list(list Word, precedence int) {
	var elements []Word
	rest, text := list, true
	for ; rest.Is(Cons) && len(elements) <= p.limit; rest = p.m.Arg(rest, 1) {
		element := p.m.Arg(rest, 0)
		elements, text = append(elements, element), text && element.Is(charTag)
	}
	switch {
	case rest != Nil:
		defer p.open(precedence > consPrecedence)()
		p.separated(append(elements, rest), ":", consPrecedence+1)
	case text:
		p.text(p.m.showString(list))
	default:
		p.text("[")
		p.separated(elements, ",", 0)
		p.text("]")
	}
}

func (p *printer) application(s *Shape, fields []Word, precedence int) {
	name := Unqualified(s.Name)
	switch {
	case s.Kind == Constructor && strings.HasPrefix(name, "(,"):
		defer p.open(true)()
		p.separated(fields, ",", 0)
	case len(fields) == 0:
		p.text(prefix(name))
	case s.Labels != nil:
		defer p.open(precedence >= argumentPrecedence)()
		separator := prefix(name) + " {"
		for i, label := range s.Labels {
			p.text(separator + prefix(label) + " = ")
			p.term(fields[i], 0)
			separator = ", "
		}
		p.text("}")
	case s.Precedence > 0:
		defer p.open(precedence >= s.Precedence)()
		if prefix(name) == name {
			name = "`" + name + "`"
		}
		p.separated(fields, " "+name+" ", s.Precedence)
	default:
		defer p.open(precedence >= argumentPrecedence)()
		p.text(prefix(name) + " ")
		p.separated(fields, " ", argumentPrecedence)
	}
}

// Unqualified returns a name without its module.
func Unqualified(name string) string {
	for {
		module, rest, _ := strings.Cut(name, ".")
		if rest == "" || module == "" || strings.ContainsFunc(module, func(r rune) bool { return !inIdentifier(r) }) {
			return name
		}
		name = rest
	}
}

func inIdentifier(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\''
}

// prefix puts an operator in parentheses.
func prefix(name string) string {
	if r, _ := utf8.DecodeRuneInString(name); inIdentifier(r) || r == '(' || r == '[' {
		return name
	}
	return "(" + name + ")"
}

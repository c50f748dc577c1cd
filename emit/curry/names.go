package curry

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/frontend/syntax"
)

func isNameRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\''
}

// A scope decides how names are written in the module, and which imports that takes.
type scope struct {
	module string
	// whole has the modules that are imported without a list and unqualified.
	whole map[string]bool
	// listed has the names that import lists make visible, by the module that is imported.
	listed map[flat.QName]bool
	// needed has the modules that must be imported qualified.
	needed map[string]bool
	// values and types count the modules that offer each name.
	values, types map[string]int
	// reserved has the keywords and the constructors, which no variable may be named as.
	reserved map[string]bool
	// renamed has the source names of generated functions.
	renamed map[flat.QName]string
	next    map[string]int
}

func newScope(modules []*flat.Module, tree *syntax.Module) *scope {
	imports := tree.Imports
	s := &scope{
		module: modules[len(modules)-1].Name, whole: map[string]bool{}, listed: map[flat.QName]bool{}, needed: map[string]bool{},
		values: map[string]int{}, types: map[string]int{}, renamed: map[flat.QName]string{}, next: map[string]int{},
		reserved: map[string]bool{},
	}
	s.whole["Prelude"] = !slices.ContainsFunc(imports, func(i *syntax.Import) bool { return i.Module.String() == "Prelude" })
	for _, i := range imports {
		switch {
		case i.Qualified || i.As != nil || i.Hiding:
		case i.Items == nil:
			s.whole[i.Module.String()] = true
		default:
			for _, item := range i.Items.Items {
				s.listed[flat.QName{Module: i.Module.String(), Name: item.Name.Text}] = true
			}
		}
	}
	for _, m := range modules {
		own := m.Name == s.module
		for _, f := range m.Funcs {
			if own || f.Public {
				s.values[f.Name.Name]++
			}
		}
		for _, t := range m.Types {
			s.types[strings.TrimPrefix(t.Name.Name, typing.DictionaryPrefix)]++
			for _, c := range t.Constructors {
				if own || c.Public {
					s.values[c.Name.Name]++
					s.reserved[c.Name.Name] = true
				}
			}
		}
	}
	s.types["String"]++
	for _, decl := range tree.Decls {
		if synonym, ok := decl.(*syntax.Synonym); ok {
			s.types[synonym.Name.Text]++
		}
	}
	for keyword := range strings.FieldsSeq(keywords) {
		s.values[keyword]++
		s.reserved[keyword] = true
	}
	return s
}

const keywords = `case class data default deriving do else external fcase free if import
	in infix infixl infixr instance let module newtype of then type where`

func (s *scope) notation() flat.Notation {
	return flat.Notation{
		// An item that has a type's name does not import the constructor of that name.
		Value:    func(q flat.QName) string { return s.spell(q, s.values, s.listed[q] && s.types[q.Name] == 0) },
		Type:     func(q flat.QName) string { return s.spell(q, s.types, s.listed[q]) },
		Reserved: func(name string) bool { return s.reserved[name] },
	}
}

func (s *scope) spell(q flat.QName, offers map[string]int, listed bool) string {
	builtIn := q == flat.Nil || q == flat.Cons || q == flat.Unit || q == flat.TypeArrow || q.IsTuple()
	switch name, renamed := s.renamed[q]; {
	case renamed:
		return name
	case builtIn || q.Module == "" || q.Module == s.module || (listed || s.whole[q.Module]) && offers[q.Name] == 1:
		return q.Name
	case !s.whole[q.Module]:
		s.needed[q.Module] = true
	}
	return q.String()
}

// imports returns the declarations that the names written so far need.
func (s *scope) imports() (lines []string) {
	for _, module := range slices.Sorted(maps.Keys(s.needed)) {
		lines = append(lines, "import qualified "+module)
	}
	return lines
}

// rename gives a generated function a name that hides no other.
func (s *scope) rename(q flat.QName) {
	stem := readable(q.Name)
	name := stem
	for s.values[name] > 0 {
		s.next[stem]++
		name = stem + strconv.Itoa(s.next[stem])
	}
	s.values[name]++
	s.renamed[q] = name
}

var operatorWords = map[string]string{
	"++": "append", "==": "equal", "/=": "unequal", "<": "less", "<=": "atMost", ">": "greater", ">=": "atLeast",
	"+": "plus", "-": "minus", "*": "times", "^": "power", ".": "compose", "!!": "index", "?": "choice",
	"&&": "both", "||": "orElse", ">>=": "bind", ">>": "andThen", "<*>": "apply", "=:=": "unify", "=:<=": "match",
}

// readable makes an identifier of the words in a generated name: "sort.insert.12" becomes "sortInsert".
func readable(name string) string {
	if g, ok := fcy.ParseGenerated(name); ok && g.Method != "" {
		_, lifted, _ := strings.Cut(g.Rest, "#.")
		name = g.Method + " " + lifted
	}
	symbols := name[:len(name)-len(strings.TrimLeft(name, `!#$%&*+./<=>?@\^|-~:`))]
	var text strings.Builder
	for end := len(symbols); end > 0 && text.Len() == 0; end-- {
		text.WriteString(operatorWords[symbols[:end]])
	}
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return !isNameRune(r) || r == '_' }) {
		letters := []rune(strings.Trim(word, "0123456789'"))
		if len(letters) == 0 {
			continue
		}
		if letters[0] = unicode.ToUpper(letters[0]); text.Len() == 0 {
			letters[0] = unicode.ToLower(letters[0])
		}
		text.WriteString(string(letters))
	}
	if text.Len() == 0 {
		return "aux"
	}
	return text.String()
}

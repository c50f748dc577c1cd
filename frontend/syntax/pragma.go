package syntax

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// Words are those of a module's pragmas of one kind.
type Words []*Name

// Has reports whether a word is among them.
func (words Words) Has(text string) bool {
	return slices.ContainsFunc(words, func(word *Name) bool { return word.Text == text })
}

var pragmaWord = regexp.MustCompile(`[^\s,]+`)

// pragmas returns the language extensions and the front end's options that the
// comments before the first token of text name.
func pragmas(file *source.File, text string) (extensions, options Words) {
	for rest := text; ; {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		switch {
		case strings.HasPrefix(rest, "--"), strings.HasPrefix(rest, "#"):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "{-"):
			length, _ := commentLength(rest)
			body, isPragma := strings.CutPrefix(strings.TrimSuffix(rest[:length], "#-}"), "{-#")
			if isPragma {
				switch kind, words := splitPragma(file, len(text)-len(rest)+len("{-#"), body); kind {
				case "LANGUAGE":
					extensions = append(extensions, words...)
				case "OPTIONS", "OPTIONS_FRONTEND", "OPTIONS_CYMAKE":
					options = append(options, words...)
				}
			}
			rest = rest[length:]
		default:
			return extensions, options
		}
	}
}

func splitPragma(file *source.File, offset int, body string) (kind string, words Words) {
	for _, at := range pragmaWord.FindAllStringIndex(body, -1) {
		words = append(words, &Name{Span: file.Span(offset+at[0], offset+at[1]), Text: body[at[0]:at[1]]})
	}
	if words == nil {
		return "", nil
	}
	return strings.ToUpper(words[0].Text), words[1:]
}

// values returns the arguments of an option, each written as "--name=value" or "--name value".
func (words Words) values(option string) (values Words) {
	for i, word := range words {
		if value, ok := strings.CutPrefix(word.Text, option+"="); ok {
			values = append(values, &Name{Span: word.Span, Text: value})
		} else if word.Text == option && i+1 < len(words) {
			values = append(values, words[i+1])
		}
	}
	return values
}

// A preprocessing is what a module asks for with "-F --pgmF=PROGRAM --optF=ARGUMENT".
type preprocessing struct {
	defaultRules bool
	// others name what is asked for and not done.
	others Words
}

func (m *Module) preprocessing() (asked preprocessing) {
	programs := m.Options.values("--pgmF")
	if programs == nil || !m.Options.Has("-F") && !m.Options.Has("--preprocess") {
		return asked
	}
	program := programs[len(programs)-1]
	if path.Base(program.Text) != "currypp" {
		return preprocessing{others: Words{program}}
	}
	targets := slices.DeleteFunc(m.Options.values("--optF"), func(argument *Name) bool {
		return !slices.Contains([]string{"defaultrules", "foreigncode", "contracts"}, argument.Text)
	})
	if len(targets) == 0 { // currypp then does all three
		return preprocessing{true, Words{{Span: program.Span, Text: "currypp for foreign code and contracts"}}}
	}
	for _, target := range targets {
		if target.Text == "defaultrules" {
			asked.defaultRules = true
		} else {
			asked.others = append(asked.others, &Name{Span: target.Span, Text: "currypp for " + target.Text})
		}
	}
	return asked
}

// DefaultRules reports whether the module asks for default rules and deterministic operations.
func (m *Module) DefaultRules() bool { return m.preprocessing().defaultRules }

// knownExtensions are those of Curry's standard front end.
var knownExtensions = []string{
	"AnonFreeVars", "CPP", "FlexibleContexts", "FlexibleInstances", "FunctionalDependencies", "FunctionalPatterns",
	"MultiParamTypeClasses", "NegativeLiterals", "NoAnonFreeVars", "NoDataDeriving", "NoFunctionalPatterns", "NoImplicitPrelude",
}

// CheckPragmas warns of a preprocessor that is not run, without which the program
// may mean something else. With lint it also warns of an unknown extension.
func (m *Module) CheckPragmas(lint bool, diags *source.Diagnostics) {
	for _, other := range m.preprocessing().others {
		diags.Warnf(other.Span, "the preprocessor %s is not run, and the text is compiled as it stands", other).
			Hintf("only default rules are built in: -F --pgmF=currypp --optF=defaultrules")
	}
	for _, extension := range m.Extensions {
		if lint && !slices.Contains(knownExtensions, extension.Text) {
			d := diags.Warnf(extension.Span, "there is no language extension %s, so this has no effect", extension)
			if near, ok := spell.Nearest(extension.Text, knownExtensions); ok {
				d.Hintf("did you mean %s?", near)
			}
		}
	}
}

package flat

import (
	"regexp"
	"strings"
)

// The forms of the names that the front end makes.
var (
	methodName    = regexp.MustCompile(`^_(?:impl|def)#(.+?)#\pL`)
	localName     = regexp.MustCompile(`^(.+)\.([^.]+)\.\d+$`)
	anonymousName = regexp.MustCompile(`^(.+)\._#(\pL+)\d+$`)
)

// Written returns the name that the source has for a function: that of the
// method for an instance's, "f.go" for a local function of f, and "f.λ" for a lambda.
func (q QName) Written() string {
	if m := localName.FindStringSubmatch(q.Name); m != nil {
		return QName{Name: m[1]}.Written() + "." + m[2]
	}
	if m := anonymousName.FindStringSubmatch(q.Name); m != nil {
		owner := QName{Name: m[1]}.Written()
		if m[2] == "lambda" {
			return owner + ".λ"
		}
		return owner
	}
	if m := methodName.FindStringSubmatch(q.Name); m != nil {
		return m[1]
	}
	return q.Name
}

// IsLifted reports whether q names a local function, a lambda or another part of a function.
func (q QName) IsLifted() bool {
	return localName.MatchString(q.Name) || anonymousName.MatchString(q.Name)
}

// IsDictionary reports whether q names an instance, the selector of a
// superclass, or the type or constructor of a class's dictionary.
func (q QName) IsDictionary() bool {
	return strings.HasPrefix(q.Name, "_inst#") || strings.HasPrefix(q.Name, "_super#") || strings.HasPrefix(q.Name, "_Dict#")
}

// TakesDictionary reports whether parameter i of f stands for a class constraint.
func (f *Func) TakesDictionary(i int) bool {
	t := f.Type
	if all, ok := t.(*Forall); ok {
		t = all.Body
	}
	arrow, ok := t.(*FuncType)
	for ; ok && i > 0; i-- {
		arrow, ok = arrow.To.(*FuncType)
	}
	if !ok {
		return false
	}
	if arrow, ok = arrow.From.(*FuncType); !ok {
		return false
	}
	class, ok := arrow.To.(*TCons)
	return ok && class.Name.IsDictionary()
}
